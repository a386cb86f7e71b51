// SPDX-License-Identifier: GPL-2.0-only
/* Equal-cost multipath: how flows spread, and which of them move when something dies. */
#include "base/memory.h"
#include "core/spread.h"
#include "graph/build.h"
#include "support/networks.h"

#include "kselftest_harness.h"

#define FLOWS		256
#define LEAVES		4
#define SPINE(n)	(LEAVES + (n))

struct rig {
	struct network network;
	struct link_set dead;
	u32 from;
	struct walk walks[FLOWS];	/* the latest of each flow */
	u32 probes;			/* that have come back */
};

FIXTURE(net) {
	struct rig *rig;
};

FIXTURE_SETUP(net)
{
	self->rig = xcalloc(1, sizeof(*self->rig));
}

FIXTURE_TEARDOWN(net)
{
	for (u32 i = 0; i < FLOWS; i++)
		walk_free(&self->rig->walks[i]);
	free(self->rig->dead.links);
	network_free(&self->rig->network);
	free(self->rig);
}

static void must(int status)
{
	if (status)
		abort();
}

/* Each leaf has @parallel links to each spine. */
static void make_leaf_spine(struct rig *rig, u32 spines, u32 parallel)
{
	struct graph *graph = &rig->network.graph;

	while (graph->node_count < SPINE(spines))
		graph_add_node(graph, NULL);
	for (u32 i = 0; i < LEAVES * spines * parallel; i++)
		graph_add_link(graph, i % LEAVES, SPINE(i / LEAVES % spines), 1);
	must(graph_finish(graph, NULL));
	rig->network.options = compile_defaults(graph->node_count, 2);
}

static bool count_probes(void *context, u32 node, struct ftr_header *header, unsigned int len)
{
	struct rig *rig = context;

	rig->probes += node == rig->from && header->kind == FTR_PROBE && header->flags & FTR_BACK;
	return true;
}

/* What became of one packet of each flow, all from the same source. */
struct round {
	u32 delivered;
	u32 moved;		/* since the flow's last packet */
	u32 hit;		/* that packet had crossed a link that is now dead */
	u32 moved_unhit;
	u32 repaired;
	u32 bounced;
	u64 longest;
};

static bool same_walk(const struct walk *a, const struct walk *b)
{
	for (u32 i = 0; i < a->hop_count && i < b->hop_count; i++)
		if (a->hops[i].link != b->hops[i].link)
			return false;
	return a->hop_count == b->hop_count;
}

static bool is_broken(const struct rig *rig, const struct walk *walk)
{
	for (u32 i = 1; i < walk->hop_count; i++)
		if (link_set_has(&rig->dead, walk->hops[i].link))
			return true;
	return false;
}

static struct round send_flows(struct rig *rig)
{
	struct round round = {};

	for (u32 i = 0; i < FLOWS; i++) {
		struct walk old = rig->walks[i], *walk = &rig->walks[i];

		sim_set_flow(rig->network.sim, i + 1);
		must(sim_send(rig->network.sim, walk));
		round.delivered += walk->outcome == OUTCOME_DELIVERED && !is_broken(rig, walk);
		round.moved += !same_walk(&old, walk);
		round.hit += is_broken(rig, &old);
		round.moved_unhit += !same_walk(&old, walk) && !is_broken(rig, &old);
		round.repaired += walk->repairs;
		round.bounced += walk->bounces;
		round.longest = max_t(u64, round.longest, walk->length);
		walk_free(&old);
	}
	return round;
}

static struct round start(struct rig *rig, u32 from, u32 to)
{
	if (!rig->network.net)
		network_compile(&rig->network);
	rig->from = from;
	rig->dead.count = 0;
	sim_tap(rig->network.sim, count_probes, rig);
	must(sim_start(rig->network.sim, from, to, &rig->dead, false));
	return send_flows(rig);
}

/* Sends rounds a tick apart. The counts of moves are totals, and the rest is the last round's. */
static struct round send_for(struct rig *rig, unsigned int ticks)
{
	struct round total = {};

	while (ticks--) {
		struct round before = total;

		must(sim_wait(rig->network.sim, FTR_TICK_MS));
		total = send_flows(rig);
		total.moved += before.moved;
	}
	return total;
}

static u32 flows_over(const struct rig *rig, u32 link)
{
	u32 count = 0;

	for (u32 i = 0; i < FLOWS; i++)
		for (u32 hop = 1; hop < rig->walks[i].hop_count; hop++)
			count += rig->walks[i].hops[hop].link == link;
	return count;
}

static u32 link_of(const struct rig *rig, u32 u, u32 v)
{
	return link_between(&rig->network.graph, u, v);
}

