/* SPDX-License-Identifier: GPL-2.0-only */
/* Everything but a plain transit hop: the full forwarding step, and the work that it sets off. */
#ifndef FTR_DATAPATH_SLOWPATH_H
#define FTR_DATAPATH_SLOWPATH_H

#include "datapath/batch.h"

/*
 * Runs the forwarding step on a packet whose header is valid and writable.
 * Returns true, and leaves the packet to the caller, if it is data for this node.
 */
bool ftr_slowpath_step(struct ftr_batch *batch, struct ftr_generation *gen, struct sk_buff *skb);

void ftr_slowpath_run(struct ftr_batch *batch);

void ftr_slowpath_init(struct ftr_instance *ftr);

/* Around calls into a source from outside a batch. The exit runs what they have set off. */
void ftr_slowpath_enter(struct ftr_batch *batch, struct ftr_instance *ftr)
	__acquires(&ftr->source_lock) __acquires(RCU_BH);
void ftr_slowpath_exit(struct ftr_batch *batch)
	__releases(&batch->ftr->source_lock) __releases(RCU_BH);

/* Gives what @gen holds to the generations that remain. No packet path sees it any more. */
void ftr_slowpath_retire(struct ftr_generation *gen);

#endif
