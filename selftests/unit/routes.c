// SPDX-License-Identifier: GPL-2.0-only
/* Routes on random graphs, checked against a plain search and the paper's bounds. */
#include "base/memory.h"
#include "support/networks.h"

#include "kselftest_harness.h"

#define GRAPHS	60
#define PAIRS	12

/* So that a run can show what it has exercised. */
struct census {
	u32 wrong;
	u32 delivered;
	u32 split;
	u32 fetched;
	u32 long_reports;
	u32 dead_crossings;
};

static bool walk_is_real(const struct graph *graph, const struct walk *walk,
			 const struct link_set *dead)
{
	u64 length = 0;

	for (u32 i = 1; i < walk->hop_count; i++) {
		const struct link *link = &graph->links[walk->hops[i].link];
		u32 u = walk->hops[i - 1].node, v = walk->hops[i].node;

		if (link_set_has(dead, walk->hops[i].link) ||
		    !((link->end[0] == u && link->end[1] == v) ||
		      (link->end[0] == v && link->end[1] == u)))
			return false;
		length += link->weight;
	}
	return length == walk->length;
}

static bool walk_is_right(const struct network *network, const struct walk *walk, u32 to,
			  const struct link_set *dead, u64 stretch)
{
	u64 shortest = plain_distance(&network->graph, walk->hops[0].node, to, dead);

	if (!walk_is_real(&network->graph, walk, dead))
		return false;
	for (u32 i = 0; i < walk->attempt_count; i++)
		if (walk->attempts[i].header_bytes > net_summary(network->net)->params.header_bytes)
			return false;
	if (shortest == NO_PATH)
		return walk->outcome == OUTCOME_UNREACHABLE;
	return walk->outcome == OUTCOME_DELIVERED && walk->hops[walk->hop_count - 1].node == to &&
	       walk->length <= stretch * shortest;
}

static void count(struct census *census, const struct walk *walk)
{
	census->delivered += walk->outcome == OUTCOME_DELIVERED;
	census->split += walk->outcome == OUTCOME_UNREACHABLE;
	for (u32 i = 0; i < walk->attempt_count; i++) {
		const struct attempt *at = &walk->attempts[i];

		census->fetched += at->fetched;
		census->long_reports += at->reports > 1;
		census->dead_crossings += at->dead_link != NO_LINK && !at->label &&
					  at->role != FTR_ROLE_DIRECT;
	}
}

static u64 settled_bound(const struct compile_options *options, u32 faults)
{
	if (!faults && options->direct != DIRECT_NONE)
		return options->direct == DIRECT_EXACT ? 1 : 4 * options->k - 3;
	return (8ULL * options->k - 2) * (faults + 1);
}

static u32 any_link_of(const struct walk *walk, struct random *random)
{
	return walk->hops[1 + random_below(random, walk->hop_count - 1)].link;
}

/* Each next fault is on the first packet's last route or on the settled one. */
static void try_pair(struct network *network, bool known, struct random *random,
		     struct census *census)
{
	u32 from = random_below(random, network->graph.node_count);
	u32 to = random_below(random, network->graph.node_count);
	struct link_set dead = {};
	bool more = true;

	while (more) {
		u64 settled = settled_bound(&network->options, dead.count);
		u64 first = 32ULL * network->options.k * (dead.count + 1) * (dead.count + 1);
		const struct walk *walk;
		struct journey journey;

		if (sim_run(network->sim, from, to, &dead, known, &journey) ||
		    !walk_is_right(network, &journey.first, to, &dead, known ? settled : first) ||
		    !walk_is_right(network, &journey.settled, to, &dead, settled) ||
		    (known && journey.first.bounces + journey.first.repairs) ||
		    (journey.settled.outcome == OUTCOME_DELIVERED &&
		     journey.settled.bounces + journey.settled.repairs)) {
			fprintf(stderr, "# wrong: %u to %u with %u faults, seed %llu\n", from, to,
				dead.count, network->options.seed);
			census->wrong++;
		}
		count(census, &journey.first);
		walk = random_below(random, 2) ? &journey.first : &journey.settled;
		more = dead.count < net_summary(network->net)->header_faults && from != to &&
		       walk->outcome == OUTCOME_DELIVERED;
		if (more)
			link_set_add(&dead, any_link_of(walk, random));
		journey_free(&journey);
	}
	free(dead.links);
}

