/* SPDX-License-Identifier: GPL-2.0-only */
/* The full forwarding step and the work that it causes: everything but a plain transit hop. */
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

/*
 * These bracket calls into a source that are made outside a batch. The exit processes the
 * packets that the calls have released or created.
 */
void ftr_slowpath_enter(struct ftr_batch *batch, struct ftr_instance *ftr)
	__acquires(&ftr->source_lock) __acquires(RCU_BH);
void ftr_slowpath_exit(struct ftr_batch *batch)
	__releases(&batch->ftr->source_lock) __releases(RCU_BH);

/* Routes the held packets of @gen by the remaining generations. @gen is no longer published. */
void ftr_slowpath_retire(struct ftr_generation *gen);

#endif
