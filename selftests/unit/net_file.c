// SPDX-License-Identifier: GPL-2.0-only
/* What the compiler writes: the same every time, small at hubs, and never misread. */
#include "base/memory.h"
#include "netfile/format.h"
#include "support/networks.h"

#include "kselftest_harness.h"

TEST(any_number_of_threads_gives_the_same_bytes)
{
	struct network networks[3];

	for (u32 i = 0; i < ARRAY_SIZE(networks); i++) {
		network_generate(&networks[i], "power-law", 1100, 0, 20);
		networks[i].options.threads = 1 + 3 * i;
		network_compile(&networks[i]);
		ASSERT_EQ(networks[0].len, networks[i].len);
		EXPECT_EQ(0, memcmp(networks[0].bytes, networks[i].bytes, networks[0].len));
	}
	for (u32 i = 0; i < ARRAY_SIZE(networks); i++)
		network_free(&networks[i]);
}

static u64 largest_table_less_ports(const char *kind, u32 nodes)
{
	struct network network;
	u64 largest;

	network_generate(&network, kind, nodes, 0, 1);
	network.options.k = 2;
	network.options.direct = DIRECT_NONE;
	network.options.spares = 0;
	network.options.repairs = false;
	network_compile(&network);
	largest = net_summary(network.net)->treeside_bytes.max;
	network_free(&network);
	return largest;
}

/* At 50 times the degree a few numbers take a byte more, and that is all. */
TEST(a_hub_s_table_does_not_grow_with_its_degree)
{
	EXPECT_GE(largest_table_less_ports("star", 300) + 16,
		  largest_table_less_ports("star", 15000));
	EXPECT_GE(largest_table_less_ports("wheel", 300) + 64,
		  largest_table_less_ports("wheel", 15000));
}

/* Returns STATUS_INPUT if it is refused, 0 if it is all as in @good, and -1 for a wrong record. */
static int read_all(struct net *good, const char *bytes, size_t len)
{
	u8 *copy = xmemdup(bytes, len);
	struct net *net;
	int status = net_open_bytes("damaged", (struct ftr_bytes){ copy, len }, &net);

	for (int list = 0; list < NET_LISTS && !status; list++) {
		struct ftr_bytes right, found;

		for (u32 i = 0; !status && !net_record(good, list, i, &right); i++) {
			status = net_record(net, list, i, &found);
			if (!status && (found.len != right.len ||
					memcmp(found.data, right.data, right.len) != 0))
				status = -1;
		}
	}
	net_close(net);
	free(copy);
	return status;
}

TEST(a_flipped_bit_or_a_short_file_is_refused)
{
	struct random random = { 1 };
	struct network network;
	size_t len;

	network_generate(&network, "torus", 4, 4, 5);
	network_compile(&network);
	len = network.len;
	ASSERT_LT(2UL * NET_BLOCK, len);
	ASSERT_EQ(0, read_all(network.net, network.bytes, len));
	for (size_t i = 0; i < 1500; i++) {
		/* Every byte of the head and the tail, and a sample of the rest. */
		size_t at = i < 16 ? i : i < 400 ? len + 15 - i : random_below(&random, len);
		u8 *byte = (u8 *)&network.bytes[at], bit = 1 << random_below(&random, 8);
		char *damaged = xmemdup(network.bytes, len);

		damaged[at] = (char)(*byte ^ bit);
		EXPECT_EQ(STATUS_INPUT, read_all(network.net, damaged, len));
		EXPECT_EQ(STATUS_INPUT, read_all(network.net, network.bytes, at));
		free(damaged);
	}
	network_free(&network);
}

/* Only what is used is read, so damage elsewhere does not get in the way. */
TEST(a_table_is_read_without_the_others)
{
	struct ftr_table *table;
	struct network network;
	struct ftr_bytes last;
	struct net *net;

	network_generate(&network, "torus", 8, 8, 5);
	network_compile(&network);
	ASSERT_EQ(0, net_record(network.net, NET_TABLES, 40, &last));
	network.bytes[last.data - (u8 *)network.bytes] ^= 1;
	ASSERT_EQ(0, net_open_bytes("damaged", net_bytes(network.net), &net));
	EXPECT_EQ(STATUS_INPUT, net_table(net, 40, &table));
	EXPECT_EQ(0, net_table(net, 10, &table));
	free(table);
	net_close(net);
	network_free(&network);
}

TEST_HARNESS_MAIN
