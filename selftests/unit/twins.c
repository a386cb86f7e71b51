// SPDX-License-Identifier: GPL-2.0-only
/* The twin trees against plain searches, and the window against a plain list. */
#include "base/memory.h"
#include "core/source/twin.h"
#include "graph/cuts.h"
#include "support/networks.h"
#include "tree/independent.h"

#include "kselftest_harness.h"

#define GRAPHS 150

static bool passes(const struct search *tree, u32 from, u32 node, u32 link)
{
	for (u32 at = tree->index_of[from]; at; at = tree->visits[at].parent)
		if (tree->visits[at].node == node ||
		    tree->graph->arcs[tree->visits[at].arc].link == link)
			return true;
	return false;
}

/* Counts the nodes whose two paths both use @node or @link, though it does not cut them off. */
static u32 count_shared(const struct search trees[2], u32 node, u32 link)
{
	const struct graph *graph = trees->graph;
	struct link_set dead = {};
	u32 shared = 0;
	u64 *distances;

	for (u32 i = 0; i < graph->link_count; i++)
		if (i == link || graph->links[i].end[0] == node || graph->links[i].end[1] == node)
			link_set_add(&dead, i);
	distances = plain_distances(graph, trees->visits[0].node, &dead, NO_PATH, NULL);
	for (u32 from = 0; from < graph->node_count; from++)
		shared += distances[from] != NO_PATH && passes(&trees[0], from, node, link) &&
			  passes(&trees[1], from, node, link);
	free(distances);
	free(dead.links);
	return shared;
}

TEST(the_two_paths_share_only_what_every_path_uses)
{
	struct random random = { 1 };

	for (int round = 0; round < GRAPHS; round++) {
		struct search trees[2], shortest;
		struct network network;
		struct graph *graph = &network.graph;
		u32 *blocks, root;

		network_random(&network, &random);
		root = random_below(&random, graph->node_count);
		blocks = xcalloc(graph->link_count, sizeof(u32));
		graph_blocks(graph, blocks);
		search_init(&trees[0], graph);
		search_init(&trees[1], graph);
		search_init(&shortest, graph);
		search_run(&shortest, &root, 1, NO_LIMITS);
		independent_trees(trees, blocks, root);
		ASSERT_EQ(shortest.count, trees[0].count);
		ASSERT_EQ(shortest.count, trees[1].count);
		for (u32 node = 0; node < graph->node_count; node++)
			ASSERT_EQ(0, count_shared(trees, node, NO_LINK));
		for (u32 link = 0; link < graph->link_count; link++)
			ASSERT_EQ(0, count_shared(trees, NO_NODE, link));
		search_free(&trees[0]);
		search_free(&trees[1]);
		search_free(&shortest);
		free(blocks);
		network_free(&network);
	}
}

/* Returns whether the copy arrived without meeting a fault. */
static bool goes_straight(struct network *network, u32 from, u32 to, const struct link_set *dead,
			  unsigned int copy, bool *delivered)
{
	struct journey journey;
	bool straight;

	sim_set_copy(network->sim, copy);
	if (sim_run(network->sim, from, to, dead, false, &journey))
		abort();
	*delivered = journey.first.outcome == OUTCOME_DELIVERED;
	straight = *delivered && !journey.first.bounces && !journey.first.repairs;
	journey_free(&journey);
	return straight;
}

TEST(one_copy_misses_a_dead_link_and_each_arrives_whenever_it_can)
{
	struct random random = { 2 };
	unsigned int both_broken = 0;

	for (int round = 0; round < GRAPHS / 5; round++) {
		struct network network;
		struct protection *protection = &network.options.protection;
		u32 nodes, to;

		network_random(&network, &random);
		nodes = network.graph.node_count;
		to = random_below(&random, nodes);
		*protection = (struct protection){ .classes = 1, .nodes = { to }, .count = 1 };
		network.options.f = 3;
		network_compile(&network);
		for (int trial = 0; trial < 200 && network.graph.link_count; trial++) {
			u32 from = random_below(&random, nodes), straight = 0;
			struct link_set dead = {};
			bool connected, delivered;

			for (int i = 0; i <= trial % 3; i++)
				link_set_add(&dead,
					     random_below(&random, network.graph.link_count));
			connected = plain_distance(&network.graph, from, to, &dead) != NO_PATH;
			for (unsigned int copy = 0; copy < FTR_COPIES; copy++) {
				straight += goes_straight(&network, from, to, &dead, copy,
							  &delivered);
				ASSERT_EQ(connected, delivered);
			}
			ASSERT_TRUE(straight || !connected || dead.count > 1);
			both_broken += connected && !straight;
			free(dead.links);
		}
		network_free(&network);
	}
	ASSERT_LT(10, both_broken);
}

TEST(a_window_passes_each_number_once_also_where_they_wrap_round)
{
	enum { NUMBERS = 1 << 21 };
	u32 start = U32_MAX - NUMBERS / 2, newest = 0, late = 0, later = 0;
	struct ftr_window window = { .newest = start };
	bool *seen = xcalloc(NUMBERS, sizeof(bool));
	struct random random = { 1 };

	while (newest < NUMBERS - 4 * FTR_WINDOW_PACKETS) {
		u32 back = random_below(&random, min_t(u32, newest, FTR_WINDOW_PACKETS + 100) + 1);
		u32 leap = random_below(&random, 5000) ? 20 : 3 * FTR_WINDOW_PACKETS;
		u32 number = random_below(&random, 4) ? newest - back :
							newest + random_below(&random, leap);
		enum ftr_arrival expected = seen[number] ? FTR_LATER_COPY : FTR_FIRST_COPY;

		newest = max_t(u32, newest, number);
		if (newest - number > FTR_WINDOW_PACKETS)
			expected = FTR_TOO_LATE;
		ASSERT_EQ(expected, ftr_window_note(&window, start + number));
		seen[number] = true;
		late += expected == FTR_TOO_LATE;
		later += expected == FTR_LATER_COPY;
	}
	ASSERT_LT(100, late);
	ASSERT_LT(1000, later);
	free(seen);
}

TEST_HARNESS_MAIN
