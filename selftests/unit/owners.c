// SPDX-License-Identifier: GPL-2.0-only
/* The choice among the owners of a prefix, against a plain search and over time. */
#include "base/memory.h"
#include "core/source/owners.h"
#include "core/tag.h"
#include "graph/prefix.h"
#include "graph/shares.h"
#include "support/networks.h"

#include "kselftest_harness.h"

#define FLOWS 200

struct bench {
	struct network network;
	struct owner_set set;
	struct link_set dead;
	u32 bounces;	/* of the last packet */
	u32 inquiries;
};

static bool count_inquiries(void *context, u32 node, struct ftr_header *header, unsigned int len)
{
	struct bench *bench = context;

	bench->inquiries += header->kind == FTR_PROBE && ftr_find_tag(header) && !node &&
			    !(header->flags & (FTR_BACK | FTR_EXTENDED));
	return true;
}

/* Node 0 sends to the first prefix. */
static void start(struct bench *bench)
{
	if (graph_number_shares(&bench->network.graph))
		abort();
	network_compile(&bench->network);
	owner_set_init(&bench->set, &bench->network.graph, 0);
	sim_set_owners(bench->network.sim, &bench->set);
	sim_tap(bench->network.sim, count_inquiries, bench);
	if (sim_start(bench->network.sim, 0, NO_NODE, &bench->dead, false))
		abort();
}

static void finish(struct bench *bench)
{
	network_free(&bench->network);
	free(bench->set.owners);
	free(bench->dead.links);
}

/* Returns the node that took the packet, or NO_NODE. */
static u32 send_flow(struct bench *bench, u32 flow)
{
	struct walk walk;
	u32 end;

	sim_set_flow(bench->network.sim, flow);
	if (sim_send(bench->network.sim, &walk))
		abort();
	end = walk.outcome == OUTCOME_DELIVERED ? walk.hops[walk.hop_count - 1].node : NO_NODE;
	bench->bounces = walk.bounces;
	walk_free(&walk);
	return end;
}

static void wait_ms(struct bench *bench, unsigned int ms)
{
	if (sim_wait(bench->network.sim, ms))
		abort();
}

static void withdraw(struct bench *bench, u32 node, bool withdrawn)
{
	owner_set_find(&bench->set, node)->withdrawn = withdrawn;
}

static void kill_node(struct bench *bench, u32 node)
{
	if (net_node_links(bench->network.net, node, &bench->dead))
		abort();
}

/* A ring of 12, with owners two hops from node 0 in one direction and three in the other. */
static void start_ring(struct bench *bench)
{
	network_generate(&bench->network, "ring", 12, 0, 1);
	network_give(&bench->network, 2, "::/0", DEFAULT_PREFERENCE);
	network_give(&bench->network, 9, "::/0", DEFAULT_PREFERENCE);
	start(bench);
}

TEST(a_packet_reaches_an_owner_of_the_best_preference_exactly_if_one_is_left)
{
	struct random random = { 15 };
	u32 delivered = 0, refused = 0;

	for (int round = 0; round < 300; round++) {
		struct bench bench = {};
		const struct graph *graph = &bench.network.graph;
		int best = -1;
		u64 *distances;
		u32 end;

		network_random(&bench.network, &random);
		if (graph->node_count < 4 || !graph->link_count) {
			finish(&bench);
			continue;
		}
		for (u32 node = 1; node < graph->node_count; node++)
			if (node < 3 || !random_below(&random, 8))
				network_give(&bench.network, node, "10.0.0.0/8", random_below(&random, 2));
		bench.network.options.version = FTR_VERSION;
		start(&bench);
		for (u32 i = 0; i < bench.network.options.f; i++)
			link_set_add(&bench.dead, random_below(&random, graph->link_count));
		distances = plain_distances(graph, 0, &bench.dead, U64_MAX, NULL);
		for (u32 i = 0; i < bench.set.count; i++) {
			struct set_owner *owner = &bench.set.owners[i];

			owner->withdrawn = !random_below(&random, 3);
			if (!owner->withdrawn && distances[owner->node] != NO_PATH)
				best = max_t(int, best, owner->preference);
		}
		end = send_flow(&bench, 1 + round);
		ASSERT_EQ(best < 0, end == NO_NODE);
		if (best >= 0) {
			ASSERT_TRUE(owner_set_offers(&bench.set, end));
			ASSERT_EQ(best, owner_set_find(&bench.set, end)->preference);
		}
		delivered += best >= 0;
		refused += best < 0;
		free(distances);
		finish(&bench);
	}
	EXPECT_GT(delivered, 100U);
	EXPECT_GT(refused, 10U);
}

