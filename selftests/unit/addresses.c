// SPDX-License-Identifier: GPL-2.0-only
/* The addresses that nodes are assigned, and those that they are given. */
#include <sys/mman.h>

#include "base/memory.h"
#include "graph/build.h"
#include "graph/prefix.h"
#include "support/reading.h"

#include "kselftest_harness.h"

static const char *address_of(const struct graph *graph, const char *name, u8 family)
{
	static char texts[2][PREFIX_TEXT_BYTES];
	static unsigned int turn;
	struct prefix address;

	for (u32 node = 0; node < graph->node_count; node++)
		if (!strcmp(graph->nodes[node].name, name) &&
		    node_address(&graph->nodes[node], family, &address))
			return prefix_print(&address, texts[turn++ % 2]);
	return "none";
}

static int read_text(const char *text, struct read_options options, struct graph *graph)
{
	return read_memory("t", text, strlen(text), &options, graph);
}

/* Networks in the field have these addresses: no release may compute others. */
TEST(an_address_follows_from_the_name_alone)
{
	struct graph graph;

	for (int larger = 0; larger < 2; larger++) {
		ASSERT_EQ(0, read_text(larger ? "x y\ny Lisbon" : "Lisbon b",
				       (struct read_options){}, &graph));
		EXPECT_STREQ("fd66:7472:6f75:0:80a7:a653:3171:1956/128",
			     address_of(&graph, "Lisbon", AF_INET6));
		EXPECT_STREQ("100.67.220.204/32", address_of(&graph, "Lisbon", AF_INET));
		graph_free(&graph);
	}
}

TEST(a_full_pool_is_used_up_in_any_order_but_for_its_ends)
{
	const struct read_options small = { .pool4 = "10.0.0.8/29" };
	struct graph graph, reversed;
	unsigned int used = 0;

	ASSERT_EQ(0, read_text("a b\nc d\ne f", small, &graph));
	ASSERT_EQ(0, read_text("f e\nd c\nb a", small, &reversed));
	for (u32 node = 0; node < graph.node_count; node++) {
		const char *name = graph.nodes[node].name;

		used |= 1U << (ntohl(graph.nodes[node].address4.s_addr) - 0x0a000008);
		EXPECT_STREQ(address_of(&graph, name, AF_INET),
			     address_of(&reversed, name, AF_INET));
	}
	EXPECT_EQ(0x7eU, used);
	graph_free(&graph);
	graph_free(&reversed);
	EXPECT_READINGS({ "a b\nc d\ne f\nf g", "!too small for 7 nodes; widen --pool4",
			  .options = small });
}

TEST(the_previous_graph_pins_addresses_against_newcomers)
{
	struct graph old = {}, new;

	prefix_parse("10.0.0.0/26", &old.pool4);
	for (u32 node = 0; node < 30; node++)
		graph_add_node(&old, NULL);
	ASSERT_EQ(0, graph_finish(&old, NULL));
	new = (struct graph){};
	for (u32 node = 0; node < 62; node++)
		graph_add_node(&new, NULL);
	ASSERT_EQ(0, graph_finish(&new, &old));
	for (u32 node = 0; node < old.node_count; node++)
		EXPECT_EQ(old.nodes[node].address4.s_addr, new.nodes[node].address4.s_addr);
	EXPECT_EQ(0, memcmp(&old.pool4, &new.pool4, sizeof(old.pool4)));
	graph_free(&old);
	graph_free(&new);
}

