// SPDX-License-Identifier: GPL-2.0-only
/* Repair at the fault, dead nodes, and what the source does after a repair. */
#include "base/memory.h"
#include "graph/build.h"
#include "support/networks.h"

#include "kselftest_harness.h"

struct rig {
	struct network network;
	struct link_set dead;
	struct journey journey;		/* of the latest pair */
	u32 returned[FTR_NOTICE + 1];	/* by kind: packets that came back to the source */
	u32 from;
	u32 link_behind;		/* dies when data first goes back, unless NO_LINK */
	/* Over all pairs: */
	u32 pairs;
	u32 wrong;
	u32 rehashed;
	u32 repaired;
	u32 blocked;
	u32 escaped;
	u32 most_turns;
};

FIXTURE(net) {
	struct rig rig;
};

FIXTURE_SETUP(net)
{
	self->rig = (struct rig){ .link_behind = NO_LINK };
}

FIXTURE_TEARDOWN(net)
{
	journey_free(&self->rig.journey);
	free(self->rig.dead.links);
	network_free(&self->rig.network);
}

static void must(int status)
{
	if (status)
		abort();
}

static void cut(struct rig *rig, u32 u, u32 v)
{
	link_set_add(&rig->dead, link_between(&rig->network.graph, u, v));
}

static void kill_node(struct rig *rig, u32 node)
{
	rig->dead.count = 0;
	must(net_node_links(rig->network.net, node, &rig->dead));
}

/* An attempt is a route, a repair path and the rest of the route, each there and back at most. */
static bool walk_is_right(const struct rig *rig, const struct walk *walk, u32 to, bool connected)
{
	for (u32 i = 1; i < walk->hop_count; i++)
		if (link_set_has(&rig->dead, walk->hops[i].link))
			return false;
	if (walk->hop_count > 6 * rig->network.graph.node_count * walk->attempt_count + 1)
		return false;
	if (!connected)
		return walk->outcome == OUTCOME_UNREACHABLE;
	return walk->outcome == OUTCOME_DELIVERED && walk->hops[walk->hop_count - 1].node == to;
}

static void try_pair(struct rig *rig, u32 from, u32 to, bool connected)
{
	const struct walk *first = &rig->journey.first;

	journey_free(&rig->journey);
	sim_set_flow(rig->network.sim, rig->pairs++ % 64);
	must(sim_run(rig->network.sim, from, to, &rig->dead, false, &rig->journey));
	if (!walk_is_right(rig, first, to, connected) ||
	    !walk_is_right(rig, &rig->journey.settled, to, connected)) {
		if (rig->wrong++ < 5)
			fprintf(stderr, "# wrong: %u to %u with %u dead links: %s\n", from, to,
				rig->dead.count, outcome_text(first->outcome));
	}
	rig->repaired += first->repairs && !first->bounces;
	rig->rehashed += !!first->rehashes;
	rig->blocked += first->repairs && first->bounces;
	rig->escaped += first->attempt_count && first->attempts[first->attempt_count - 1].escapes;
	rig->most_turns = max_t(u32, rig->most_turns, first->bounces + first->repairs);
}

/* From every @stride-th node to every @stride-th, except from or to @dead_node. */
static void try_pairs(struct rig *rig, u32 dead_node, u32 stride)
{
	const struct graph *graph = &rig->network.graph;

	for (u32 from = stride - 1; from < graph->node_count; from += stride) {
		u64 *distance = plain_distances(graph, from, &rig->dead, NO_PATH, NULL);

		for (u32 to = stride / 2; to < graph->node_count; to += stride)
			if (from != to && from != dead_node && to != dead_node)
				try_pair(rig, from, to, distance[to] != NO_PATH);
		free(distance);
	}
}

static void try_all_small_faults(struct rig *rig)
{
	const struct graph *graph = &rig->network.graph;
	u32 links = graph->link_count;

	for (u32 set = 0; set < 1U << links; set++) {
		if (__builtin_popcount(set) > 3)
			continue;
		rig->dead.count = 0;
		for (u32 link = 0; link < links; link++)
			if (set >> link & 1)
				link_set_add(&rig->dead, link);
		try_pairs(rig, NO_NODE, 1);
	}
	for (u32 node = 0; node < graph->node_count; node++) {
		for (u32 link = 0; link < links; link++) {
			kill_node(rig, node);
			link_set_add(&rig->dead, link);
			try_pairs(rig, node, 1);
		}
	}
}

