/* SPDX-License-Identifier: GPL-2.0-only */
/* Gives the core's source its memory, clock and packets. */
#ifndef FTR_DATAPATH_SOURCE_H
#define FTR_DATAPATH_SOURCE_H

#include "datapath/batch.h"

extern const struct ftr_source_ops ftr_kernel_source_ops;

/*
 * The probes that a source creates while the lock is held are added to @batch. The unlock adds
 * some of the held packets that are ready, and sets the timer for whatever work remains.
 */
void ftr_sources_lock(struct ftr_batch *batch) __acquires(&batch->ftr->source_lock);
void ftr_sources_unlock(struct ftr_batch *batch) __releases(&batch->ftr->source_lock);

/* These carry out FTR_JOB_ROUTE and FTR_JOB_RETURN. */
void ftr_route_packet(struct ftr_batch *batch, struct sk_buff *skb);
void ftr_packet_returned(struct ftr_batch *batch, struct sk_buff *skb);

#endif
