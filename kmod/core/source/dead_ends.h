/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * How a source keeps its flows spread when some shortest paths are broken; see core/spread.h.
 *
 * It keeps no state for each flow, only the labels of a few that have met a fault. A round of
 * probes sends each of those again and again, listing every dead end that it meets, until it
 * arrives. That list then serves all flows to the destination.
 */
#ifndef FTR_CORE_SOURCE_DEAD_ENDS_H
#define FTR_CORE_SOURCE_DEAD_ENDS_H

#include "core/spread.h"

/* If so many flows each meet a fault of their own, all flows take one detour. */
#define FTR_MAX_SAMPLES 8

struct ftr_samples {
	u32 flows[FTR_MAX_SAMPLES];
	u8 count;
	u8 probed;	/* the one that the round is at, */
	bool met_fault;	/* and what its probes have found so far */
};

/* Keeps the flow of a packet that has met a fault, if the packet was spread. */
void ftr_samples_add(struct ftr_samples *samples, const struct ftr_header *header);

/* Starts a round. */
void ftr_samples_rewind(struct ftr_samples *samples);

/*
 * That flow's probe has arrived. This drops the flow if it met no fault, and returns
 * whether there is another.
 */
bool ftr_samples_next(struct ftr_samples *samples);

static inline u32 ftr_samples_flow(const struct ftr_samples *samples)
{
	return samples->probed < samples->count ? samples->flows[samples->probed] : 0;
}

/*
 * Adds the dead end that a turned packet has met. Returns false if another try would be futile:
 * the packet was not spread, nothing is new, or the source itself has no shortest path left.
 */
bool ftr_dead_ends_learn(struct ftr_dead_ends *dead_ends, const struct ftr_table *table,
			 const struct ftr_header *header);

/* Makes a header a spread one. It has one leg, no light steps, and the length of either form. */
void ftr_dead_ends_write(const struct ftr_dead_ends *dead_ends, struct ftr_header *header);

#endif
