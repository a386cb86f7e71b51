/* SPDX-License-Identifier: GPL-2.0-only */
/* Sends packets out of a port. Each has a valid outer header, which is writable. */
#ifndef FTR_DATAPATH_OUTPUT_H
#define FTR_DATAPATH_OUTPUT_H

#include "datapath/encap.h"
#include "link/poll.h"
#include "node/counters.h"

/* Whether the fast path may send the packet to @neighbor, which is NULL for a dead port. */
static __always_inline bool ftr_takes_plainly(const struct ftr_neighbor *neighbor,
					      const struct sk_buff *skb)
{
	return neighbor && !READ_ONCE(neighbor->poller.degraded) &&
	       ftr_fits(skb, READ_ONCE(neighbor->mtu));
}

/* Handles a @result of dev_queue_xmit() that is not 0. If the link is gone, its ports go down. */
void __cold ftr_output_failed(struct ftr_neighbor *neighbor, int result);

/* Sends a packet that has room for the link's header. */
static __always_inline void ftr_output_frame(struct ftr_neighbor *neighbor, struct sk_buff *skb)
{
	struct ftr_interface *interface = neighbor->interface;
	int result;

	ftr_poll_send(neighbor, skb);
	if (likely(interface->ethernet))
		/* If the address is changing, the frame would have been lost in any case. */
		data_race(memcpy(__skb_push(skb, ETH_HLEN), &neighbor->ethernet, ETH_HLEN));
	skb->dev = interface->dev;
	result = dev_queue_xmit(skb);
	if (unlikely(result))
		ftr_output_failed(neighbor, result);
}

/* Sends a packet that lacks headroom, or whose interface needs it segmented first. */
void ftr_output_slow(struct ftr_instance *ftr, struct ftr_neighbor *neighbor, struct sk_buff *skb);

/* Sends a packet in transit. The caller has checked that it fits the neighbour's MTU. */
static __always_inline void __ftr_output(struct ftr_instance *ftr, struct ftr_neighbor *neighbor,
					 struct sk_buff *skb)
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
void ftr_output(struct ftr_generation *gen, struct ftr_neighbor *neighbor, struct sk_buff *skb);

#endif
