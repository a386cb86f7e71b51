// SPDX-License-Identifier: GPL-2.0-only
#include "datapath/encap.h"
#include "datapath/hold.h"
#include "node/counters.h"

void ftr_hold_init(struct ftr_hold *hold)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(hold->queues); i++)
		__skb_queue_head_init(&hold->queues[i]);
}

static struct sk_buff_head *queue_of(struct ftr_generation *gen, u32 peer)
{
	lockdep_assert_held(&gen->ftr->source_lock);
	return &gen->hold.queues[peer % ARRAY_SIZE(gen->hold.queues)];
}

bool ftr_hold_add(struct sk_buff *skb, u64 now)
{
	struct ftr_cb *cb = ftr_cb(skb);
	struct ftr_instance *ftr = cb->gen->ftr;

	/*
	 * A held packet must not pin a route, a conntrack entry or a socket. It must not use up
	 * its socket's send buffer either, which would block traffic to other peers.
	 */
	skb_scrub_packet(skb, false);
	ftr_orphan(skb);
	if (skb->truesize > FTR_MAX_HELD_BYTES - ftr->held_bytes)
		return false;
	if (!cb->deadline) {
		cb->deadline = now + FTR_MAX_HELD_MS;
		ftr_count(ftr, FTR_C_HELD);
	}
	ftr->held_packets++;
	ftr->held_bytes += skb->truesize;
	__skb_queue_tail(queue_of(cb->gen, cb->peer), skb);
	return true;
}

static void take(struct sk_buff_head *queue, struct sk_buff *skb, struct ftr_batch *batch)
{
	__skb_unlink(skb, queue);
	batch->ftr->held_packets--;
	batch->ftr->held_bytes -= skb->truesize;
	ftr_batch_add(batch, skb, FTR_JOB_ROUTE);
}

void ftr_hold_release(struct ftr_generation *gen, u32 peer, struct ftr_batch *batch)
{
	struct sk_buff_head *queue = queue_of(gen, peer);
	struct sk_buff *skb, *next;

	skb_queue_walk_safe(queue, skb, next)
		if (ftr_cb(skb)->peer == peer)
			take(queue, skb, batch);
}

void ftr_hold_expire(struct ftr_generation *gen, u64 time, struct ftr_batch *batch)
{
	struct sk_buff *skb, *next;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(gen->hold.queues) && gen->ftr->held_packets; i++) {
		struct sk_buff_head *queue = queue_of(gen, i);

		skb_queue_walk_safe(queue, skb, next)
			if (ftr_cb(skb)->deadline <= time)
				take(queue, skb, batch);
	}
}