TEST_F(net, any_three_links_and_any_node_with_any_link_in_exact_trees)
{
	network_generate(&self->rig.network, "random", 7, 11, 9);
	network_compile(&self->rig.network);
	try_all_small_faults(&self->rig);
	EXPECT_EQ(0U, self->rig.wrong);
	EXPECT_LT(1000U, self->rig.repaired);
	EXPECT_LT(500U, self->rig.blocked);
}

TEST_F(net, any_three_links_and_any_node_with_any_link_where_flows_are_spread)
{
	network_generate(&self->rig.network, "grid", 3, 3, 1);
	network_compile(&self->rig.network);
	try_all_small_faults(&self->rig);
	EXPECT_EQ(0U, self->rig.wrong);
	EXPECT_LT(1000U, self->rig.rehashed);
	EXPECT_LT(1000U, self->rig.blocked);
}

TEST_F(net, any_three_links_and_any_node_with_any_link_in_landmark_trees)
{
	network_generate(&self->rig.network, "random", 8, 11, 1);
	self->rig.network.options.k = 2;
	self->rig.network.options.spares = 1;
	self->rig.network.options.direct = DIRECT_LANDMARKS;
	network_compile(&self->rig.network);
	try_all_small_faults(&self->rig);
	EXPECT_EQ(0U, self->rig.wrong);
	EXPECT_LT(500U, self->rig.blocked);
	EXPECT_LT(50U, self->rig.escaped);
}

/* These have light children, so that a repair path must record a tree label for the way back. */
TEST_F(net, any_dead_node_of_random_graphs)
{
	struct rig *rig = &self->rig;
	struct random random = { 7 };

	for (u32 i = 0; i < 30; i++) {
		if (i)
			network_free(&rig->network);
		network_random(&rig->network, &random);
		rig->network.options.k = 2;
		rig->network.options.direct = i % 2 ? DIRECT_EXACT : DIRECT_LANDMARKS;
		network_compile(&rig->network);
		ASSERT_TRUE(net_summary(rig->network.net)->survives_node);
		for (u32 node = 0; node < rig->network.graph.node_count && node < 8; node++) {
			kill_node(rig, node);
			try_pairs(rig, node, 4);
		}
	}
	EXPECT_EQ(0U, rig->wrong);
	EXPECT_LT(100U, rig->escaped);
}

TEST_F(net, one_dead_link_sends_no_packet_back)
{
	struct rig *rig = &self->rig;

	network_generate(&rig->network, "torus", 5, 5, 9);
	rig->network.options.k = 2;
	network_compile(&rig->network);
	for (u32 link = 0; link < rig->network.graph.link_count; link++) {
		rig->dead.count = 0;
		link_set_add(&rig->dead, link);
		try_pairs(rig, NO_NODE, 2);
	}
	EXPECT_EQ(0U, rig->wrong + rig->blocked);
	EXPECT_EQ(1U, rig->most_turns);
}

static void make_wheel(struct rig *rig, u32 nodes)
{
	network_generate(&rig->network, "wheel", nodes, 0, 1);
	rig->network.options.k = 2;
	rig->network.options.direct = DIRECT_LANDMARKS;
	network_compile(&rig->network);
	kill_node(rig, 0);
}

TEST_F(net, the_dead_hub_of_a_large_wheel_is_passed_or_found_dead_in_a_few_turns)
{
	struct rig *rig = &self->rig;

	make_wheel(rig, 1000);
	try_pairs(rig, 0, 167);
	try_pair(rig, 500, 0, false);
	EXPECT_EQ(0U, rig->wrong);
	EXPECT_GE(8U, rig->most_turns);
}

/* A hub that is being shut down still turns packets, but its links' labels are out of reach. */
TEST_F(net, a_hub_with_only_a_few_live_links_brings_no_refusal)
{
	struct rig *rig = &self->rig;

	make_wheel(rig, 33);
	for (u32 alive = 32; alive; alive--) {
		rig->dead.count = 0;
		for (u32 node = alive + 1; node < 33; node++)
			cut(rig, 0, node);
		try_pairs(rig, 0, 3);
	}
	EXPECT_EQ(0U, rig->wrong);
}

TEST_F(net, a_node_that_is_wrongly_presumed_dead_is_reached_by_later_packets)
{
	struct rig *rig = &self->rig;

	network_generate(&rig->network, "wheel", 20, 0, 1);
	network_compile(&rig->network);
	for (u32 node = 1; node < 19; node++)
		cut(rig, 0, node);
	must(sim_run(rig->network.sim, 9, 0, &rig->dead, false, &rig->journey));
	EXPECT_EQ(OUTCOME_UNREACHABLE, rig->journey.first.outcome);
	EXPECT_EQ(OUTCOME_DELIVERED, rig->journey.settled.outcome);
}

