/* SPDX-License-Identifier: GPL-2.0-only */
/* Out of a port. */
#ifndef FTR_DATAPATH_OUTPUT_H
#define FTR_DATAPATH_OUTPUT_H

#include "link/types.h"
#include "node/counters.h"

/* Makes room for the link's header, and checks the size. If it fails, the packet is gone. */
bool ftr_output_prepare(struct ftr_instance *ftr, const struct ftr_neighbor *neighbor,
			struct sk_buff *skb);

/* The packet has a valid header, which is writable. */
static __always_inline void __ftr_output(struct ftr_instance *ftr,
					 const struct ftr_neighbor *neighbor, struct sk_buff *skb)
{
	const struct ftr_interface *interface = neighbor->interface;
	int result;

	if (unlikely(skb->len > READ_ONCE(neighbor->mtu) ||
		     skb_headroom(skb) < READ_ONCE(interface->headroom)) &&
	    !ftr_output_prepare(ftr, neighbor, skb))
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
 * is a port and whose underlay is routed into ftr0: see ftr_xmit().
 */
void ftr_output(struct ftr_instance *ftr, const struct ftr_neighbor *neighbor,
		struct sk_buff *skb);

#endif
