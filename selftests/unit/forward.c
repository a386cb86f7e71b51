// SPDX-License-Identifier: GPL-2.0-only
/* One forwarding step, and the checks that a table must pass before it. */
#include "base/memory.h"
#include "support/loose_node.h"
#include "support/networks.h"

#include "kselftest_harness.h"

#define ROOM 16

/* On a ring of 8, the packet from node 0 to node 2 as it leaves. */
struct rig {
	struct network network;
	struct ftr_table *tables[8];
	struct ftr_header *header;
	size_t len;
};

FIXTURE(packet) {
	struct rig rig;
};

static bool capture(void *context, u32 node, struct ftr_header *header, unsigned int len)
{
	struct rig *rig = context;

	rig->header = memcpy(xcalloc(1, len + ROOM), header, len);
	rig->len = len;
	return false;
}

FIXTURE_SETUP(packet)
{
	struct rig *rig = &self->rig;
	struct link_set none = {};
	struct walk walk;

	network_generate(&rig->network, "ring", 8, 0, 1);
	network_compile(&rig->network);
	for (u32 node = 0; node < 8; node++)
		ASSERT_EQ(0, net_table(rig->network.net, node, &rig->tables[node]));
	sim_tap(rig->network.sim, capture, rig);
	ASSERT_EQ(0, sim_start(rig->network.sim, 0, 2, &none, false));
	ASSERT_EQ(0, sim_send(rig->network.sim, &walk));
	walk_free(&walk);
}

FIXTURE_TEARDOWN(packet)
{
	struct rig *rig = &self->rig;

	for (u32 node = 0; node < 8; node++)
		free(rig->tables[node]);
	free(rig->header);
	network_free(&rig->network);
}

static struct ftr_verdict at(struct rig *rig, u32 node, u8 dead)
{
	return loose_forward(rig->tables[node], dead, (void **)&rig->header, &rig->len);
}

static u8 towards(struct rig *rig, u32 node, u32 neighbor)
{
	const struct graph *graph = &rig->network.graph;

	return graph_port(graph, link_between(graph, node, neighbor), node);
}

TEST_F(packet, has_the_documented_bytes)
{
	struct rig *rig = &self->rig;
	const u8 *bytes = (const u8 *)rig->header;

	ASSERT_EQ(96UL, rig->len);
	EXPECT_EQ(0, memcmp(bytes, "\x60\0\0\0\0\x38\0\x40", 8));
	/* No next header; 56 bytes; our option, of 52; version 2; data. */
	EXPECT_EQ(0, memcmp(bytes + 40, "\x3b\x06\x7e\x34\x02\0\0\0", 8));
	/* Tree 2; its root; a budget of 9; the first leg. */
	EXPECT_EQ(0, memcmp(bytes + 52, "\0\0\0\x02\0\0\0\0\0\x09\0\x12", 12));
	/* Route 0; it may be repaired. */
	EXPECT_EQ(0, memcmp(bytes + 64, "\0\0\x80\0", 4));
	EXPECT_EQ(0, memcmp(bytes + 80, "\0\0\xff\xff\xff\xff\0\0", 8));
}

/* The way from node 1 to node 2 is now round the ring, and needs only its first port named. */
TEST_F(packet, gets_the_documented_repair_path)
{
	struct rig *rig = &self->rig;
	struct ftr_verdict verdict = at(rig, 1, 1 << towards(rig, 1, 2));
	const u8 *bytes = (const u8 *)rig->header;

	EXPECT_EQ(towards(rig, 1, 0), verdict.port);
	EXPECT_EQ(towards(rig, 1, 2), verdict.repaired_port);
	ASSERT_EQ(128UL, rig->len);
	EXPECT_EQ(88, be16_to_cpu(rig->header->payload_len));
	EXPECT_EQ(FTR_EXTENDED, rig->header->flags);
	EXPECT_EQ(0, rig->header->attempts);
	/* An extension of 30 bytes; a repair; ahead. Then one link crossed, in the first leg. */
	EXPECT_EQ(0, memcmp(bytes + 96, "\x3e\x1e\x81\0", 4));
	EXPECT_EQ(0, memcmp(bytes + 102, "\0\1", 2));
	EXPECT_EQ(0, memcmp(bytes + 106, "\0\x12\0\x12\1\1", 6));
	for (u32 node = 8; node > 2; node--)
		ASSERT_EQ(FTR_SEND, at(rig, node % 8, 0).action);
	EXPECT_EQ(FTR_DELIVER, at(rig, 2, 0).action);
}

