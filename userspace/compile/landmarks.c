// SPDX-License-Identifier: GPL-2.0-only
/*
 * Direct trees: Thorup and Zwick's clusters and pivots, of stretch 4k - 3. A
 * node's cluster is all that is nearer to it than to the level above its own.
 * With one level every cluster is a whole component, and the stretch is 1.
 */
#include <math.h>

#include "base/memory.h"
#include "base/random.h"
#include "compile/plan.h"
#include "graph/search.h"

/* A hub has this many times the mean degree. */
#define HUB_FACTOR 4

/*
 * Moves @wanted of @count nodes, which come hubs first, to the front. Hubs lie
 * on many shortest paths, but only random landmarks keep all clusters small.
 */
static void choose(const struct graph *graph, u32 *nodes, u32 count, u32 wanted,
		   struct random *random)
{
	u64 hub_degree = 2ULL * HUB_FACTOR * graph->link_count / graph->node_count;
	u32 chosen = 0;

	while (chosen < wanted / 2 && graph_degree(graph, nodes[chosen]) > hub_degree)
		chosen++;
	for (; chosen < wanted; chosen++) {
		u32 pick = chosen + random_below(random, count - chosen), node = nodes[pick];

		nodes[pick] = nodes[chosen];
		nodes[chosen] = node;
	}
}

/* Fills in the distance to @landmarks, and each node's nearest unless a higher one is as near. */
static void find_pivots(struct plan *plan, struct search *search, const u32 *landmarks, u32 count,
			u32 level, u32 *pivot)
{
	const u64 *above = plan->reach[level];
	struct search_limits limits = NO_LIMITS;

	/* In a fabric, one landmark would otherwise win every tie and carry most of the traffic. */
	if (plan->options->multipath && plan->options->version > 1)
		limits.shuffle = ftr_hash_word(plan->options->seed, level) | 1;
	search_run(search, landmarks, count, limits);
	for (u32 i = 0; i < search->count; i++) {
		const struct visit *visit = &search->visits[i];

		pivot[i] = visit->parent == i ? visit->node : pivot[visit->parent];
		if ((!above || visit->distance < above[visit->node]) &&
		    graph_degree(plan->graph, visit->node))
			plan_add_home(plan, visit->node, (struct home){ .tree = pivot[i] });
	}
	if (!level)
		return;
	plan->reach[level - 1] = xcalloc(plan->graph->node_count, sizeof(u64));
	for (u32 node = 0; node < plan->graph->node_count; node++)
		plan->reach[level - 1][node] = search_distance(search, node);
}

void plan_direct_trees(struct plan *plan)
{
	const struct graph *graph = plan->graph;
	struct random random = { plan->options->seed };
	u32 count[COMPILE_MAX_K] = { graph->node_count }, *nodes, *pivot;
	struct search search;

	if (plan->options->direct == DIRECT_NONE)
		return;
	plan->levels = plan->options->direct == DIRECT_EXACT ? 1 : plan->options->k;
	nodes = xmemdup(plan->components.by_degree, graph->node_count * sizeof(u32));
	for (u32 level = 1; level < plan->levels; level++) {
		count[level] = lround(pow(graph->node_count, 1 - (double)level / plan->levels));
		choose(graph, nodes, count[level - 1], count[level], &random);
		for (u32 i = 0; i < count[level]; i++)
			plan->level[nodes[i]] = level;
	}
	search_init(&search, graph);
	pivot = xcalloc(graph->node_count, sizeof(u32));
	for (u32 level = plan->levels; level--;)
		find_pivots(plan, &search, nodes, count[level], level, pivot);
	search_free(&search);
	free(pivot);
	free(nodes);
}
