// SPDX-License-Identifier: GPL-2.0-only
/* Generated graphs, bridges and components, and lengths as whole weights. */
#include "base/error.h"
#include "base/memory.h"
#include "graph/build.h"
#include "graph/cuts.h"
#include "graph/generate.h"
#include "graph/lookup.h"

#include "kselftest_harness.h"

#define SMALL 24

struct census {
	u32 nodes, links, least_degree, most_degree, bridges;
};

static bool is_simple(const struct graph *graph)
{
	struct lookup pairs = {};
	bool simple = true;

	for (u32 node = 0; node < graph->node_count; node++) {
		for (u32 arc = graph->first[node]; arc < graph->first[node + 1]; arc++) {
			u32 pair[2] = { node, graph->arcs[arc].to };

			simple &= lookup_add(&pairs, pair, sizeof(pair), NULL);
		}
	}
	lookup_free(&pairs);
	return simple;
}

/* All zeroes unless the graph is connected and simple. */
static struct census census_of(const struct graph *graph)
{
	u32 *component = xcalloc(graph->node_count, sizeof(*component));
	bool *bridge = xcalloc(graph->link_count, sizeof(*bridge));
	struct census census = { graph->node_count, graph->link_count, U32_MAX, 0,
				 graph_bridges(graph, bridge) };

	for (u32 node = 0; node < graph->node_count; node++) {
		census.least_degree = min_t(u32, census.least_degree, graph_degree(graph, node));
		census.most_degree = max_t(u32, census.most_degree, graph_degree(graph, node));
	}
	if (graph_components(graph, component) != 1 || !is_simple(graph))
		census = (struct census){};
	free(component);
	free(bridge);
	return census;
}

static struct census census_of_kind(const char *kind, u32 a, u32 b, u64 seed)
{
	struct recipe recipe = {
		.kind = kind, .size = { a, b }, .size_count = 1 + !!b, .seed = seed
	};
	struct census census = {};
	struct graph graph;

	if (!graph_generate(&recipe, &graph))
		census = census_of(&graph);
	graph_free(&graph);
	return census;
}

TEST(families_have_their_shapes)
{
	static const struct {
		const char *kind;
		u32 a, b;
		struct census census;
	} cases[] = {
		{ "ring", 200000, 0, { 200000, 200000, 2, 2, 0 } },	/* too deep to recurse */
		{ "star", 6, 0, { 6, 5, 1, 5, 5 } },
		{ "wheel", 6, 0, { 6, 10, 3, 5, 0 } },
		{ "complete", 6, 0, { 6, 15, 5, 5, 0 } },
		{ "grid", 3, 4, { 12, 17, 2, 4, 0 } },
		{ "grid", 1, 4, { 4, 3, 1, 2, 3 } },
		{ "torus", 3, 4, { 12, 24, 4, 4, 0 } },
		{ "fat-tree", 4, 0, { 20, 32, 2, 4, 0 } },
		{ "fattree", 4, 2, { 36, 48, 1, 4, 16 } },
		{ "random", 6, 15, { 6, 15, 5, 5, 0 } },
		{ "lower-bound", 3, 5, { 18, 20, 2, 4, 0 } },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct census census = census_of_kind(cases[i].kind, cases[i].a, cases[i].b, 0);

		EXPECT_EQ(0, memcmp(&census, &cases[i].census, sizeof(census)))
			TH_LOG("%s %u %u", cases[i].kind, cases[i].a, cases[i].b);
	}
}

TEST(regular_graphs_of_every_degree)
{
	for (u32 nodes = 3; nodes < SMALL; nodes++) {
		for (u32 degree = 2; degree < nodes; degree += 1 + nodes % 2) {
			struct census census = census_of_kind("regular", nodes, degree, nodes);

			EXPECT_EQ(degree, census.least_degree);
			EXPECT_EQ(degree, census.most_degree);
		}
	}
}

/* Random links of the same number would give no node more than about 15. */
TEST(a_power_law_graph_has_hubs)
{
	struct census census = census_of_kind("power-law", 10000, 2, 1);

	EXPECT_EQ(19997U, census.links);
	EXPECT_EQ(2U, census.least_degree);
	EXPECT_LT(100U, census.most_degree);
}

/* The plain way: give each node the least number that it can reach without @dead. */
static u32 flood(const struct graph *graph, u32 dead, u32 least[SMALL])
{
	u32 count = 0;

	for (u32 node = 0; node < SMALL; node++)
		least[node] = node;
	for (u32 step = 0; step < SMALL * graph->link_count; step++) {
		const u32 *end = graph->links[step % graph->link_count].end;

		for (int side = 0; step % graph->link_count != dead && side < 2; side++)
			least[end[side]] = min_t(u32, least[end[0]], least[end[1]]);
	}
	for (u32 node = 0; node < SMALL; node++)
		count += least[node] == node;
	return count;
}

TEST(bridges_and_components_agree_with_a_plain_search)
{
	struct random random = { 1 };

	for (u32 trial = 0; trial < 200; trial++) {
		u32 component[SMALL], least[SMALL], components, bridges, next = 0;
		bool is_bridge[2 * SMALL];
		struct graph graph = {};

		while (graph.node_count < SMALL)
			graph_add_node(&graph, NULL);
		while (graph.link_count < trial % (2 * SMALL)) {
			u32 u = random_below(&random, SMALL);

			graph_add_link(&graph, u, (u + 1 + random_below(&random, 4)) % SMALL, 1);
		}
		ASSERT_EQ(0, graph_index(&graph));
		components = graph_components(&graph, component);
		ASSERT_EQ(flood(&graph, NO_LINK, least), components);
		for (u32 node = 0; node < SMALL; node++)
			ASSERT_EQ(least[node] == node ? next++ : component[least[node]],
				  component[node]);
		bridges = graph_bridges(&graph, is_bridge);
		for (u32 link = 0; link < graph.link_count; bridges -= is_bridge[link++])
			ASSERT_EQ(flood(&graph, link, least) > components, is_bridge[link]);
		ASSERT_EQ(0U, bridges);
		graph_free(&graph);
	}
}

TEST(lengths_become_whole_weights)
{
	static const struct {
		double lengths[2];
		int exponent;
		u64 weights[2];
	} cases[] = {
		{ { 100, 2000 }, 0, { 100, 2000 } },
		{ { 0.07, 1.1 }, -2, { 7, 110 } },
		{ { 1e-30, 3e-28 }, -30, { 1, 300 } },
		{ { 1.0 / 3, 1 }, -11, { 33333333334, 100000000000 } },
		{ { 1, FTR_MAX_WEIGHT }, 0, { 1, FTR_MAX_WEIGHT } },
		{ { 1, FTR_MAX_WEIGHT + 1 }, 1, { 1, FTR_MAX_WEIGHT / 10 + 1 } },
	};
	struct graph graph = {};

	graph_add_link(&graph, 0, 1, 1);
	graph_add_link(&graph, 0, 1, 1);
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		graph_set_lengths(&graph, cases[i].lengths);
		EXPECT_EQ(cases[i].exponent, graph.exponent);
		EXPECT_EQ(cases[i].weights[0], graph.links[0].weight);
		EXPECT_EQ(cases[i].weights[1], graph.links[1].weight);
	}
	graph_free(&graph);
}

TEST_HARNESS_MAIN
