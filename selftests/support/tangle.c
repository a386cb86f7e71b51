// SPDX-License-Identifier: GPL-2.0-only
#include <stdlib.h>

#include "graph/build.h"
#include "support/tangle.h"

void make_tangle(struct graph *graph, u32 nodes, u32 links, struct random *random)
{
	*graph = (struct graph){};
	while (graph->node_count < nodes)
		graph_add_node(graph, NULL);
	while (graph->link_count < links) {
		u32 u = random_below(random, nodes);
		u32 v = (u + 1 + random_below(random, nodes - 1)) % nodes;
		u64 heaviest = 1ULL << random_below(random, 10);

		graph_add_link(graph, u, v, 1 + random_below(random, heaviest));
	}
	if (graph_finish(graph, NULL))
		abort();
}
