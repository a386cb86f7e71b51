/* SPDX-License-Identifier: GPL-2.0-only */
/* The dead links that a source has heard of, and their labels, put together from reports. */
#ifndef FTR_CORE_SOURCE_FAULTS_H
#define FTR_CORE_SOURCE_FAULTS_H

#include "core/source/state.h"

/* Memory that counts towards FTR_MAX_LEARNED_BYTES; zeroed, or NULL. */
void *ftr_learned_alloc(struct ftr_source *source, size_t size);
void ftr_learned_free(struct ftr_source *source, void *memory, size_t size);

/* Finds or makes the fault that turned @header; NULL for want of room. */
struct ftr_fault *ftr_fault_meet(struct ftr_source *source, const struct ftr_header *header);
void ftr_fault_set_crossing(struct ftr_source *source, struct ftr_fault *fault,
			    struct ftr_bytes crossing);

/* For a fault that is not ready. Returns false for a malformed report. */
bool ftr_fault_add_piece(struct ftr_source *source, struct ftr_fault *fault,
			 const struct ftr_report *report, unsigned int len);

/*
 * Forgets faults that nothing has met for a while, and returns false if it has left some for the
 * next call. With @all it forgets every fault, and reports no event.
 */
bool ftr_faults_expire(struct ftr_source *source, bool all);

/* Appends each dead link to the @count entries in @faults, and returns the new count. */
unsigned int ftr_faults_list(const struct ftr_source *source, struct ftr_fault_info *faults,
			     unsigned int count, unsigned int room);

static inline bool ftr_fault_ready(const struct ftr_fault *fault)
{
	return fault->label && !fault->missing;
}

#endif
