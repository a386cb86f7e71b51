/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The state of a source. Only the files of this folder include it:
 *
 *   faults.c     the dead links that the source has heard of, and their labels
 *   avoid.c      the links that it was told to keep off
 *   presume.c    the guess that a whole node is dead
 *   dead_ends.c  the nodes that spread packets keep off
 *   climb.c      one search for a route, through trees of rising scale
 *   probe.c      the search for a better route, which runs beside the data
 *   detour.c     a destination whose packets have met a fault
 *   owners.c     the choice among the owners of a shared prefix
 *   source.c     the entry points
 *
 * A label never changes within a generation, so all detours share the labels. But each climb
 * finds out for itself which links are dead. Its result therefore depends on the faults alone,
 * and not on what other traffic there has been.
 */
#ifndef FTR_CORE_SOURCE_STATE_H
#define FTR_CORE_SOURCE_STATE_H

#include "core/directory.h"
#include "core/source/dead_ends.h"
#include "core/source/ops.h"
#include "core/table.h"

#define FTR_FAULT_BUCKETS	128
#define FTR_NO_TREE		U32_MAX	/* stands for all trees whose links have no labels */
#define FTR_MAX_WITNESSES	8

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

/* The node that the latest dead link points at. */
struct ftr_presumption {
	u32 node;
	u32 links;		/* how many of its links are known to be dead; 0 for no node */
	bool answered;		/* it turned the packet itself, so it is not quite dead */
	bool refused;		/* the last plan was refused on this presumption alone */
	u32 tried_node;		/* the last node that a route was planned round, */
	u32 tried_at;		/* and how many links were dead then; 0 if there was none */
};

struct ftr_climb {
	struct ftr_fault **dead;	/* one for each link, from the last tree that met it */
	u32 count;
	u32 room;
	u32 stage;			/* 0 for the direct trees; else the peer's nth home */
	u32 tree;			/* of the latest plan */
	struct ftr_fault *wanted;	/* whose label it waits for */
	u64 deadline;			/* for that label, or for a probe's return */
	u32 tries;
	bool probing;			/* probes make this climb, not data */
	bool exact;			/* @direct_length is the length of a shortest path */
	u64 direct_length;		/* an upper bound for the route of no fault */
	struct ftr_presumption presumed;
	/* While it is in the direct tree, and that spreads its packets: */
	bool keeps_spreading;		/* after a turn, by listing the dead end */
	u32 flow;			/* of its probes */
	struct ftr_dead_ends dead_ends;
};

enum ftr_phase {
	FTR_RESTING,
	FTR_CHECKING,
	FTR_CLIMBING,
	FTR_TRYING_SPARES,
};

/* A route on which a probe met a dead link. Another probe by it shows if the link has healed. */
struct ftr_witness {
	struct ftr_route *route;
	u32 link;
};

struct ftr_detour {
	struct ftr_detour *next;
	struct ftr_detour **link;	/* the pointer that points at it */
	u32 peer;
	enum ftr_route_status status;
	u64 last_used;
	u64 due;			/* of the next round of probes, or of a refusal's end */
	bool used;			/* by data, since the last round began */
	bool noticed;			/* a node has reported that it repairs the route */

	struct ftr_climb data;
	bool stale;			/* @data has faults from before this attempt */
	bool restarted;			/* and has been started afresh because of that */

	enum ftr_phase phase;
	struct ftr_climb probe;
	struct ftr_samples samples;
	struct ftr_route *trial;	/* that the probe is on, unless it is checking */
	struct ftr_route *best;
	u64 best_length;
	u64 length;			/* of the route that probes last settled on, or 0 */
	u32 turns;			/* of probes, since one last arrived */

	struct ftr_witness witnesses[FTR_MAX_WITNESSES];
	u8 witness_count;
	u8 checking;			/* the witness that the probe is on */
	u8 checks;			/* rounds of checks since the last climb */
};

struct ftr_destination {
	struct ftr_route *route;	/* published, unless its packets are being held */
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

	struct ftr_owner_state *owners;		/* as the directory lists them */
	u32 *chosen;				/* a bit for each; read with no lock */
	struct ftr_prefix_state *prefixes;	/* by number */
	struct ftr_prefix_state *watched;	/* those with an owner that is passed over */
	struct ftr_prefix_state **watched_end;
	u32 watched_count;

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