TEST(a_given_address_or_a_new_pool_overrides_the_previous)
{
	struct graph old, new;

	ASSERT_EQ(0, read_text("graph { a [address4=\"10.0.0.1\" address6=\"fd01::1\"] b }",
			       (struct read_options){}, &old));
	ASSERT_EQ(0,
		  read_text("graph { a b [address4=\"10.0.0.1\"] }",
			    (struct read_options){ .previous = &old, .pool6 = "fd02::/64" }, &new));
	EXPECT_STREQ("10.0.0.1/32", address_of(&new, "b", AF_INET));
	EXPECT_EQ(0, strncmp("100.", address_of(&new, "a", AF_INET), 4));
	EXPECT_STREQ("fd01::1/128", address_of(&new, "a", AF_INET6));
	EXPECT_EQ(0, strncmp("fd02::", address_of(&new, "b", AF_INET6), 6));
	graph_free(&old);
	graph_free(&new);
}

TEST(every_format_with_attributes_can_give_them)
{
	static const char *const texts[] = {
		"graph [ node [ id a address4 \"10.0.0.1\" prefixes \"::/0\" prefixes \"10.1.0.0/16\" ] ]",
		"<graphml><graph><node id='a'><data key='address4'>10.0.0.1</data>"
		"<data key='prefixes'>::/0 10.1.0.0/16</data></node></graph></graphml>",
		"graph { a [address4=\"10.0.0.1/32\" prefixes=\"::/0, 10.1.0.0/16\"] }",
		"{\"links\": [], \"nodes\": [{\"id\": \"a\", \"address4\": \"10.0.0.1\","
		"\"prefixes\": [\"::/0\", \"10.1.0.0/16\"]}]}",
		"topology:\n nodes:\n  a:\n   labels: {address4: 10.0.0.1}\n"
		"   vars: {prefixes: ['::/0', 10.1.0.0/16]}\n",
	};
	char text[PREFIX_TEXT_BYTES];
	struct graph graph;

	for (size_t i = 0; i < ARRAY_SIZE(texts); i++) {
		ASSERT_EQ(0, read_text(texts[i], (struct read_options){}, &graph));
		EXPECT_STREQ("10.0.0.1/32", address_of(&graph, "a", AF_INET));
		ASSERT_EQ(2U, graph.nodes[0].prefix_count);
		EXPECT_STREQ("::/0", prefix_print(&graph.nodes[0].prefixes[0], text));
		EXPECT_STREQ("10.1.0.0/16", prefix_print(&graph.nodes[0].prefixes[1], text));
		graph_free(&graph);
	}
}

#define GIVING(pair) "graph [ node [ id a address4 \"10.0.0.1\" ]\nnode [ id b " pair " ] ]"

TEST(unusable_ones_are_refused)
{
	EXPECT_READINGS(
		{ GIVING("address4 \"10.0.0.1\""), "2!10.0.0.1 is given twice" },
		{ GIVING("prefixes \"10.0.0.1/32\""), "2!given twice" },
		{ GIVING("prefixes \"10.2.0.1/24\""),
		  "2!host bits set; its network is 10.2.0.0/24" },
		{ GIVING("prefixes \"10.2.0.0/33\""), "2!from 0 to 32" },
		{ GIVING("address4 \"10.2.0.0/24\""), "2!is a prefix" },
		{ GIVING("address4 \"fd00::1\""), "2!not an IPv4 address" },
		{ GIVING("address4 \"224.0.0.5\""), "2!multicast" },
		{ GIVING("address4 \"0.0.0.0\""), "2!unspecified" },
		{ GIVING("address6 \"fe80::1\""), "2!link-local" },
		{ GIVING("address6 \"fd00::1 fd00::2\""), "2!second IPv6 address" },
		{ GIVING("address6 \"host\""), "2!not an IPv4 or IPv6 address" },
		{ "a b", "!not an IPv6 prefix", .options.pool6 = "10.0.0.0/8" },
		{ "a b", "!loopback", .options.pool4 = "127.0.0.0/8" });
}

static int read_with_file(const char *addresses, struct graph *graph)
{
	int fd = memfd_create("addresses", 0), status;
	char *path = xasprintf("/dev/fd/%d", fd);

	dprintf(fd, "%s", addresses);
	status = read_text("\"New York\" b", (struct read_options){ .addresses = path }, graph);
	free(path);
	close(fd);
	return status;
}

