/* SPDX-License-Identifier: GPL-2.0-only */
/* Drops a packet and sends an ICMP error. The packet is IPv4 or IPv6, with no outer header. */
#ifndef FTR_DATAPATH_ICMP_H
#define FTR_DATAPATH_ICMP_H

#include "node/counters.h"

void ftr_drop_unreachable(struct ftr_instance *ftr, struct sk_buff *skb, enum ftr_counter cause);
void ftr_drop_too_big(struct ftr_instance *ftr, struct sk_buff *skb, unsigned int mtu);

/*
 * Lowers the MTU of the route by which this node sent the packet. An ICMP error is not enough:
 * if the packet is itself an ICMP reply, the ICMP socket is locked and the error is discarded.
 */
void ftr_update_route_mtu(struct ftr_instance *ftr, struct sk_buff *skb, unsigned int mtu);

#endif