TEST_F(packet, with_an_unknown_extension_passes_unless_that_is_critical)
{
	struct rig *rig = &self->rig;
	u8 *extension = ftr_payload(rig->header);

	memcpy(extension, (u8[]){ 0x3e, 0x06, 0x7f }, 3);
	rig->header->extent++;
	rig->len += 8;
	EXPECT_EQ(FTR_SEND, at(rig, 0, 0).action);
	extension[2] |= FTR_EXTENSION_CRITICAL;
	EXPECT_EQ(FTR_DROP_MALFORMED, at(rig, 1, 0).action);
}

TEST_F(packet, that_was_sent_before_is_turned)
{
	struct rig *rig = &self->rig;
	struct ftr_verdict verdict;

	rig->header->attempts = cpu_to_be16(1);
	verdict = at(rig, 1, 1 << towards(rig, 1, 2));
	EXPECT_EQ(FTR_SEND, verdict.action);
	EXPECT_EQ(towards(rig, 1, 0), verdict.port);
	EXPECT_EQ(FTR_BACK, rig->header->flags);
	EXPECT_EQ(link_between(&rig->network.graph, 1, 2), be32_to_cpu(rig->header->link));
	EXPECT_EQ(FTR_RETURNED, at(rig, 0, 0).action);
}

TEST_F(packet, is_not_turned_twice)
{
	struct rig *rig = &self->rig;

	EXPECT_EQ(FTR_DROP_NO_WAY_BACK, at(rig, 1, 0xff).action);
}

TEST_F(packet, spends_its_budget)
{
	struct rig *rig = &self->rig;

	rig->header->budget = cpu_to_be16(1);
	EXPECT_EQ(FTR_SEND, at(rig, 0, 0).action);
	EXPECT_EQ(FTR_DROP_BUDGET, at(rig, 1, 0).action);
	EXPECT_EQ(FTR_DELIVER, at(rig, 2, 0).action);
}

TEST_F(packet, is_dropped_for_a_named_cause)
{
	struct rig *rig = &self->rig;

	rig->header->destination[15] ^= 1;
	EXPECT_EQ(FTR_DROP_MISROUTED, at(rig, 2, 0).action);
	rig->header->cursor = cpu_to_be16(FTR_FIRST_LEG + 1);
	EXPECT_EQ(FTR_DROP_MALFORMED, at(rig, 2, 0).action);
	rig->header->cursor = cpu_to_be16(FTR_FIRST_LEG);
	rig->header->kind = FTR_FETCH;
	rig->header->flags = FTR_BACK;
	EXPECT_EQ(FTR_DROP_NO_LABEL, at(rig, 2, 0).action);
	rig->header->tree = cpu_to_be32(1000);
	EXPECT_EQ(FTR_DROP_NO_TREE, at(rig, 2, 0).action);
}

TEST_F(packet, as_a_probe_measures_its_way)
{
	struct rig *rig = &self->rig;
	const struct ftr_probe *probe = ftr_payload(rig->header);

	rig->header->kind = FTR_PROBE;
	EXPECT_EQ(FTR_DROP_MALFORMED, at(rig, 0, 0).action);
	rig->len += sizeof(*probe);
	for (u32 hop = 0; hop < 4; hop++)
		EXPECT_EQ(FTR_SEND, at(rig, hop < 3 ? hop : 1, 0).action);
	EXPECT_EQ(FTR_RETURNED, at(rig, 0, 0).action);
	EXPECT_EQ(FTR_BACK | FTR_ARRIVED, rig->header->flags);
	EXPECT_EQ(2ULL, be64_to_cpu(probe->length));
}

