// SPDX-License-Identifier: GPL-2.0-only
#include "datapath/encap.h"
#include "datapath/hold.h"
#include "node/counters.h"

#define RESUMED_AT_ONCE 32

void ftr_hold_init(struct ftr_hold *hold)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(hold->queues); i++)
		__skb_queue_head_init(&hold->queues[i]);
	__skb_queue_head_init(&hold->ready);
}

static struct sk_buff_head *queue_of(struct ftr_generation *gen, u32 peer)
{
	lockdep_assert_held(&gen->ftr->source_lock);
	return &gen->hold.queues[peer % ARRAY_SIZE(gen->hold.queues)];
}

static bool charge(struct ftr_instance *ftr, struct sk_buff *skb)
{
	lockdep_assert_held(&ftr->source_lock);
	ftr_detach(ftr, skb);
	if (skb->truesize > FTR_MAX_HELD_BYTES - ftr->held_bytes)
		return false;
	ftr->held_packets++;
	ftr->held_bytes += skb->truesize;
	return true;
}

bool ftr_hold_add(struct sk_buff *skb, u64 now)
{
	struct ftr_cb *cb = ftr_cb(skb);

	if (!charge(cb->gen->ftr, skb))
		return false;
	if (!cb->deadline) {
		cb->deadline = now + FTR_MAX_HELD_MS;
		ftr_count(cb->gen->ftr, FTR_C_HELD);
	}
	__skb_queue_tail(queue_of(cb->gen, cb->peer), skb);
	return true;
}

static void make_ready(struct ftr_generation *gen, struct sk_buff_head *queue, struct sk_buff *skb)
{
	__skb_unlink(skb, queue);
	__skb_queue_tail(&gen->hold.ready, skb);
}

void ftr_hold_release(struct ftr_generation *gen, u32 peer)
{
	struct sk_buff_head *queue = queue_of(gen, peer);
	struct sk_buff *skb, *next;

	skb_queue_walk_safe(queue, skb, next)
		if (ftr_cb(skb)->peer == peer)
			make_ready(gen, queue, skb);
}

void ftr_hold_expire(struct ftr_generation *gen, u64 time)
{
	struct sk_buff *skb, *next;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(gen->hold.queues) && gen->ftr->held_packets; i++) {
		struct sk_buff_head *queue = queue_of(gen, i);

		skb_queue_walk_safe(queue, skb, next)
			if (ftr_cb(skb)->deadline <= time)
				make_ready(gen, queue, skb);
	}
}

void ftr_hold_resume(struct ftr_generation *gen, struct ftr_batch *batch)
{
	struct sk_buff *skb;

	lockdep_assert_held(&gen->ftr->source_lock);
	while (skb_queue_len(&batch->queue) < RESUMED_AT_ONCE &&
	       (skb = __skb_dequeue(&gen->hold.ready))) {
		gen->ftr->held_packets--;
		gen->ftr->held_bytes -= skb->truesize;
		__skb_queue_tail(&batch->queue, skb);
	}
}

void ftr_hold_defer(struct ftr_batch *batch)
{
	struct sk_buff *skb, *previous;

	skb_queue_reverse_walk_safe(&batch->queue, skb, previous) {
		if (ftr_cb(skb)->job == FTR_JOB_OUTPUT)
			continue;
		__skb_unlink(skb, &batch->queue);
		if (charge(batch->ftr, skb))
			__skb_queue_head(&ftr_cb(skb)->gen->hold.ready, skb);
		else
			ftr_drop(batch->ftr, skb, FTR_C_DROP_HOLD_FULL);
	}
}
