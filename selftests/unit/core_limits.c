// SPDX-License-Identifier: GPL-2.0-only
/* The core's limits, each at its edge. docs/limits.md lists them. */
#include "base/error.h"
#include "base/memory.h"
#include "core/report.h"
#include "core/source/route.h"
#include "core/source/state.h"
#include "graph/build.h"
#include "netfile/format.h"
#include "support/networks.h"

#include "kselftest_harness.h"

/* Two nodes with @count links, of which the first @dead_count are dead. */
static void bundle(struct network *network, u32 count, u32 dead_count, struct link_set *dead)
{
	*network = (struct network){ .options = compile_defaults(2, 0) };
	/* Otherwise the source would presume the other node dead, long before any limit. */
	network->options.repairs = false;
	*dead = (struct link_set){};
	graph_add_node(&network->graph, NULL);
	graph_add_node(&network->graph, NULL);
	while (network->graph.link_count < count)
		graph_add_link(&network->graph, 0, 1, 1);
	while (dead->count < dead_count)
		link_set_add(dead, dead->count);
	if (graph_finish(&network->graph, NULL))
		abort();
	network_compile(network);
}

/* The first packet's outcome, or the status of a refusal, negated. */
static int across_bundle(u32 count, u32 dead_count, bool known)
{
	struct network network;
	struct journey journey;
	struct link_set dead;
	int result;

	bundle(&network, count, dead_count, &dead);
	result = -sim_run(network.sim, 0, 1, &dead, known, &journey) ?: (int)journey.first.outcome;
	journey_free(&journey);
	network_free(&network);
	free(dead.links);
	return result;
}

TEST(faults_on_the_way_to_one_destination)
{
	EXPECT_EQ(OUTCOME_DELIVERED, across_bundle(FTR_MAX_FAULTS + 1, FTR_MAX_FAULTS, false));
	EXPECT_EQ(OUTCOME_UNREACHABLE, across_bundle(FTR_MAX_FAULTS, FTR_MAX_FAULTS, false));
	EXPECT_EQ(OUTCOME_UNDECIDED, across_bundle(FTR_MAX_FAULTS + 1, FTR_MAX_FAULTS + 1, false));
}

TEST(avoided_links)
{
	EXPECT_EQ(OUTCOME_DELIVERED, across_bundle(FTR_MAX_AVOIDED + 1, FTR_MAX_AVOIDED, true));
	EXPECT_EQ(-STATUS_INPUT, across_bundle(FTR_MAX_AVOIDED + 2, FTR_MAX_AVOIDED + 1, true));
}

TEST(the_last_port_of_the_largest_degree)
{
	struct link_set none = {};
	struct network network;
	struct journey journey;

	network_generate(&network, "star", FTR_MAX_DEGREE + 1, 0, 1);
	network.options.direct = DIRECT_NONE;
	network_compile(&network);
	ASSERT_EQ(0, sim_run(network.sim, 1, FTR_MAX_DEGREE, &none, false, &journey));
	EXPECT_EQ(OUTCOME_DELIVERED, journey.first.outcome);
	EXPECT_EQ(2ULL, journey.first.length);
	journey_free(&journey);
	network_free(&network);
}

static int along_line(struct network *network, u32 hops)
{
	struct link_set none = {};
	struct walk walk = {};
	int result;

	result = -(sim_start(network->sim, 0, hops, &none, false) ?: sim_send(network->sim, &walk));
	result = result ?: (int)walk.outcome;
	walk_free(&walk);
	return result;
}

TEST(hops_in_one_direction)
{
	struct network network;

	network_generate(&network, "grid", 1, U16_MAX + 2, 1);
	network.options.direct = DIRECT_NONE;
	network.options.spares = 0;
	network.options.repairs = false;
	network_compile(&network);
	EXPECT_EQ(OUTCOME_DELIVERED, along_line(&network, U16_MAX));
	EXPECT_EQ(OUTCOME_DROPPED, along_line(&network, U16_MAX + 1));
	network_free(&network);
}

/* The bytes in the header of a route of @words words, or 0 if links of @mtu do not allow it. */
static unsigned int header_of(unsigned int words, unsigned int mtu)
{
	static const u8 steps[FTR_LEG_STEPS];
	struct ftr_chain chain = { .leg_count = (words - FTR_FIRST_LEG) / FTR_LEG_STEPS };
	struct ftr_header *header;
	unsigned int len;

	chain.legs = xcalloc(chain.leg_count, sizeof(*chain.legs));
	chain.legs[0].to.steps = (struct ftr_bytes){
		steps, (words - FTR_FIRST_LEG) % FTR_LEG_STEPS
	};
	len = ftr_route_len(&chain, 0, ftr_header_limit(mtu));
	if (len) {
		header = xcalloc(1, len);
		ftr_route_write(header, len, &chain, 0);
		len = ftr_header_len(header);
		free(header);
	}
	free(chain.legs);
	return len;
}

/* Each option of 127 words has two bytes of its own, and 42 come before the first. */
TEST(bytes_in_a_header)
{
	EXPECT_EQ(2088U, header_of(1015, FTR_MAX_MTU));
	EXPECT_EQ(0U, header_of(1016, FTR_MAX_MTU));
	EXPECT_EQ(FTR_MIN_MTU - 72, header_of(578, FTR_MIN_MTU));
	EXPECT_EQ(0U, header_of(579, FTR_MIN_MTU));
}

/* The source does not know the packet again, and so learns nothing from it. */
static bool change_serial(void *context, u32 node, struct ftr_header *header, unsigned int len)
{
	header->serial = cpu_to_be16(7);
	return true;
}

