/* SPDX-License-Identifier: GPL-2.0-only */
/* Drops a packet and sends an ICMP error. The packet is IPv4 or IPv6, with no outer header. */
#ifndef FTR_DATAPATH_ICMP_H
#define FTR_DATAPATH_ICMP_H

#include "node/counters.h"

void ftr_drop_unreachable(struct ftr_instance *ftr, struct sk_buff *skb, enum ftr_counter cause);
void ftr_drop_too_big(struct ftr_instance *ftr, struct sk_buff *skb, unsigned int mtu);

#endif
