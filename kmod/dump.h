/* SPDX-License-Identifier: GPL-2.0-only */
/* The netlink dumps. */
#ifndef FTR_DUMP_H
#define FTR_DUMP_H

#include <linux/netlink.h>

int ftr_dump_start(struct netlink_callback *cb);

int ftr_dump_generations(struct sk_buff *message, struct netlink_callback *cb);
int ftr_dump_ports(struct sk_buff *message, struct netlink_callback *cb);
int ftr_dump_interfaces(struct sk_buff *message, struct netlink_callback *cb);
int ftr_dump_faults(struct sk_buff *message, struct netlink_callback *cb);
int ftr_dump_peers(struct sk_buff *message, struct netlink_callback *cb);
int ftr_dump_notes(struct sk_buff *message, struct netlink_callback *cb);

#endif
