// SPDX-License-Identifier: GPL-2.0-only
/* The families of graphs that are drawn at random. */
#include "base/memory.h"
#include "graph/build.h"
#include "graph/generate.h"
#include "graph/lookup.h"

/* Failed draws in a row after which a pairing is taken to be stuck. */
#define PATIENCE 200

static u64 pair_key(u32 u, u32 v)
{
	return (u64)min_t(u32, u, v) << 32 | max_t(u32, u, v);
}

/* False if the link would be a loop, or is in @pairs already. */
static bool add_pair(struct lookup *pairs, u32 u, u32 v)
{
	u64 key = pair_key(u, v);

	return u != v && lookup_add(pairs, &key, sizeof(key), NULL);
}

static void link_pairs(struct graph *graph, const struct lookup *pairs)
{
	for (u32 i = 0; i < pairs->count; i++) {
		u64 key;

		memcpy(&key, lookup_key(pairs, i), sizeof(key));
		graph_add_link(graph, key >> 32, (u32)key, 1);
	}
}

static void link_other_pairs(struct graph *graph, struct lookup *pairs)
{
	for (u32 u = 0; u < graph->node_count; u++)
		for (u32 v = u + 1; v < graph->node_count; v++)
			if (add_pair(pairs, u, v))
				graph_add_link(graph, u, v, 1);
}

/* Steger and Wormald's pairing: @degree more links at each node. False if it gets stuck. */
static bool pair_stubs(struct lookup *pairs, u32 nodes, u32 degree, struct random *random)
{
	size_t left = (size_t)nodes * degree;
	u32 *stubs = xcalloc(left, sizeof(*stubs));
	unsigned int failures = 0;

	for (size_t i = 0; i < left; i++)
		stubs[i] = i % nodes;
	while (left && failures++ < PATIENCE) {
		size_t a = random_below(random, left), b = random_below(random, left);

		if (!add_pair(pairs, stubs[a], stubs[b]))
			continue;
		stubs[max_t(size_t, a, b)] = stubs[--left];
		stubs[min_t(size_t, a, b)] = stubs[--left];
		failures = 0;
	}
	free(stubs);
	return !left;
}

/* A sparse graph starts as a ring, to be connected. A dense one is a sparse one's complement. */
void link_regular(struct graph *graph, const u32 *size, struct random *random)
{
	u32 nodes = size[0], degree = size[1];
	bool dense = 2 * degree >= nodes;
	struct lookup pairs = {};

	do {
		lookup_free(&pairs);
		for (u32 node = 0; !dense && node < nodes; node++)
			add_pair(&pairs, node, (node + 1) % nodes);
	} while (!pair_stubs(&pairs, nodes, dense ? nodes - 1 - degree : degree - 2, random));
	if (dense)
		link_other_pairs(graph, &pairs);
	else
		link_pairs(graph, &pairs);
	lookup_free(&pairs);
}

/* Barabási and Albert: a random end of a random link is a node drawn by its degree. */
void link_power_law(struct graph *graph, const u32 *size, struct random *random)
{
	u32 *last_chosen_by = xcalloc(size[0], sizeof(*last_chosen_by));

	for (u32 node = 1; node <= size[1]; node++)
		for (u32 other = 0; other < node; other++)
			graph_add_link(graph, other, node, 1);
	for (u32 node = size[1] + 1; node < size[0]; node++) {
		u32 earlier = graph->link_count;

		while (graph->link_count < earlier + size[1]) {
			u64 draw = random_below(random, 2ULL * earlier);
			u32 other = graph->links[draw / 2].end[draw % 2];

			if (last_chosen_by[other] != node)
				graph_add_link(graph, other, node, 1);
			last_chosen_by[other] = node;
		}
	}
	free(last_chosen_by);
}

/* A random tree, and further links between random pairs. */
void link_random(struct graph *graph, const u32 *size, struct random *random)
{
	struct lookup pairs = {};

	for (u32 node = 1; node < size[0]; node++)
		add_pair(&pairs, node, random_below(random, node));
	while (pairs.count < size[1]) {
		u32 u = random_below(random, size[0]);

		add_pair(&pairs, u, random_below(random, size[0]));
	}
	link_pairs(graph, &pairs);
	lookup_free(&pairs);
}