TEST(an_address_file)
{
	static const char *const refusals[][2] = {
		{ "b 10.0.0.1\n\"New York\" 10.0.0.1\n", ":2: 10.0.0.1 is given twice" },
		{ "\nNew York 10.0.0.1\n", ":2: the topology has no node 'New'" },
		{ "b 10.0.0.0/8\nb 10.0.0.0/8\n", ":2: 10.0.0.0/8 is given twice to this node" },
		{ "b 10.0.0.1/32\n\"New York\" 10.0.0.1\n", ":2: 10.0.0.1 is given twice" },
		{ "b ::/0 preference\n", ":1: no value follows 'preference'" },
		{ "b ::/0 preference high\n", ":1: a preference" },
		{ "b ::/0 preference 65536\n", "from 0 to 65535" },
		{ "b ::/0 dev a 0.0.0.0/0 dev b\n", ":1: 'dev' applies to the whole line" },
		{ "b ::/0 dev 0.0.0.0/0\n", ":1: '0.0.0.0/0' cannot be the name of an interface" },
		{ "b 10.0.0.1 preference 5\n", ":1: a preference or dev needs a prefix" },
		{ "b\n", ":1: no address or prefix follows 'b'" },
	};
	struct graph graph;

	ASSERT_EQ(0,
		  read_with_file("# x\r\n\"New York\" fd00::1, 10.0.0.2/32 10.0.0.1\r\n", &graph));
	EXPECT_STREQ("fd00::1/128", address_of(&graph, "New York", AF_INET6));
	EXPECT_STREQ("10.0.0.1/32", address_of(&graph, "New York", AF_INET));
	EXPECT_EQ(1U, graph.nodes[0].prefix_count);
	graph_free(&graph);
	ASSERT_EQ(0, read_with_file("IPv4;Name;Note\n10.0.0.1;New York;spare\n", &graph));
	EXPECT_STREQ("10.0.0.1/32", address_of(&graph, "New York", AF_INET));
	graph_free(&graph);
	for (size_t i = 0; i < ARRAY_SIZE(refusals); i++) {
		EXPECT_EQ(STATUS_INPUT, read_with_file(refusals[i][0], &graph));
		EXPECT_NE(NULL, strstr(error_message(), refusals[i][1]));
	}
}

TEST(a_prefix_with_several_owners_however_it_is_typed)
{
	static const char *const files[] = {
		"b 10.0.0.0/8\nb ::/0 preference 200 dev up.7\n\"New York\" ::/0\n",
		"b Preference=200 dev = up.7 ::/0\r\n\"New York\" ::/0\r\nb 10.0.0.0/8",
		"name,prefix,preference,dev,stage\nb,::/0,200,up.7,dev\nNew York,::/0,,,dev\n"
		"b,10.0.0.0/8,,,dev\n",
		"name prefix\nb ::/0 dev up.7 preference 200\n\"New York\" ::/0\nb 10.0.0.0/8\n",
	};
	struct graph graph;

	for (size_t i = 0; i < ARRAY_SIZE(files); i++) {
		ASSERT_EQ(0, read_with_file(files[i], &graph));
		EXPECT_EQ(1U, graph.shared_count);
		EXPECT_EQ(1U, graph.nodes[1].prefix_count);
		ASSERT_EQ(1U, graph.nodes[0].share_count);
		ASSERT_EQ(1U, graph.nodes[1].share_count);
		EXPECT_EQ(100, graph.nodes[0].shares[0].preference);
		EXPECT_EQ(200, graph.nodes[1].shares[0].preference);
		EXPECT_STREQ("", graph.nodes[0].shares[0].interface);
		EXPECT_STREQ("up.7", graph.nodes[1].shares[0].interface);
		graph_free(&graph);
	}
}

TEST_HARNESS_MAIN
