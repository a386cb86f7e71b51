/* SPDX-License-Identifier: GPL-2.0-only */
/* The kernel's side of the core's source: its memory, its clock and its packets. */
#ifndef FTR_SENDER_H
#define FTR_SENDER_H

#include "batch.h"

extern const struct ftr_source_ops ftr_sender_ops;

void ftr_sender_init(struct ftr_instance *ftr);

/* Around calls into a source from outside a batch. The exit runs what they have set off. */
void ftr_sender_enter(struct ftr_batch *batch, struct ftr_instance *ftr)
	__acquires(&ftr->source_lock) __acquires(RCU_BH);
void ftr_sender_exit(struct ftr_batch *batch)
	__releases(&batch->ftr->source_lock) __releases(RCU_BH);

/* FTR_JOB_ROUTE and FTR_JOB_RETURN. */
void ftr_sender_route(struct ftr_batch *batch, struct sk_buff *skb);
void ftr_sender_returned(struct ftr_batch *batch, struct sk_buff *skb);

/* Gives what @gen holds to the generations that remain. No packet path sees it any more. */
void ftr_sender_retire(struct ftr_generation *gen);

#endif
