// SPDX-License-Identifier: GPL-2.0-only
/* A source with many destinations behind one dead link, fed with what would come back to it. */
#include "base/memory.h"
#include "core/report.h"
#include "core/source/state.h"
#include "support/networks.h"

#include "kselftest_harness.h"

#define PEERS (2 * FTR_PLANS_AT_ONCE + 10)

struct rig {
	struct network network;
	struct buffer directory_bytes;
	struct ftr_directory *directory;
	struct ftr_table *table;
	struct ftr_source *source;
	unsigned int released;
	u8 packet[FTR_MIN_MTU];
};

static void *allocate(void *context, size_t size)
{
	return malloc(size);
}

static void deallocate(void *context, void *memory)
{
	free(memory);
}

static void publish(void *context, u32 peer, struct ftr_route *route)
{
}

static void release(void *context, u32 peer)
{
	((struct rig *)context)->released++;
}

static void *lose_probe(void *context, unsigned int len)
{
	return NULL;
}

static void ignore_fault(void *context, const struct ftr_fault_info *fault, bool learned)
{
}

static const struct ftr_source_ops ops = {
	allocate, deallocate, publish, release, lose_probe, ignore_fault, NULL,
};

FIXTURE(star) {
	struct rig rig;
};

FIXTURE_SETUP(star)
{
	struct rig *rig = &self->rig;
	struct ftr_bytes bytes;
	size_t size;

	network_generate(&rig->network, "star", PEERS + 2, 0, 1);
	rig->network.options.direct = DIRECT_NONE;
	network_compile(&rig->network);
	ASSERT_EQ(0, net_table(rig->network.net, PEERS + 1, &rig->table));
	ASSERT_EQ(0, net_directory_bytes(rig->network.net, NULL, 0, &rig->directory_bytes));
	bytes = (struct ftr_bytes){ rig->directory_bytes.data, rig->directory_bytes.len };
	ASSERT_FALSE(ftr_directory_measure(bytes, &size));
	rig->directory = xcalloc(1, size);
	ASSERT_FALSE(ftr_directory_parse(bytes, rig->directory));
	rig->source = ftr_source_init(xcalloc(1, ftr_source_size(rig->table, rig->directory)),
				      rig->table, rig->directory, &ops, rig);
}

FIXTURE_TEARDOWN(star)
{
	struct rig *rig = &self->rig;

	ftr_source_destroy(rig->source);
	free(rig->source);
	free(rig->directory);
	free(rig->table);
	buffer_free(&rig->directory_bytes);
	network_free(&rig->network);
}

/* A packet for @peer comes back from link 0, ahead of that link's label. */
static enum ftr_receipt turn(struct rig *rig, u32 peer)
{
	struct ftr_header *header = (struct ftr_header *)rig->packet;
	struct ftr_route *route;

	if (ftr_source_route(rig->source, peer, 0, &route) != FTR_ROUTE_FOUND)
		abort();
	memcpy(rig->packet, route->header, route->len);
	header->flags = FTR_BACK | FTR_LABEL_FOLLOWS;
	return ftr_source_receive(rig->source, header, route->len, 0, &peer);
}

static enum ftr_receipt report_last_turn(struct rig *rig)
{
	struct ftr_header *header = (struct ftr_header *)rig->packet;
	struct ftr_report *report = ftr_payload(header);
	u32 peer;

	header->kind = FTR_REPORT;
	*report = (struct ftr_report){ .total = cpu_to_be32(1) };
	header->checksum = ftr_report_checksum(header, report->piece + 1 - rig->packet);
	return ftr_source_receive(rig->source, header, report->piece + 1 - rig->packet, 0, &peer);
}

TEST_F(star, one_label_sets_off_only_so_much_decoding_at_once)
{
	struct rig *rig = &self->rig;

	for (u32 peer = 1; peer <= PEERS; peer++)
		ASSERT_EQ(FTR_TAKEN, turn(rig, peer));
	ASSERT_EQ(0U, rig->released);
	ASSERT_EQ(FTR_TAKEN, report_last_turn(rig));
	EXPECT_EQ(FTR_PLANS_AT_ONCE, rig->released);
	ftr_source_tick(rig->source, FTR_TICK_MS);
	EXPECT_EQ(2 * FTR_PLANS_AT_ONCE, rig->released);
	ftr_source_tick(rig->source, 2 * FTR_TICK_MS);
	EXPECT_EQ(PEERS, rig->released);
}

TEST_F(star, with_no_room_to_learn_a_packet_is_not_sent_again)
{
	struct rig *rig = &self->rig;

	rig->source->learned_bytes = FTR_MAX_LEARNED_BYTES;
	EXPECT_EQ(FTR_NO_ROOM, turn(rig, 1));
	rig->source->learned_bytes = 0;
	EXPECT_EQ(FTR_TAKEN, turn(rig, 1));
}

TEST_HARNESS_MAIN
