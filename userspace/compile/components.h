/* SPDX-License-Identifier: GPL-2.0-only */
/* What the compiler needs to know of the graph as a whole. */
#ifndef COMPILE_COMPONENTS_H
#define COMPILE_COMPONENTS_H

#include "graph/graph.h"

struct component {
	u32 nodes;
	u32 links;
	u64 heaviest;
};

struct components {
	struct component *all;
	u32 count;
	u32 *of;		/* by node */
	u32 *by_degree;		/* all nodes, hubs first */
	u64 lightest;		/* weight in the graph */
};

void components_find(struct components *components, const struct graph *graph);
void components_free(struct components *components);

static inline const struct component *component_of(const struct components *components, u32 node)
{
	return &components->all[components->of[node]];
}

#endif
