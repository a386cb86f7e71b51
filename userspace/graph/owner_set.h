/* SPDX-License-Identifier: GPL-2.0-only */
/* The owners of one shared prefix, as the destination of a packet. */
#ifndef GRAPH_OWNER_SET_H
#define GRAPH_OWNER_SET_H

#include "graph/search.h"

struct set_owner {
	u32 node;
	u16 preference;
	bool withdrawn;
};

/* All zeroes is an empty set. free() the owners. */
struct owner_set {
	struct set_owner *owners;	/* by rising node */
	u32 count;
	u32 number;			/* of the prefix */
	struct prefix prefix;
};

/* All owners of the shared prefix with @number, with none withdrawn. */
void owner_set_init(struct owner_set *set, const struct graph *graph, u32 number);

/* NULL if @node is not in the set. */
struct set_owner *owner_set_find(const struct owner_set *set, u32 node);

/* Whether @node is in the set, and has not withdrawn. @set may be NULL. */
bool owner_set_offers(const struct owner_set *set, u32 node);

/*
 * The owner that a packet should go to after a @search with no radius from its source: the source
 * itself, or else the nearest of the highest preference. NULL if it reaches none that offers.
 */
const struct set_owner *owner_set_best(const struct owner_set *set, const struct search *search);

#endif
