/* SPDX-License-Identifier: GPL-2.0-only */
/* Packets that the stack routes into ftr0. */
#ifndef FTR_SEND_H
#define FTR_SEND_H

#include "generation.h"

struct ftr_address {
	const void *bytes;
	bool ipv6;
};

/*
 * Looks in the active generation, then in the other: a node that only a staged
 * generation knows must get answers. Changes nothing if it returns false.
 */
bool ftr_find_peer(const struct ftr_instance *ftr, struct ftr_address address,
		   struct ftr_generation **gen, u32 *peer);

/* ftr_encapsulate(), if the links are wide enough; else the packet is refused. */
bool ftr_wrap(struct ftr_generation *gen, struct sk_buff *skb, const struct ftr_route *route,
	      enum ftr_kind kind);

netdev_tx_t ftr_send(struct sk_buff *skb, struct net_device *dev);

#endif
