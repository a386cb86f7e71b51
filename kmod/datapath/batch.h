/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Handling one packet can produce others: reports, held packets that are released, or its own
 * next attempt. They are queued in a batch on the caller's stack and processed in a loop, so
 * that the stack does not grow with their number. Bottom halves stay off for the whole life of
 * a batch, which keeps the generations and neighbours that its packets point to alive.
 */
#ifndef FTR_DATAPATH_BATCH_H
#define FTR_DATAPATH_BATCH_H

#include <linux/sched/clock.h>
#include <linux/skbuff.h>

#include "node/generation.h"
#include "node/packet.h"

enum ftr_job {
	FTR_JOB_ROUTE,		/* The packet has no outer header, and needs a route to @peer. */
	FTR_JOB_STEP,		/* It has an outer header, and goes to ftr_forward(). */
	FTR_JOB_PROBE,		/* The same, for a probe that a source has just made. */
	FTR_JOB_OUTPUT,		/* It is ready to be sent to @neighbor. */
	FTR_JOB_RETURN,		/* It has come back to its source. */
};

/* What goes into a packet's tag; see core/tag.h. All zeroes is for a packet that needs none. */
struct ftr_tagging {
	u32 shared : 1;
	u32 last : 1;
	u32 number : 30;
};

struct ftr_cb {
	struct ftr_generation *gen;
	struct ftr_neighbor *neighbor;
	u64 deadline;		/* when a held packet expires, by ftr_now(); 0 if never held */
	u32 peer;
	u16 attempts;		/* @attempts and @kind go into its next outer header */
	u8 kind;
	u8 job;
	__be32 flow;		/* of a fragment or a trace, for its next outer header; else 0 */
	struct ftr_twin_id twin;	/* of a copy without an outer header; else zeroes */
	struct ftr_tagging tagging;	/* if it is shared, @peer is the latest choice */
};

static inline struct ftr_cb *ftr_cb(const struct sk_buff *skb)
{
	BUILD_BUG_ON(sizeof(struct ftr_cb) > sizeof(skb->cb));
	return (struct ftr_cb *)skb->cb;
}

struct ftr_batch {
	struct ftr_instance *ftr;
	struct sk_buff_head queue;
	unsigned int jobs_done;
	u64 started;		/* local_clock() when it was first read, or 0 */
	bool source_yielded;	/* a source has left work for its next tick */
	bool more_ready;	/* more held packets were ready than it has taken */
};

static inline void ftr_batch_init(struct ftr_batch *batch, struct ftr_instance *ftr)
{
	batch->ftr = ftr;
	__skb_queue_head_init(&batch->queue);
	batch->jobs_done = 0;
	batch->started = 0;
	batch->source_yielded = false;
	batch->more_ready = false;
}

/*
 * A source stops planning routes once its batch is this old, and the batch defers its packets at
 * twice that age. The timer goes on with both at the next jiffy.
 */
#define FTR_SLICE_NS	(500 * NSEC_PER_USEC)

/* These jobs are never deferred. They are enough to send, turn or resend one packet. */
#define FTR_MIN_JOBS	8

static inline u64 ftr_batch_age(struct ftr_batch *batch)
{
	u64 now = local_clock();

	if (!batch->started)
		batch->started = now;
	return now - batch->started;
}

static inline bool ftr_batch_overdue(struct ftr_batch *batch)
{
	return batch->jobs_done >= FTR_MIN_JOBS && ftr_batch_age(batch) > 2 * FTR_SLICE_NS;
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
