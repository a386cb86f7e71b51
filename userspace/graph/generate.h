/* SPDX-License-Identifier: GPL-2.0-only */
/* Families of graphs. Each graph is connected, and has no parallel links. */
#ifndef GRAPH_GENERATE_H
#define GRAPH_GENERATE_H

#include "base/random.h"
#include "graph/graph.h"

struct recipe {
	const char *kind;	/* as `ftroute generate` takes it */
	u32 size[2];		/* its operands */
	unsigned int size_count;
	u64 seed;
	u64 max_weight;		/* weights are random from 1 to this; 0 means 1 */
};

/* The graph comes back indexed, without addresses. On failure it is empty. */
int graph_generate(const struct recipe *recipe, struct graph *graph);

/* The random families. The nodes are there already, and @size is within bounds. */
void link_regular(struct graph *graph, const u32 *size, struct random *random);
void link_power_law(struct graph *graph, const u32 *size, struct random *random);
void link_random(struct graph *graph, const u32 *size, struct random *random);

#endif