TEST(sendings_of_one_packet)
{
	struct network network;
	struct journey journey;
	struct link_set dead;

	bundle(&network, 2, 2, &dead);
	sim_tap(network.sim, change_serial, NULL);
	ASSERT_EQ(0, sim_run(network.sim, 0, 1, &dead, false, &journey));
	EXPECT_EQ(OUTCOME_UNDECIDED, journey.first.outcome);
	EXPECT_EQ(FTR_MAX_ATTEMPTS, (int)journey.first.attempt_count);
	journey_free(&journey);
	network_free(&network);
	free(dead.links);
}

/* The first pieces of @count labels of @total bytes, each of another link. */
static const struct ftr_source *flood(struct network *network, u32 count, u32 total)
{
	struct ftr_source *source = sim_source(network->sim);
	u8 packet[96 + sizeof(struct ftr_report) + FTR_REPORT_GRAIN] = {};
	struct ftr_header *header = (struct ftr_header *)packet;
	u32 peer;

	*header = (struct ftr_header){ .extent = 6, .kind = FTR_REPORT, .siblings = 2 };
	memcpy(header->destination, &network->graph.nodes[1].address6, sizeof(header->destination));
	((struct ftr_report *)ftr_payload(header))->total = cpu_to_be32(total);
	for (u32 link = 0; link < count; link++) {
		header->link = cpu_to_be32(link);
		header->checksum = ftr_report_checksum(header, sizeof(packet));
		ftr_source_receive(source, header, sizeof(packet), 0, &peer);
	}
	return source;
}

TEST(what_reports_can_make_a_source_keep)
{
	const struct ftr_source *source;
	struct network network;
	struct link_set dead;
	u32 longest;

	bundle(&network, 2000, 0, &dead);
	longest = net_summary(network.net)->params.cut_bytes;
	ASSERT_LT(FTR_MAX_LEARNED_BYTES / FTR_MAX_LEARNED, longest);
	ASSERT_EQ(0, sim_start(network.sim, 0, 1, &dead, false));
	source = flood(&network, FTR_MAX_LEARNED + 1, FTR_REPORT_GRAIN);
	EXPECT_EQ(FTR_MAX_LEARNED, (int)ftr_source_faults(source, NULL, 0));

	ASSERT_EQ(0, sim_start(network.sim, 0, 1, &dead, false));
	source = flood(&network, FTR_MAX_LEARNED, longest);
	EXPECT_GE(FTR_MAX_LEARNED_BYTES, source->learned_bytes);
	EXPECT_LT(FTR_MAX_LEARNED_BYTES - longest, source->learned_bytes);
	ASSERT_EQ(0, sim_wait(network.sim, 5000));
	EXPECT_EQ(0UL, source->learned_bytes);
	network_free(&network);
}

/* A node with no port, and one tree whose cuts, none over @longest, come to about @cut_bytes. */
static void make_table(struct buffer *table, size_t cut_bytes, size_t longest)
{
	const struct ftr_params params = {
		.version = 1, .nodes = 1, .siblings = 1, .mtu = FTR_MIN_MTU,
		.cut_bytes = FTR_MAX_CUT_BYTES,
	};
	u8 *zeroes = xcalloc(1, longest);
	struct buffer cuts = {};

	for (size_t part; cut_bytes; cut_bytes -= part) {
		part = min_t(size_t, cut_bytes, longest);
		put_varint(&cuts, 0);
		put_blob(&cuts, zeroes, part);
	}
	table->len = 0;
	put_params(table, &params);
	put_bytes(table, zeroes, 1 + 16 + 4);
	put_text(table, "a");
	put_bytes(table, "\0\1\0\1\0\0\0\0\0", 9);
	put_blob(table, cuts.data, cuts.len);
	buffer_free(&cuts);
	free(zeroes);
}

static const char *table_problem(const struct buffer *table)
{
	size_t size;

	return ftr_table_measure((struct ftr_bytes){ table->data, table->len }, &size) ?: "none";
}

TEST(bytes_in_a_table_and_in_a_cut)
{
	size_t near = FTR_MAX_TABLE_BYTES - 1000;
	struct buffer table = {};

	make_table(&table, FTR_MAX_CUT_BYTES + 1, FTR_MAX_CUT_BYTES + 1);
	EXPECT_STREQ("a link label in the table is damaged", table_problem(&table));
	make_table(&table, near, FTR_MAX_CUT_BYTES);
	near += FTR_MAX_TABLE_BYTES - table.len;
	make_table(&table, near, FTR_MAX_CUT_BYTES);
	ASSERT_EQ(FTR_MAX_TABLE_BYTES, table.len);
	EXPECT_STREQ("none", table_problem(&table));
	make_table(&table, near + 1, FTR_MAX_CUT_BYTES);
	EXPECT_STREQ("the table is too large", table_problem(&table));
	buffer_free(&table);
}

/* At the limit the bytes are parsed, and refused for their content. Past it they are not read. */
TEST(bytes_in_a_directory)
{
	u8 *bytes = xcalloc(1, FTR_MAX_DIRECTORY_BYTES + 1);
	size_t size;

	memcpy(bytes, FTR_DIRECTORY_MAGIC "\1", FTR_MAGIC_BYTES + 1);
	EXPECT_STREQ("the directory's length is wrong",
		     ftr_directory_measure((struct ftr_bytes){ bytes, FTR_MAX_DIRECTORY_BYTES },
					   &size));
	EXPECT_STREQ("the directory is too large",
		     ftr_directory_measure((struct ftr_bytes){ bytes, FTR_MAX_DIRECTORY_BYTES + 1 },
					   &size));
	free(bytes);
}

TEST_HARNESS_MAIN
