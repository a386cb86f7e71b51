/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Packets that wait at this node. Most wait for their source to find a route. The others are
 * ready, and wait only because one batch may not keep the CPU for long.
 *
 * The caller holds source_lock.
 */
#ifndef FTR_DATAPATH_HOLD_H
#define FTR_DATAPATH_HOLD_H

#include "datapath/batch.h"

#define FTR_MAX_HELD_BYTES	(4U << 20)	/* the sum of truesize, for the whole node */
#define FTR_MAX_HELD_MS		(FTR_HOLD_MS + 500)

void ftr_hold_init(struct ftr_hold *hold);

/* Holds the packet for the generation and peer in its control block, unless there is no room. */
bool ftr_hold_add(struct sk_buff *skb, u64 now);

/* Makes the packets for @peer ready. */
void ftr_hold_release(struct ftr_generation *gen, u32 peer);

/* Makes the packets ready whose deadline is @time or earlier. */
void ftr_hold_expire(struct ftr_generation *gen, u64 time);

/* Moves the first few ready packets to @batch. */
void ftr_hold_resume(struct ftr_generation *gen, struct ftr_batch *batch);

/*
 * Puts the packets of @batch back before the ready ones. Those with FTR_JOB_OUTPUT stay, because
 * their neighbour may be freed once the batch ends.
 */
void ftr_hold_defer(struct ftr_batch *batch);

#endif
