// SPDX-License-Identifier: GPL-2.0-only
#include "base/memory.h"
#include "compile/components.h"
#include "graph/cuts.h"

static int by_falling_degree(const void *left, const void *right, void *graph)
{
	u32 a = *(const u32 *)left, b = *(const u32 *)right;

	return (int)(graph_degree(graph, b) - graph_degree(graph, a)) ?: (int)(a - b);
}

void components_find(struct components *components, const struct graph *graph)
{
	components->of = xcalloc(graph->node_count, sizeof(u32));
	components->count = graph_components(graph, components->of);
	components->all = xcalloc(components->count, sizeof(struct component));
	components->by_degree = xcalloc(graph->node_count, sizeof(u32));
	components->lightest = graph->link_count ? FTR_MAX_WEIGHT : 1;
	for (u32 node = 0; node < graph->node_count; node++) {
		components->all[components->of[node]].nodes++;
		components->by_degree[node] = node;
	}
	for (u32 i = 0; i < graph->link_count; i++) {
		const struct link *link = &graph->links[i];
		struct component *component = &components->all[components->of[link->end[0]]];

		component->links++;
		component->heaviest = max_t(u64, component->heaviest, link->weight);
		components->lightest = min_t(u64, components->lightest, link->weight);
	}
	qsort_r(components->by_degree, graph->node_count, sizeof(u32), by_falling_degree,
		(void *)graph);
}

void components_free(struct components *components)
{
	free(components->all);
	free(components->of);
	free(components->by_degree);
}
