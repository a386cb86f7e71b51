// SPDX-License-Identifier: GPL-2.0-only
/* That verify tries what it says, and sees a wrong route when it judges by another graph. */
#include "base/memory.h"
#include "graph/build.h"
#include "kselftest_harness.h"
#include "support/networks.h"
#include "verify/campaign.h"
#include "verify/choose.h"
#include "verify/replay.h"
#include "verify/small_cuts.h"

#define NODES 24

/* The path 0 - 1 - ... - 23, with link i from node i. */
static void make_path(struct graph *graph)
{
	*graph = (struct graph){};
	for (u32 node = 0; node < NODES; node++)
		graph_add_node(graph, NULL);
	for (u32 node = 0; node + 1 < NODES; node++)
		graph_add_link(graph, node, node + 1, 1000);
}

FIXTURE(mismatch) {
	struct network network;
	struct graph judged_by;
	struct campaign campaign;
	char *command;
};

FIXTURE_VARIANT(mismatch) {
	u64 most_cases;
};

FIXTURE_VARIANT_ADD(mismatch, exhaustive) { MAX_CASES };
FIXTURE_VARIANT_ADD(mismatch, sampled) { 4000 };

FIXTURE_SETUP(mismatch)
{
	make_path(&self->network.graph);
	ASSERT_EQ(0, graph_finish(&self->network.graph, NULL));
	self->network.options = compile_defaults(NODES, 1);
	self->network.options.multipath = false;
	network_compile(&self->network);
	make_path(&self->judged_by);
	self->campaign = (struct campaign){
		.net = self->network.net,
		.judge = { .graph = &self->judged_by, .summary = net_summary(self->network.net) },
		.faults = 1,
		.most_cases = variant->most_cases,
		.threads = 2,
	};
}

FIXTURE_TEARDOWN(mismatch)
{
	free(self->command);
	score_free(&self->campaign.score);
	network_free(&self->network);
	graph_free(&self->judged_by);
}

static enum flaw find_flaw(struct __test_metadata *_metadata, FIXTURE_DATA(mismatch) * self)
{
	struct campaign *campaign = &self->campaign;

	ASSERT_EQ(0, graph_finish(&self->judged_by, NULL));
	ASSERT_EQ(0, campaign_run(campaign));
	EXPECT_EQ(campaign->most_cases == MAX_CASES, campaign->exhaustive);
	return campaign->score.flaw;
}

TEST_F(mismatch, none_passes)
{
	const struct row *rows = self->campaign.score.rows;
	u64 least_percent = variant->most_cases == MAX_CASES ? 33 : 90;

	EXPECT_EQ(FLAW_NONE, find_flaw(_metadata, self));
	EXPECT_EQ(rows[0].cases, rows[0].delivered);
	/* A third of all faults on a path lie between the pair; a sample aims at those. */
	EXPECT_GE(100 * rows[1].split / rows[1].cases, least_percent);
}

TEST_F(mismatch, a_missing_link)
{
	self->judged_by.links[20].end[1] = 22;
	EXPECT_EQ(FLAW_BROKEN_WALK, find_flaw(_metadata, self));
	EXPECT_EQ(0, self->campaign.score.counterexample.dead.count);
}

TEST_F(mismatch, a_long_way)
{
	graph_add_link(&self->judged_by, NODES - 1, 0, 1000);
	EXPECT_EQ(FLAW_FIRST_STRETCH, find_flaw(_metadata, self));
	EXPECT_GT(self->campaign.score.rows[0].stretch[PACKET_FIRST].worst, 10.0);
}

TEST_F(mismatch, a_way_not_found)
{
	const struct scenario *found = &self->campaign.score.counterexample;

	graph_add_link(&self->judged_by, 0, 1, 5000);
	ASSERT_EQ(FLAW_UNREACHABLE, find_flaw(_metadata, self));
	self->command = replay_command(&self->campaign.judge, "my net", found);
	EXPECT_EQ(self->command, strstr(self->command, "ftroute trace --fail 0 '1#1' 'my net' "));
	EXPECT_TRUE(!found->from || !found->to);
}

TEST_F(mismatch, a_flaw_names_its_flow)
{
	const struct scenario *found = &self->campaign.score.counterexample;
	struct net_summary summary = *self->campaign.judge.summary;
	char flag[32];

	summary.multipath = true;
	self->campaign.judge.summary = &summary;
	graph_add_link(&self->judged_by, 0, 1, 5000);
	ASSERT_EQ(FLAW_UNREACHABLE, find_flaw(_metadata, self));
	self->command = replay_command(&self->campaign.judge, "my net", found);
	snprintf(flag, sizeof(flag), " --flow %u ", found->flow);
	EXPECT_NE(NULL, strstr(self->command, flag));
}

