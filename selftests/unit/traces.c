// SPDX-License-Identifier: GPL-2.0-only
/* Traces: their limit, the destination's answer, and the cause that a turn gives. */
#include "base/memory.h"
#include "core/forward.h"
#include "core/trace.h"
#include "support/loose_node.h"
#include "support/networks.h"

#include "kselftest_harness.h"

#define NODES		9
#define MAX_HOPS	(8 * NODES)
#define TRACE_BYTES	(sizeof(struct ftr_trace) + (MAX_HOPS + 2) * sizeof(__be32))

struct rig {
	struct network network;
	struct ftr_table *tables[NODES];
	struct buffer route;		/* the header of the first packet of a pair */
	struct ftr_header *header;	/* of the last trace, where it ended */
	size_t len;
};

FIXTURE(net) {
	struct rig rig;
};

static bool capture(void *context, u32 node, struct ftr_header *header, unsigned int len)
{
	struct buffer *route = context;

	route->len = 0;
	put_bytes(route, header, ftr_header_len(header));
	return false;
}

FIXTURE_SETUP(net)
{
	struct rig *rig = &self->rig;

	network_generate(&rig->network, "random", NODES, 13, 9);
	network_compile(&rig->network);
	for (u32 node = 0; node < NODES; node++)
		ASSERT_EQ(0, net_table(rig->network.net, node, &rig->tables[node]));
	sim_tap(rig->network.sim, capture, &rig->route);
}

FIXTURE_TEARDOWN(net)
{
	struct rig *rig = &self->rig;

	for (u32 node = 0; node < NODES; node++)
		free(rig->tables[node]);
	free(rig->header);
	buffer_free(&rig->route);
	network_free(&rig->network);
}

static void plan(struct rig *rig, u32 from, u32 to)
{
	struct link_set none = {};
	struct walk walk;

	if (sim_start(rig->network.sim, from, to, &none, false) ||
	    sim_send(rig->network.sim, &walk))
		abort();
	walk_free(&walk);
}

static struct ftr_trace *trace_of(const struct rig *rig)
{
	return ftr_payload(rig->header);
}

/* Sends a trace of @bytes by the planned route. Returns whether it came back to @from. */
static bool send_trace(struct rig *rig, u32 from, u32 dead_link, u8 limit, size_t bytes)
{
	struct ftr_verdict verdict;
	u32 node = from;

	free(rig->header);
	rig->len = rig->route.len + bytes;
	rig->header = memcpy(xcalloc(1, rig->len), rig->route.data, rig->route.len);
	rig->header->kind = FTR_TRACE;
	ftr_set_len(rig->header, rig->len);
	trace_of(rig)->limit = limit;
	for (;; node = rig->tables[node]->ports[verdict.port].neighbor) {
		u8 dead = 0;

		for (u32 port = 0; port < rig->tables[node]->port_count; port++)
			dead |= (rig->tables[node]->ports[port].link == dead_link) << port;
		verdict = loose_forward(rig->tables[node], dead, (void **)&rig->header, &rig->len);
		if (verdict.action != FTR_SEND)
			return verdict.action == FTR_RETURNED && node == from;
	}
}

/* Returns how many limits were tried, or -1 if one brought back anything but the path's start. */
static int try_limits(struct rig *rig, u32 from, u32 dead_link)
{
	__be32 hops[MAX_HOPS];
	int count;

	if (!send_trace(rig, from, dead_link, 0, TRACE_BYTES))
		return -1;
	if (!(rig->header->flags & FTR_ARRIVED))
		return 0;
	count = be16_to_cpu(trace_of(rig)->count);
	memcpy(hops, trace_of(rig)->hops, count * sizeof(*hops));
	for (int limit = 1; limit < count; limit++) {
		if (!send_trace(rig, from, dead_link, limit, TRACE_BYTES) ||
		    !(rig->header->flags & FTR_ARRIVED) ||
		    be16_to_cpu(trace_of(rig)->count) != limit + 1)
			return -1;
		for (int i = 0; i <= limit; i++)
			if (be32_to_cpu(hops[i] ^ trace_of(rig)->hops[i]) & FTR_TRACE_NODE)
				return -1;
	}
	return count - 1;
}

TEST_F(net, every_hop_sends_a_trace_back_at_its_limit_with_any_link_dead)
{
	struct rig *rig = &self->rig;
	int tried = 0;

	for (u32 pair = 0; pair < NODES * NODES; pair++) {
		if (pair / NODES == pair % NODES)
			continue;
		plan(rig, pair / NODES, pair % NODES);
		for (u32 link = 0; link <= rig->network.graph.link_count; link++) {
			int limits = try_limits(rig, pair / NODES, link);

			ASSERT_LE(0, limits) TH_LOG("pair %u, link %u", pair, link);
			tried += limits;
		}
	}
	EXPECT_LT(1000, tried);
}

TEST_F(net, the_destination_answers_only_where_there_is_room)
{
	const struct ftr_trace_answer *answer;
	struct rig *rig = &self->rig;
	size_t needed;

	plan(rig, 0, 1);
	ASSERT_TRUE(send_trace(rig, 0, NO_LINK, 0, TRACE_BYTES));
	answer = ftr_trace_answer_in(trace_of(rig), TRACE_BYTES);
	EXPECT_EQ(rig->tables[1]->generation, answer->generation);
	EXPECT_EQ(~rig->tables[1]->generation, answer->other);
	needed = (const u8 *)(answer + 1) - (const u8 *)trace_of(rig);
	ASSERT_TRUE(send_trace(rig, 0, NO_LINK, 0, needed - 1));
	EXPECT_FALSE(ftr_trace_answer_in(trace_of(rig), needed - 1));
}

TEST_F(net, a_turn_gives_its_cause_from_version_2_on)
{
	struct rig *rig = &self->rig;
	struct ftr_header *route;
	u32 link;

	plan(rig, 3, 0);
	route = (struct ftr_header *)rig->route.data;
	route->attempts = 0;
	link = rig->tables[3]->ports[ftr_transit(rig->tables[3], route)].link;
	ASSERT_TRUE(send_trace(rig, 3, link, 0, TRACE_BYTES));
	EXPECT_EQ(FTR_CAUSE_DRAINED, rig->header->cause);
	EXPECT_EQ(3U, ftr_fault_near(rig->header));
	route->version = 1;
	ASSERT_TRUE(send_trace(rig, 3, link, 0, TRACE_BYTES));
	EXPECT_EQ(3U, be32_to_cpu(rig->header->near));
}

TEST_HARNESS_MAIN
