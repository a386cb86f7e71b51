/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * One packet can set off many: reports, held packets, its own next attempt.
 * They wait in a batch on the caller's stack and are worked off in a loop, so
 * the stack does not grow with them. A batch lives within one stretch of
 * disabled bottom halves, which keeps alive all that its packets point to.
 */
#ifndef FTR_DATAPATH_BATCH_H
#define FTR_DATAPATH_BATCH_H

#include <linux/skbuff.h>

#include "node/generation.h"
#include "node/packet.h"

enum ftr_job {
	FTR_JOB_ROUTE,		/* it has no header, and needs a route to @peer */
	FTR_JOB_STEP,		/* it has one, and goes to ftr_forward() */
	FTR_JOB_OUTPUT,	/* to @neighbor */
	FTR_JOB_RETURN,		/* it is back at its source */
};

struct ftr_cb {
	struct ftr_generation *gen;
	struct ftr_neighbor *neighbor;
	u64 deadline;		/* ftr_now() by which it must be off the hold queue, or 0 */
	u32 peer;
	u16 attempts;		/* this and @kind are for the header that it is to get */
	u8 kind;
	u8 job;
};

static inline struct ftr_cb *ftr_cb(const struct sk_buff *skb)
{
	BUILD_BUG_ON(sizeof(struct ftr_cb) > sizeof(skb->cb));
	return (struct ftr_cb *)skb->cb;
}

struct ftr_batch {
	struct ftr_instance *ftr;
	struct sk_buff_head queue;
};

static inline void ftr_batch_init(struct ftr_batch *batch, struct ftr_instance *ftr)
{
	batch->ftr = ftr;
	__skb_queue_head_init(&batch->queue);
}

static inline void ftr_batch_add(struct ftr_batch *batch, struct sk_buff *skb, enum ftr_job job)
{
	ftr_cb(skb)->job = job;
	__skb_queue_tail(&batch->queue, skb);
}

/* Adds a new packet of @len bytes, to be filled before the batch is run; or returns NULL. */
static inline struct sk_buff *ftr_batch_spawn(struct ftr_batch *batch, struct ftr_generation *gen,
					      unsigned int len, enum ftr_job job)
{
	struct sk_buff *skb = ftr_packet_new(batch->ftr, LL_MAX_HEADER, len);

	if (skb) {
		ftr_cb(skb)->gen = gen;
		ftr_batch_add(batch, skb, job);
	}
	return skb;
}

#endif
