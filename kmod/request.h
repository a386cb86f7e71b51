/* SPDX-License-Identifier: GPL-2.0-only */
/* The netlink requests that are neither uploads nor dumps. */
#ifndef FTR_REQUEST_H
#define FTR_REQUEST_H

#include <net/genetlink.h>

int ftr_load_doit(struct sk_buff *skb, struct genl_info *info);

/* All those that need a loaded node. They run under RTNL. */
int ftr_node_doit(struct sk_buff *skb, struct genl_info *info);

#endif
