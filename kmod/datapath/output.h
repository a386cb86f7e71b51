/* SPDX-License-Identifier: GPL-2.0-only */
/* Sends packets out of a port. Each has a valid outer header, which is writable. */
#ifndef FTR_DATAPATH_OUTPUT_H
#define FTR_DATAPATH_OUTPUT_H

#include "link/types.h"
#include "node/counters.h"

/* Counts a packet that the device has dropped, and takes its ports down if the link is gone. */
void __cold ftr_output_failed(struct ftr_interface *interface);

/* Sends a packet that has room for the link's header. */
static __always_inline void ftr_output_frame(const struct ftr_neighbor *neighbor,
					     struct sk_buff *skb)
{
	struct ftr_interface *interface = neighbor->interface;
	int result;

	if (likely(interface->ethernet))
		/* If the address is changing, the frame would have been lost in any case. */
		data_race(memcpy(__skb_push(skb, ETH_HLEN), &neighbor->ethernet, ETH_HLEN));
	skb->dev = interface->dev;
	result = dev_queue_xmit(skb);
	if (unlikely(result && result != NET_XMIT_CN))
		ftr_output_failed(interface);
}

/* Sends a packet that lacks headroom, or whose interface needs it segmented first. */
void ftr_output_slow(struct ftr_instance *ftr, const struct ftr_neighbor *neighbor,
		     struct sk_buff *skb);

/* Sends a packet in transit. The caller has checked that it fits the neighbour's MTU. */
static __always_inline void __ftr_output(struct ftr_instance *ftr,
					 const struct ftr_neighbor *neighbor, struct sk_buff *skb)
{
	if (likely(skb_headroom(skb) >= READ_ONCE(neighbor->interface->fast_headroom)))
		ftr_output_frame(neighbor, skb);
	else
		ftr_output_slow(ftr, neighbor, skb);
}

/*
 * Sends a packet of any size and origin. It also lets ftr_xmit() detect the loop that forms when
 * the port is a tunnel whose underlay is routed into ftr0.
 */
void ftr_output(struct ftr_generation *gen, const struct ftr_neighbor *neighbor,
		struct sk_buff *skb);

#endif
