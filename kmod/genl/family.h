/* SPDX-License-Identifier: GPL-2.0-only */
/* The generic netlink family, as netlink/ftroute.yaml describes it. */
#ifndef FTR_GENL_FAMILY_H
#define FTR_GENL_FAMILY_H

#include <net/genetlink.h>

#include "ftroute.h"

extern struct genl_family ftr_family;

/* The handlers of its operations: in upload.c, request.c, traceroute.c and dump.c. */
int ftr_upload_doit(struct sk_buff *skb, struct genl_info *info);
int ftr_load_doit(struct sk_buff *skb, struct genl_info *info);
int ftr_routes_set_doit(struct sk_buff *skb, struct genl_info *info);

/* Handles the requests that need a loaded node, under RTNL. */
int ftr_node_doit(struct sk_buff *skb, struct genl_info *info);

/* Any user may ask for a trace, at any rate, so this takes no RTNL. */
int ftr_traceroute_doit(struct sk_buff *skb, struct genl_info *info);

int ftr_dump_start(struct netlink_callback *cb);

int ftr_dump_generations(struct sk_buff *message, struct netlink_callback *cb);
int ftr_dump_ports(struct sk_buff *message, struct netlink_callback *cb);
int ftr_dump_interfaces(struct sk_buff *message, struct netlink_callback *cb);
int ftr_dump_faults(struct sk_buff *message, struct netlink_callback *cb);
int ftr_dump_peers(struct sk_buff *message, struct netlink_callback *cb);
int ftr_dump_owners(struct sk_buff *message, struct netlink_callback *cb);
int ftr_dump_notes(struct sk_buff *message, struct netlink_callback *cb);

#endif