TEST(flows_spread_over_equal_owners_and_only_those_of_a_dead_one_move)
{
	struct bench bench = {};
	u32 ends[FLOWS], counts[41] = {};

	/* The owners need two words of the source's bits. The last four are preferred. */
	network_generate(&bench.network, "wheel", 41, 0, 1);
	for (u32 node = 1; node <= 40; node++)
		network_give(&bench.network, node, "10.0.0.0/8", node > 36);
	start(&bench);
	for (u32 flow = 0; flow < FLOWS; flow++) {
		ends[flow] = send_flow(&bench, 1 + flow);
		ASSERT_GT(ends[flow], 36U);
		counts[ends[flow]]++;
	}
	for (u32 node = 37; node <= 40; node++)
		EXPECT_GT(counts[node], FLOWS / 6U);
	kill_node(&bench, 38);
	for (u32 flow = 0; flow < FLOWS; flow++) {
		u32 end = send_flow(&bench, 1 + flow);

		ASSERT_TRUE(ends[flow] == 38 ? end > 36 && end <= 40 && end != 38 :
			    end == ends[flow]);
	}
	bench.dead.count = 0;
	wait_ms(&bench, 1000);
	for (u32 flow = 0; flow < FLOWS; flow++)
		ASSERT_EQ(ends[flow], send_flow(&bench, 1 + flow));
	finish(&bench);
}

TEST(no_packet_visits_an_absent_owner_again_and_an_idle_prefix_costs_nothing)
{
	for (int dead = 0; dead < 2; dead++) {
		struct bench bench = {};

		start_ring(&bench);
		withdraw(&bench, 2, !dead);
		if (dead)
			kill_node(&bench, 2);
		EXPECT_EQ(9U, send_flow(&bench, 1));
		EXPECT_LE(1U, bench.bounces);
		for (int second = 0; second < 30; second += 3) {
			wait_ms(&bench, 3000);
			ASSERT_EQ(9U, send_flow(&bench, 1));
			ASSERT_EQ(0U, bench.bounces);
		}
		EXPECT_LE(bench.inquiries, dead ? 30U * 15 : 30U * 4);
		wait_ms(&bench, 25000);
		EXPECT_FALSE(ftr_source_busy(sim_source(bench.network.sim)));
		withdraw(&bench, 2, false);
		bench.dead.count = 0;
		EXPECT_EQ(2U, send_flow(&bench, 1));
		finish(&bench);
	}
}

TEST(an_owner_that_has_just_returned_is_tried_before_a_packet_is_refused)
{
	struct bench bench = {};

	start_ring(&bench);
	withdraw(&bench, 2, true);
	EXPECT_EQ(9U, send_flow(&bench, 1));
	withdraw(&bench, 2, false);
	withdraw(&bench, 9, true);
	EXPECT_EQ(2U, send_flow(&bench, 1));
	withdraw(&bench, 2, true);
	EXPECT_EQ(NO_NODE, send_flow(&bench, 1));
	withdraw(&bench, 9, false);
	wait_ms(&bench, 300);
	EXPECT_EQ(9U, send_flow(&bench, 1));
	finish(&bench);
}

