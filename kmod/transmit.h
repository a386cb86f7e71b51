/* SPDX-License-Identifier: GPL-2.0-only */
/* Out of a port. */
#ifndef FTR_TRANSMIT_H
#define FTR_TRANSMIT_H

#include "counters.h"
#include "generation.h"
#include "neighbor.h"

/* Who is behind @port, or NULL if it is dead. The carrier's notifier can be a second late. */
static __always_inline struct ftr_neighbor *ftr_next_hop(const struct ftr_generation *gen, u16 port)
{
	struct ftr_neighbor *neighbor = rcu_dereference_bh(gen->next_hops[port]);

	return neighbor && netif_carrier_ok(neighbor->interface->dev) ? neighbor : NULL;
}

/* An IPv6 packet of @len bytes, not filled, after @headroom; or NULL, which is counted. */
struct sk_buff *ftr_packet_new(const struct ftr_instance *ftr, unsigned int headroom,
			       unsigned int len);

/* Makes room for the link's header, and checks the size. If it fails, the packet is gone. */
bool ftr_transmit_prepare(struct ftr_instance *ftr, const struct ftr_neighbor *neighbor,
			  struct sk_buff *skb);

/* The packet has a valid header, which is writable. */
static __always_inline void __ftr_transmit(struct ftr_instance *ftr,
					   const struct ftr_neighbor *neighbor, struct sk_buff *skb)
{
	const struct ftr_interface *interface = neighbor->interface;
	int result;

	if (unlikely(skb->len > READ_ONCE(neighbor->mtu) ||
		     skb_headroom(skb) < READ_ONCE(interface->headroom)) &&
	    !ftr_transmit_prepare(ftr, neighbor, skb))
		return;
	if (likely(interface->ethernet))
		/* A race with a change of address spoils a frame that was lost anyway. */
		data_race(memcpy(__skb_push(skb, ETH_HLEN), &neighbor->ethernet, ETH_HLEN));
	skb->dev = interface->dev;
	result = dev_queue_xmit(skb);
	if (unlikely(result && result != NET_XMIT_CN))
		ftr_count(ftr, FTR_C_DROP_TRANSMIT);
}

/*
 * The same, for a packet that may be this node's own. It notices a tunnel that
 * is a port and whose underlay is routed into ftr0: see ftr_send().
 */
void ftr_transmit(struct ftr_instance *ftr, const struct ftr_neighbor *neighbor,
		  struct sk_buff *skb);

#endif