/* Going round node 1 costs a million, and going round the link to it costs 2. */
TEST_F(net, avoiding_a_node_never_costs_much_more_than_avoiding_its_link)
{
	static const u32 links[][3] = {
		{ 0, 1, 1 }, { 1, 2, 1 }, { 0, 3, 1 }, { 3, 1, 1 }, { 0, 2, 1000000 },
	};
	struct rig *rig = &self->rig;

	while (rig->network.graph.node_count < 4)
		graph_add_node(&rig->network.graph, NULL);
	for (size_t i = 0; i < ARRAY_SIZE(links); i++)
		graph_add_link(&rig->network.graph, links[i][0], links[i][1], links[i][2]);
	ASSERT_EQ(0, graph_finish(&rig->network.graph, NULL));
	rig->network.options = compile_defaults(4, 0);
	network_compile(&rig->network);
	cut(rig, 0, 1);
	try_pair(rig, 0, 2, true);
	EXPECT_EQ(3ULL, rig->journey.first.length);
	EXPECT_EQ(1U, rig->repaired);
}

static bool watch(void *context, u32 node, struct ftr_header *header, unsigned int len)
{
	struct rig *rig = context;

	if (node == rig->from && header->flags & FTR_BACK)
		rig->returned[header->kind]++;
	if (rig->link_behind == NO_LINK || header->kind != FTR_DATA)
		return true;
	/* As a packet that has been sent before, it is turned and not repaired. */
	header->attempts &= ~cpu_to_be16(FTR_MAY_REPAIR);
	if (header->flags & FTR_BACK)
		link_set_add(&rig->dead, rig->link_behind);
	return true;
}

/* Two rows of six nodes. Returns the hops of one packet along the first row, or 0 if it is lost. */
static u32 send_along_ladder(struct rig *rig)
{
	struct walk *walk = &rig->journey.first;

	if (!rig->network.net) {
		network_generate(&rig->network, "grid", 2, 6, 1);
		network_compile(&rig->network);
		sim_tap(rig->network.sim, watch, rig);
		must(sim_start(rig->network.sim, 0, 5, &rig->dead, false));
	}
	walk_free(walk);
	must(sim_send(rig->network.sim, walk));
	return walk->outcome == OUTCOME_DELIVERED ? walk->hop_count - 1 : 0;
}

TEST_F(net, the_way_back_is_repaired)
{
	struct rig *rig = &self->rig;

	ASSERT_EQ(5U, send_along_ladder(rig));
	cut(rig, 4, 5);
	rig->link_behind = link_between(&rig->network.graph, 1, 2);
	EXPECT_LT(0U, send_along_ladder(rig));
	EXPECT_EQ(1U, rig->journey.first.repairs);
}

TEST_F(net, one_repaired_packet_sets_off_no_probe)
{
	struct rig *rig = &self->rig;

	send_along_ladder(rig);
	cut(rig, 2, 3);
	EXPECT_EQ(7U, send_along_ladder(rig));
	EXPECT_EQ(1U, ftr_source_faults(sim_source(rig->network.sim), NULL, 0));
	must(sim_wait(rig->network.sim, 15000));
	EXPECT_EQ(1U, rig->returned[FTR_NOTICE]);
	EXPECT_EQ(0U, rig->returned[FTR_PROBE]);
	EXPECT_FALSE(ftr_source_busy(sim_source(rig->network.sim)));
}

static u32 stream_for(struct rig *rig, unsigned int ms)
{
	for (; ms; ms -= 100) {
		send_along_ladder(rig);
		must(sim_wait(rig->network.sim, 100));
	}
	return send_along_ladder(rig);
}

/* The link from 8 to 9 is met only on the way round the others, and needs its own witness. */
TEST_F(net, each_dead_link_is_used_again_soon_after_it_heals)
{
	struct rig *rig = &self->rig;

	send_along_ladder(rig);
	cut(rig, 0, 1);
	cut(rig, 8, 9);
	cut(rig, 4, 5);
	EXPECT_EQ(9U, stream_for(rig, 1000));
	EXPECT_EQ(0U, rig->journey.first.repairs);
	rig->returned[FTR_PROBE] = 0;
	stream_for(rig, 5000);
	EXPECT_GE(3U * 10, rig->returned[FTR_PROBE]);
	rig->dead.count = 0;
	cut(rig, 0, 1);
	cut(rig, 4, 5);
	EXPECT_EQ(7U, stream_for(rig, 600));
	rig->dead.count = 0;
	EXPECT_EQ(5U, stream_for(rig, 600));
}

TEST_HARNESS_MAIN