/* Or the source would go on telling the first owner that it is the last. */
TEST(a_backup_that_returns_is_noticed_while_it_is_not_needed)
{
	struct bench bench = {};
	struct ftr_pick pick;

	start_ring(&bench);
	withdraw(&bench, 2, true);
	withdraw(&bench, 9, true);
	EXPECT_EQ(NO_NODE, send_flow(&bench, 1));
	withdraw(&bench, 2, false);
	wait_ms(&bench, 600);
	EXPECT_EQ(2U, send_flow(&bench, 1));
	withdraw(&bench, 9, false);
	wait_ms(&bench, 600);
	ASSERT_TRUE(ftr_owner_cached(sim_source(bench.network.sim), 0, 1, &pick));
	EXPECT_FALSE(pick.last);
	finish(&bench);
}

TEST(an_owner_behind_a_long_detour_is_left_until_the_link_heals)
{
	struct bench bench = {};

	start_ring(&bench);
	link_set_add(&bench.dead, link_between(&bench.network.graph, 1, 2));
	EXPECT_EQ(2U, send_flow(&bench, 1));
	EXPECT_EQ(2U, send_flow(&bench, 1));
	for (int second = 0; second < 30; second++) {
		wait_ms(&bench, 1000);
		ASSERT_EQ(9U, send_flow(&bench, 1));
	}
	bench.dead.count = 0;
	wait_ms(&bench, 1000);
	EXPECT_EQ(2U, send_flow(&bench, 1));
	finish(&bench);
}

TEST(the_directory_finds_the_longest_shared_prefix)
{
	static const char *const prefixes[] = { "0.0.0.0/0", "10.0.0.0/9", "10.0.0.0/32", "a00::/9" };
	static const struct {
		const char *address;
		u32 number;
	} cases[] = {
		{ "10.0.0.0", 2 }, { "10.127.0.1", 1 }, { "10.128.0.0", 0 }, { "a7f::1", 3 },
		{ "a80::", FTR_NOT_SHARED },
	};
	struct ftr_directory *directory;
	struct buffer bytes = {};
	struct bench bench = {};
	struct prefix address;
	size_t size;

	network_generate(&bench.network, "ring", 4, 0, 1);
	for (size_t i = 0; i < 2 * ARRAY_SIZE(prefixes); i++)
		network_give(&bench.network, 1 + i % 2, prefixes[i / 2], DEFAULT_PREFERENCE);
	start(&bench);
	ASSERT_EQ(0, net_directory_bytes(bench.network.net, NULL, 0, &bytes));
	ASSERT_EQ(NULL, ftr_directory_measure((struct ftr_bytes){ bytes.data, bytes.len }, &size));
	directory = xcalloc(1, size);
	ASSERT_EQ(NULL,
		  ftr_directory_parse((struct ftr_bytes){ bytes.data, bytes.len }, directory));
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		ASSERT_EQ(0, prefix_parse(cases[i].address, &address));
		EXPECT_EQ(cases[i].number, ftr_shared_match(&directory->shared, address.address,
							    address.family == AF_INET6));
	}
	free(directory);
	buffer_free(&bytes);
	finish(&bench);
}

/* Returns the status of numbering @prefixes, each of which @owners nodes have. */
static int share_many(u32 prefixes, u32 owners)
{
	struct network network = {};
	char text[PREFIX_TEXT_BYTES];
	int status;

	network_generate(&network, "ring", FTR_MAX_OWNERS + 1, 0, 1);
	for (u32 i = 0; i < prefixes * owners; i++) {
		snprintf(text, sizeof(text), "2001:db8:%x:%x::/64", i / owners >> 16,
			 i / owners & 0xffff);
		network_give(&network, i % network.graph.node_count, text, DEFAULT_PREFERENCE);
	}
	status = graph_number_shares(&network.graph);
	graph_free(&network.graph);
	return status;
}

TEST(the_limits_on_shared_prefixes)
{
	EXPECT_EQ(0, share_many(1, FTR_MAX_OWNERS));
	EXPECT_EQ(STATUS_INPUT, share_many(1, FTR_MAX_OWNERS + 1));
	EXPECT_EQ(0, share_many(FTR_MAX_SHARED, 2));
	EXPECT_EQ(STATUS_INPUT, share_many(FTR_MAX_SHARED + 1, 2));
}

TEST_HARNESS_MAIN
