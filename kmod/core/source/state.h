/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Inside a source. Only its parts include this:
 *
 *   faults.c  the dead links that it has heard of, and their labels
 *   avoid.c   the links that it was told to keep off
 *   climb.c   one search for a route, up the scales
 *   detour.c  a destination whose packets have met a fault
 *   probe.c   the search for a better route, beside the data
 *   source.c  the entry points
 *
 * A label never changes within a generation, so all detours share them. Which
 * links are dead each climb finds out for itself; so its result depends on the
 * faults alone, and not on what other traffic there has been.
 */
#ifndef FTR_CORE_SOURCE_STATE_H
#define FTR_CORE_SOURCE_STATE_H

#include "core/directory.h"
#include "core/source/ops.h"
#include "core/table.h"

#define FTR_FAULT_BUCKETS	128
#define FTR_NO_TREE		U32_MAX	/* stands for all direct trees, which have no labels */

/* A dead link, as met in one tree. */
struct ftr_fault {
	struct ftr_fault *next;
	struct ftr_fault_info info;
	u32 tree;
	u32 users;		/* climbs */
	u64 seen;
	u8 *label;		/* then a bit for each grain that has arrived */
	u32 len;
	u32 missing;		/* grains */
};

struct ftr_avoided {
	struct ftr_fault_info info;
	struct ftr_bytes entries;
	const struct ftr_avoid_index *index;	/* or NULL; see avoid.h */
};

struct ftr_climb {
	struct ftr_fault **dead;	/* one for each link, from the last tree that met it */
	u32 count;
	u32 room;
	u32 stage;			/* 0 for the direct trees; else the peer's nth home */
	u32 tree;			/* of that stage, once planned */
	struct ftr_fault *wanted;	/* whose label it waits for */
	u64 deadline;			/* for that label, or for a probe's return */
	u32 tries;
};

enum ftr_phase {
	FTR_RESTING,
	FTR_CLIMBING,
	FTR_TRYING_SPARES,
};

struct ftr_detour {
	struct ftr_detour *next;
	struct ftr_detour **link;	/* what points at it */
	u32 peer;
	enum ftr_route_status status;
	u64 last_used;
	u64 due;			/* of the next round of probes, or of a refusal's end */

	struct ftr_climb data;
	bool stale;			/* @data has faults from before this attempt */
	bool restarted;			/* and has been started afresh because of it */

	enum ftr_phase phase;
	struct ftr_climb probe;
	struct ftr_route *trial;	/* that the probe is on */
	struct ftr_route *best;
	u64 best_length;
};

struct ftr_destination {
	struct ftr_route *route;	/* published, unless its detour holds packets */
	struct ftr_detour *detour;
};

struct ftr_source {
	const struct ftr_table *table;
	const struct ftr_directory *directory;
	const struct ftr_source_ops *ops;
	void *context;
	u64 now;
	size_t learned_bytes;
	u16 serial;

	struct ftr_destination *destinations;	/* by peer */
	struct ftr_detour *detours;
	struct ftr_detour **detours_end;
	u32 detour_count;

	struct ftr_fault *faults[FTR_FAULT_BUCKETS];	/* by link */
	u32 fault_count;
	u64 next_expiry;

	struct ftr_avoided *avoided;
	u32 avoided_count;

	struct ftr_cut *cuts;		/* scratch for a query */
	void *work;			/* and for its decoding */
	size_t work_size;
};

static inline void ftr_route_free(struct ftr_source *source, struct ftr_route *route)
{
	if (route)
		source->ops->free(source->context, route);
}

/* The peer's packets take @route, which the source now owns. With NULL they must ask for one. */
static inline void ftr_set_route(struct ftr_source *source, u32 peer, struct ftr_route *route)
{
	struct ftr_route *old = source->destinations[peer].route;

	source->destinations[peer].route = route;
	source->ops->publish(source->context, peer, route);
	ftr_route_free(source, old);
}

#endif