TEST_F(mismatch, a_way_not_found_round_a_node)
{
	graph_add_link(&self->judged_by, 19, 21, 5000);
	self->campaign.nodes = true;
	ASSERT_EQ(FLAW_UNREACHABLE, find_flaw(_metadata, self));
	EXPECT_EQ(20, self->campaign.score.counterexample.dead_node);
}

TEST(every_set_of_links_has_one_rank)
{
	bool seen[1 << 7] = {};

	for (u32 rank = 0, size = 0; rank < ARRAY_SIZE(seen); rank++) {
		struct link_set set = {};
		u32 mask = 0;

		nth_link_set(7, rank, &set);
		for (u32 i = 0; i < set.count; i++)
			mask |= 1 << set.links[i];
		ASSERT_LT(mask, ARRAY_SIZE(seen));
		ASSERT_FALSE(seen[mask]);
		ASSERT_GE(set.count, size);
		seen[mask] = true;
		size = set.count;
		free(set.links);
	}
}

/* A cut is minimal if each of its links has its ends on the same two sides. */
static bool is_minimal_cut(struct search *search, const struct link_set *set)
{
	const struct link *links = search->graph->links;
	bool minimal = true;

	for (int side = 0; side < 2; side++) {
		search_without(search, links[set->links[0]].end[side], set);
		for (u32 i = 0; i < set->count; i++)
			minimal &= search_has(search, links[set->links[i]].end[0]) !=
				   search_has(search, links[set->links[i]].end[1]);
	}
	return minimal;
}

/* With 14 links, some of them parallel. */
static void make_tangle(struct graph *graph, u32 nodes, struct random *random)
{
	*graph = (struct graph){};
	while (graph->node_count < nodes)
		graph_add_node(graph, NULL);
	while (graph->link_count < 14) {
		u32 u = random_below(random, nodes);

		graph_add_link(graph, u, (u + 1 + random_below(random, nodes - 1)) % nodes, 1);
	}
}

TEST(small_cuts_are_those_that_a_search_finds)
{
	u64 seen[4] = {};
	struct random random = { 1 };

	for (int round = 0; round < 30; round++) {
		u64 counts[ARRAY_SIZE(seen)] = {};
		struct small_cuts *cuts;
		struct search search;
		struct graph graph;

		make_tangle(&graph, 4 + round / 3, &random);
		ASSERT_EQ(0, graph_finish(&graph, NULL));
		search_init(&search, &graph);
		cuts = find_small_cuts(&graph, ARRAY_SIZE(seen));
		ASSERT_EQ(ARRAY_SIZE(seen), cuts->sizes);
		for (u32 rank = 1; rank < 1 + 14 + 91 + 364 + 1001; rank++) {
			struct link_set set = {};

			nth_link_set(graph.link_count, rank, &set);
			counts[set.count - 1] += is_minimal_cut(&search, &set);
			free(set.links);
		}
		for (u32 size = 1; size <= cuts->sizes; size++) {
			const struct cut_class *class = &cuts->of_size[size - 1];

			ASSERT_EQ(counts[size - 1], class->count);
			seen[size - 1] += class->count;
			for (u32 i = 0; i < class->count && i < CUTS_LISTED; i++) {
				struct link_set set = {};

				for (u32 link = 0; link < size; link++)
					link_set_add(&set, class->links[i][link]);
				ASSERT_TRUE(set.count == size && is_minimal_cut(&search, &set));
				free(set.links);
			}
		}
		free(cuts);
		search_free(&search);
		graph_free(&graph);
	}
	for (size_t i = 0; i < ARRAY_SIZE(seen); i++)
		EXPECT_GT(seen[i], 10);
}

TEST(a_command_keeps_names_as_text)
{
	struct graph graph = {};
	struct judge judge = { .graph = &graph, .known = true };
	u32 second = 1;
	struct scenario scenario = { .to = 2, .dead_node = NO_NODE, .dead = { &second, 1 } };
	char *command;

	graph_add_node(&graph, "-$(it's)");
	graph_add_node(&graph, "b");
	graph_add_node(&graph, "b#2");
	graph_add_link(&graph, 0, 1, 1);
	graph_add_link(&graph, 0, 1, 1);
	ASSERT_EQ(0, graph_finish(&graph, NULL));
	command = replay_command(&judge, "x.net", &scenario);
	EXPECT_STREQ("ftroute trace --known --fail '-$(it'\\''s)#2' b -- x.net '-$(it'\\''s)' 'b#2'",
		     command);
	free(command);
	graph_free(&graph);
}

TEST_HARNESS_MAIN