/* The fewest flows that reach @node over any of its live links. */
static u32 least_into(const struct rig *rig, u32 node)
{
	const struct graph *graph = &rig->network.graph;
	u32 least = FLOWS;

	for (u32 arc = graph->first[node]; arc < graph->first[node + 1]; arc++)
		if (!link_set_has(&rig->dead, graph->arcs[arc].link))
			least = min_t(u32, least, flows_over(rig, graph->arcs[arc].link));
	return least;
}

TEST_F(net, flows_share_spines_and_parallel_links_and_stay_where_they_are)
{
	struct rig *rig = self->rig;

	make_leaf_spine(rig, 2, 2);
	EXPECT_EQ(2ULL, start(rig, 0, 1).longest);
	EXPECT_LT(FLOWS / 6U, least_into(rig, 0));
	EXPECT_LT(FLOWS / 6U, least_into(rig, 1));
	EXPECT_EQ(0U, send_for(rig, 2).moved);
}

TEST_F(net, a_dead_port_with_equals_moves_only_its_flows_and_troubles_no_source)
{
	struct rig *rig = self->rig;
	struct round round;

	make_leaf_spine(rig, 5, 1);
	start(rig, 0, 1);
	for (u32 spine = 0; spine < 3; spine++) {
		link_set_add(&rig->dead, link_of(rig, 0, SPINE(spine)));
		round = send_flows(rig);
		EXPECT_EQ(FLOWS, round.delivered);
		EXPECT_EQ(0U, round.moved_unhit + round.repaired + round.bounced);
		EXPECT_LT(FLOWS * 3 / 4 / (4 - spine), least_into(rig, 0));
	}
	EXPECT_FALSE(ftr_source_busy(sim_source(rig->network.sim)));
}

TEST_F(net, the_flows_of_a_dead_end_spread_before_and_after_the_source_has_settled)
{
	struct rig *rig = self->rig;
	struct round round;
	u32 before[4], hit;

	make_leaf_spine(rig, 4, 1);
	start(rig, 0, 1);
	for (u32 spine = 0; spine < 4; spine++)
		before[spine] = flows_over(rig, link_of(rig, SPINE(spine), 1));
	link_set_add(&rig->dead, link_of(rig, SPINE(0), 1));
	round = send_flows(rig);
	hit = round.hit;
	EXPECT_EQ(before[0], round.repaired);
	EXPECT_EQ(0U, round.moved_unhit + round.bounced);
	for (u32 spine = 1; spine < 4; spine++)
		EXPECT_LT(before[spine] + hit / 6, flows_over(rig, link_of(rig, SPINE(spine), 1)));

	round = send_for(rig, 3);
	EXPECT_EQ(hit, round.moved);
	EXPECT_EQ(2ULL, round.longest);
	EXPECT_EQ(2U, rig->probes);
	for (u32 spine = 1; spine < 4; spine++)
		EXPECT_LT(before[spine] + hit / 6, flows_over(rig, link_of(rig, SPINE(spine), 1)));

	rig->dead.count = 0;
	EXPECT_EQ(hit, send_for(rig, 600 / FTR_TICK_MS).moved);
	EXPECT_EQ(before[0], flows_over(rig, link_of(rig, SPINE(0), 1)));
}

/* Compares each flow's path, once the source has settled, with its path before the fault. */
static void expect_only_hit_flows_move(struct __test_metadata *_metadata, struct rig *rig)
{
	struct walk usual[FLOWS];
	struct round round;

	for (u32 i = 0; i < FLOWS; i++) {
		usual[i] = rig->walks[i];
		usual[i].hops = xmemdup(usual[i].hops, usual[i].hop_count * sizeof(struct hop));
	}
	round = send_flows(rig);
	EXPECT_EQ(FLOWS, round.delivered);
	EXPECT_EQ(0U, round.moved_unhit + round.bounced);
	round = send_for(rig, 8);
	EXPECT_EQ(0U, round.repaired);
	EXPECT_EQ(usual[0].length, round.longest);
	for (u32 i = 0; i < FLOWS; i++) {
		EXPECT_EQ(is_broken(rig, &usual[i]), !same_walk(&usual[i], &rig->walks[i]));
		free(usual[i].hops);
	}
}

static void kill_each_part_of_a_path(struct __test_metadata *_metadata, struct rig *rig, u32 from,
				     u32 to)
{
	start(rig, from, to);
	for (u32 hop = 1, hops = rig->walks[0].hop_count; hop < hops; hop++) {
		link_set_add(&rig->dead, rig->walks[0].hops[hop].link);
		expect_only_hit_flows_move(_metadata, rig);
		start(rig, from, to);
		if (hop + 1 == hops)
			break;
		must(net_node_links(rig->network.net, rig->walks[0].hops[hop].node, &rig->dead));
		expect_only_hit_flows_move(_metadata, rig);
		start(rig, from, to);
	}
}

