/* SPDX-License-Identifier: GPL-2.0-only */
/* Packets that wait at their source for a route. The caller holds source_lock. */
#ifndef FTR_DATAPATH_HOLD_H
#define FTR_DATAPATH_HOLD_H

#include "datapath/batch.h"

#define FTR_MAX_HELD_BYTES	(4U << 20)	/* the sum of truesize, for the whole node */
#define FTR_MAX_HELD_MS		(FTR_HOLD_MS + 500)

void ftr_hold_init(struct ftr_hold *hold);

/* Keeps the packet for the generation and peer in its control block, unless there is no room. */
bool ftr_hold_add(struct sk_buff *skb, u64 now);

/* These move packets to @batch, to be routed: those of @peer, or those due by @time. */
void ftr_hold_release(struct ftr_generation *gen, u32 peer, struct ftr_batch *batch);
void ftr_hold_expire(struct ftr_generation *gen, u64 time, struct ftr_batch *batch);

#endif