static struct census try_graphs(u64 seed, bool known, bool sketches)
{
	struct random random = { seed };
	struct census census = {};

	for (u32 i = 0; i < GRAPHS; i++) {
		struct network network;

		network_random(&network, &random);
		network.options.k = 1 + random_below(&random, 4);
		network.options.f = 1 + random_below(&random, 5);
		network.options.direct = random_below(&random, 3);
		network.options.spares = random_below(&random, 3);
		network.options.forced_sketches = sketches;
		network.options.seed = i;
		network.options.repairs = i % 3;
		/* A tree for each node at each of 38 scales takes long, and shows no more. */
		if (network.graph.node_count > 24 && network.options.k == 1)
			network.options.k = 2;
		network_compile(&network);
		for (u32 pair = 0; pair < PAIRS; pair++)
			try_pair(&network, known, &random, &census);
		network_free(&network);
	}
	return census;
}

TEST(faults_are_learned_from_lists)
{
	struct census census = try_graphs(1, false, false);

	EXPECT_EQ(0U, census.wrong);
	EXPECT_LT(1000U, census.delivered);
	EXPECT_LT(100U, census.split);
	EXPECT_LT(20U, census.fetched);
	EXPECT_LT(20U, census.dead_crossings);
}

TEST(faults_are_learned_from_sketches)
{
	struct census census = try_graphs(2, false, true);

	EXPECT_EQ(0U, census.wrong);
	EXPECT_LT(100U, census.split);
	EXPECT_LT(100U, census.long_reports);
}

TEST(known_faults_turn_no_packet)
{
	struct census lists = try_graphs(3, true, false), sketches = try_graphs(4, true, true);

	EXPECT_EQ(0U, lists.wrong + sketches.wrong);
	EXPECT_LT(100U, lists.split);
	EXPECT_LT(1000U, sketches.delivered);
}

/* A dead node is many more faults than f. */
TEST(a_small_dead_node_is_routed_round_link_by_link)
{
	struct network network;
	u32 wrong = 0, turned = 0;

	network_generate(&network, "regular", 20, 5, 9);
	network.options.repairs = false;
	network_compile(&network);
	for (u32 node = 0; node < 20; node++) {
		struct link_set dead = {};

		ASSERT_EQ(0, net_node_links(network.net, node, &dead));
		for (u32 pair = 0; pair < 20 * 20; pair++) {
			u32 from = pair / 20, to = pair % 20;
			struct journey journey;

			ASSERT_EQ(0, sim_run(network.sim, from, to, &dead, false, &journey));
			wrong += (journey.first.outcome == OUTCOME_DELIVERED) !=
				 (plain_distance(&network.graph, from, to, &dead) != NO_PATH);
			turned += journey.first.bounces > 2;
			journey_free(&journey);
		}
		free(dead.links);
	}
	EXPECT_EQ(0U, wrong);
	EXPECT_LT(0U, turned);
	network_free(&network);
}

/* Thirty-two sibling ports a step take the route past the first option. */
TEST(a_route_goes_on_in_a_second_option)
{
	struct link_set dead = {};
	struct network network;
	u32 longest = 0;

	network_generate(&network, "wheel", 60, 0, 1);
	network.options.k = 2;
	network.options.f = 32;
	network.options.repairs = false;
	network.options.direct = DIRECT_NONE;
	network_compile(&network);
	for (u32 faults = 0; faults < 6; faults++) {
		struct journey journey;
		const struct walk *walk = &journey.settled;

		ASSERT_EQ(0, sim_run(network.sim, 10, 30, &dead, false, &journey));
		ASSERT_TRUE(walk_is_right(&network, walk, 30, &dead, 14ULL * (faults + 1)));
		longest = max_t(u32, longest, walk->attempts[0].header_bytes);
		link_set_add(&dead, walk->hops[1 + faults / 2 + (faults % 2) * 2].link);
		journey_free(&journey);
	}
	EXPECT_LT(FTR_WORDS_OFFSET + FTR_OPTION_DATA, longest);
	free(dead.links);
	network_free(&network);
}

TEST_HARNESS_MAIN