TEST_F(packet, as_a_trace_lists_what_it_has_room_for)
{
	struct rig *rig = &self->rig;
	const struct ftr_trace *trace = ftr_payload(rig->header);

	rig->header->kind = FTR_TRACE;
	rig->header->attempts = 0;
	rig->len += sizeof(*trace) + 2 * sizeof(trace->hops[0]);
	at(rig, 0, 0);
	at(rig, 1, 1 << towards(rig, 1, 2));
	EXPECT_EQ(0, trace->overflowed);
	at(rig, 0, 0);
	EXPECT_EQ(1, trace->overflowed);
	ASSERT_EQ(2, be16_to_cpu(trace->count));
	EXPECT_EQ(1 | FTR_TRACE_TURNED, be32_to_cpu(trace->hops[1]));
}

TEST_F(packet, a_table_of_the_wrong_length_or_version_is_refused)
{
	struct rig *rig = &self->rig;
	struct buffer bytes = {};
	const char *problem;

	ASSERT_EQ(0, net_table_bytes(rig->network.net, 1, &bytes));
	put_u8(&bytes, 0);
	for (size_t len = 0; len <= bytes.len; len++) {
		struct ftr_table *table = loose_table((struct ftr_bytes){ bytes.data, len },
						      &problem);

		EXPECT_EQ(len == bytes.len - 1, !!table);
		loose_table_free(table);
	}
	bytes.data[FTR_MAGIC_BYTES]++;
	EXPECT_FALSE(loose_table((struct ftr_bytes){ bytes.data, bytes.len - 1 }, &problem));
	EXPECT_STREQ("the table's format is newer than this module; upgrade it", problem);
	buffer_free(&bytes);
}

TEST_F(packet, a_table_may_have_unknown_extensions_of_even_type)
{
	struct buffer bytes = {};
	struct ftr_table *table;
	const char *problem;

	ASSERT_EQ(0, net_table_bytes(self->rig.network.net, 1, &bytes));
	bytes.len--;
	put_bytes(&bytes, "\1\2\3abc", 6);
	table = loose_table((struct ftr_bytes){ bytes.data, bytes.len }, &problem);
	EXPECT_TRUE(table);
	loose_table_free(table);
	bytes.data[bytes.len - 5]++;
	EXPECT_FALSE(loose_table((struct ftr_bytes){ bytes.data, bytes.len }, &problem));
	EXPECT_STREQ("the table needs a feature that this module lacks; upgrade it", problem);
	buffer_free(&bytes);
}

TEST_F(packet, a_directory_finds_its_peers_and_no_others)
{
	struct rig *rig = &self->rig;
	const struct node *nodes = rig->network.graph.nodes;
	struct ftr_directory *directory;
	struct buffer buffer = {};
	struct ftr_bytes bytes;
	size_t size;

	ASSERT_EQ(0, net_directory_bytes(rig->network.net, (u32[]){ 2, 5 }, 2, &buffer));
	bytes = (struct ftr_bytes){ buffer.data, buffer.len };
	ASSERT_FALSE(ftr_directory_measure(bytes, &size));
	directory = xcalloc(1, size);
	ASSERT_FALSE(ftr_directory_parse(bytes, directory));
	for (u32 node = 0; node < 8; node++) {
		u32 peer = node == 2 ? 0 : node == 5 ? 1 : FTR_NO_PEER;

		EXPECT_EQ(peer, ftr_peer_by_node(directory, node));
		EXPECT_EQ(peer, ftr_peer_by_address6(directory, &nodes[node].address6));
		EXPECT_EQ(peer, ftr_peer_by_address4(directory, &nodes[node].address4));
	}
	free(directory);
	buffer_free(&buffer);
}

TEST_HARNESS_MAIN
