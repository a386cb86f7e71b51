/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Handling one packet can produce others: reports, held packets that are released, or its own
 * next attempt. They are queued in a batch on the caller's stack and processed in a loop, so
 * that the stack does not grow with their number. Bottom halves stay off for the whole life of
 * a batch, which keeps the generations and neighbours that its packets point to alive.
 */
#ifndef FTR_DATAPATH_BATCH_H
#define FTR_DATAPATH_BATCH_H

#include <linux/skbuff.h>

#include "node/generation.h"
#include "node/packet.h"

enum ftr_job {
	FTR_JOB_ROUTE,		/* The packet has no outer header, and needs a route to @peer. */
	FTR_JOB_STEP,		/* It has an outer header, and goes to ftr_forward(). */
	FTR_JOB_OUTPUT,		/* It is ready to be sent to @neighbor. */
	FTR_JOB_RETURN,		/* It has come back to its source. */
};

struct ftr_cb {
	struct ftr_generation *gen;
	struct ftr_neighbor *neighbor;
	u64 deadline;		/* when a held packet expires, by ftr_now(); 0 if never held */
	u32 peer;
	u16 attempts;		/* @attempts and @kind go into its next outer header */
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

/* Queues a new packet of @len bytes, which the caller fills in. Returns NULL if out of memory. */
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
