/* SPDX-License-Identifier: GPL-2.0-only */
/* A destination whose packets have met a fault: the climb that its data makes. */
#ifndef FTR_CORE_SOURCE_DETOUR_H
#define FTR_CORE_SOURCE_DETOUR_H

#include "core/source/state.h"

/* Starts a detour that knows of no fault yet, and plans its route. NULL for want of memory. */
struct ftr_detour *ftr_detour_start(struct ftr_source *source, u32 peer);
void ftr_detour_returned(struct ftr_source *source, struct ftr_detour *detour,
			 const struct ftr_header *header);

/*
 * A node on the route is repairing its packets. They still arrive, so they keep to the route
 * until a round of probes has found a better one.
 */
void ftr_detour_noticed(struct ftr_source *source, struct ftr_detour *detour,
			const struct ftr_header *notice);

/* Returns whether the detour was waiting for the label of @fault. */
bool ftr_detour_label_came(struct ftr_source *source, struct ftr_detour *detour,
			   const struct ftr_fault *fault);

/* What one tick may still do. Each may decode, and the caller has bottom halves off. */
struct ftr_budget {
	unsigned int plans;	/* for detours that hold packets */
	unsigned int rounds;	/* of probes */
};

/* This may end the detour. */
void ftr_detour_tick(struct ftr_source *source, struct ftr_detour *detour,
		     struct ftr_budget *budget);

/* Ends the detour, so that the next packet takes the route of no fault. */
void ftr_detour_end(struct ftr_source *source, struct ftr_detour *detour);
void ftr_detour_free(struct ftr_source *source, struct ftr_detour *detour);

/* Moves the detours that are before @first to the end of the source's list. */
void ftr_detours_rotate(struct ftr_source *source, struct ftr_detour *first);

#endif