TEST_F(net, any_one_fault_of_a_fat_tree_leaves_all_flows_on_shortest_paths)
{
	struct rig *rig = self->rig;
	u32 from, to;

	network_generate(&rig->network, "fat-tree", 10, 0, 1);
	rig->network.options.k = 2;
	network_compile(&rig->network);
	ASSERT_EQ(0, net_find_node(rig->network.net, "edge0-0", &from));
	ASSERT_EQ(0, net_find_node(rig->network.net, "edge7-3", &to));
	kill_each_part_of_a_path(_metadata, rig, from, to);
}

TEST_F(net, any_one_fault_of_a_grid_leaves_all_flows_on_shortest_paths)
{
	network_generate(&self->rig->network, "grid", 5, 5, 1);
	kill_each_part_of_a_path(_metadata, self->rig, 0, 24);
}

TEST_F(net, without_repairs_flows_take_one_detour_for_a_tick_and_then_spread_again)
{
	struct rig *rig = self->rig;

	make_leaf_spine(rig, 4, 1);
	rig->network.options.repairs = false;
	start(rig, 0, 1);
	link_set_add(&rig->dead, link_of(rig, SPINE(2), 1));
	EXPECT_EQ(FLOWS, send_flows(rig).delivered);
	EXPECT_EQ(0U, least_into(rig, 1));
	EXPECT_EQ(0U, send_for(rig, 1).bounced);
	EXPECT_LT(FLOWS / 4U, least_into(rig, 1));
}

/* The dead ends are apart in rank, and are more than a header lists or a source samples. */
TEST_F(net, many_dead_ends_settle_too)
{
	struct rig *rig = self->rig;

	make_leaf_spine(rig, 24, 1);
	start(rig, 0, 1);
	for (u32 spine = 0; spine < 24; spine += 2) {
		struct round round;

		link_set_add(&rig->dead, link_of(rig, SPINE(spine), 1));
		EXPECT_EQ(FLOWS, send_flows(rig).delivered);
		send_for(rig, 12);
		round = send_for(rig, 2);
		EXPECT_EQ(FLOWS, round.delivered);
		EXPECT_EQ(0U, round.moved + round.repaired + round.bounced);
	}
}

TEST_F(net, a_node_spreads_over_64_ports_and_no_more)
{
	struct rig *rig = self->rig;
	const struct ftr_choice *choices;
	const struct ftr_tree *tree;
	struct ftr_table *table;

	make_leaf_spine(rig, FTR_MAX_CHOICES + 1, 1);
	EXPECT_EQ(FLOWS, start(rig, 0, 1).delivered);
	ASSERT_EQ(0, net_table(rig->network.net, 0, &table));
	tree = ftr_find_tree(table, 1);
	choices = table->choices + tree->first_choice;
	EXPECT_EQ(FTR_MAX_CHOICES, tree->choice_count);
	EXPECT_EQ(tree->parent, choices[0].port);
	free(table);
}

/* A node of a ladder has three ports, so each hop but the last takes two bits of the trail. */
TEST_F(net, a_full_trail_leads_back_and_a_longer_way_is_not_spread)
{
	struct rig *rig = self->rig;
	const u32 columns = 70, last = 2 * columns - 1;
	const u32 farthest = columns - FTR_LONG_TRAIL_BITS / 2;

	network_generate(&rig->network, "grid", 2, columns, 1);
	rig->network.options.repairs = false;
	start(rig, farthest - 1, last);
	EXPECT_FALSE(rig->walks[0].attempts->spread);
	for (u32 from = farthest; from < columns - 2; from++) {
		start(rig, from, last);
		EXPECT_EQ(from < columns - FTR_SHORT_TRAIL_BITS / 2 ? FTR_LONG_SPREAD_HEADER :
			  FTR_SHORT_SPREAD_HEADER, rig->walks[0].attempts->header_bytes);
		link_set_add(&rig->dead, link_of(rig, last - 1, last));
		EXPECT_EQ(FLOWS, send_flows(rig).delivered);
	}
}

TEST_F(net, a_source_that_avoids_a_link_does_not_spread_over_it)
{
	struct rig *rig = self->rig;

	make_leaf_spine(rig, 4, 1);
	start(rig, 0, 1);
	link_set_add(&rig->dead, link_of(rig, SPINE(3), 1));
	must(sim_start(rig->network.sim, 0, 1, &rig->dead, true));
	EXPECT_EQ(0U, send_flows(rig).bounced);
	EXPECT_EQ(0U, flows_over(rig, link_of(rig, 0, SPINE(3))));
}

TEST_HARNESS_MAIN
