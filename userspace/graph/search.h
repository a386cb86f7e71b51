/* SPDX-License-Identifier: GPL-2.0-only */
/* Dijkstra's search, breadth-first where all weights are equal. */
#ifndef GRAPH_SEARCH_H
#define GRAPH_SEARCH_H

#include "core/label.h"
#include "graph/graph.h"
#include "graph/link_set.h"

#define UNBOUNDED U64_MAX

/* A node that the search has settled. */
struct visit {
	u64 distance;
	u32 node;
	u32 parent;		/* index of its parent's visit; its own for a start */
	u32 arc;		/* index in graph->arcs, from the parent */
};

struct search_limits {
	u64 radius;		/* the greatest distance */
	u64 heaviest;		/* heavier links are absent */
	const u64 *below;	/* if not NULL: a node is entered only at less than this */
	const u32 *marks;	/* if not NULL: a node is entered only if it has @mark */
	u32 mark;
	u64 shuffle;		/* if not 0: a seed for choosing among equally near parents */
	const struct link_set *dead;	/* if not NULL: these links are absent */
	const bool *closed;	/* if not NULL: by arc, whether it may not be followed */
};

/* A search can be run many times. Each run's cost depends only on what it reaches. */
struct search {
	const struct graph *graph;
	struct visit *visits;	/* by rising distance */
	u32 count;
	u32 *index_of;		/* by node; see search_has() */
	u64 uniform;		/* the weight of every link, or 0 */
	struct search_scratch *scratch;
};

#define NO_LIMITS ((struct search_limits){ .radius = UNBOUNDED, .heaviest = UNBOUNDED })

void search_init(struct search *search, const struct graph *graph);
void search_free(struct search *search);

/* Searches from all of @starts, to which the limits do not apply. The result is deterministic. */
void search_run(struct search *search, const u32 *starts, u32 start_count,
		struct search_limits limits);

/* Searches from one node, without the links in @dead and with no other limit. */
void search_without(struct search *search, u32 from, const struct link_set *dead);

static inline bool search_has(const struct search *search, u32 node)
{
	return search->index_of[node] < search->count &&
	       search->visits[search->index_of[node]].node == node;
}

/* UNBOUNDED for a node that was not reached. */
static inline u64 search_distance(const struct search *search, u32 node)
{
	return search_has(search, node) ? search->visits[search->index_of[node]].distance :
					  UNBOUNDED;
}

#endif
