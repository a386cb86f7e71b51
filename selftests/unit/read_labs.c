// SPDX-License-Identifier: GPL-2.0-only
/* The formats of lab tools and of research data: netlab, Kathará, GNS3, SNDlib and REPETITA. */
#include "support/reading.h"

#include "kselftest_harness.h"

#define LAB(links) "nodes: [a, b, c]\nlinks:\n" links

TEST(netlab_links)
{
	EXPECT_READINGS(
		{ LAB("- a-b\n- [b, c]\n- c:\n  a:\n- a\n- b - a\n"), "a~b, b~c, c~a, b~a" },
		{ LAB("- a-b-c\n"), "a~b, a~c, b~c" },
		{ LAB("- interfaces: [a, {node: b, ifname: e7}]\n  ospf.cost: 3\n"),
		  "a~b:e7=3; c" },
		{ LAB("- {a: {ospf: {cost: 2}}, b: {ospf.cost: 5}, ospf.cost: 9}\n"), "a~b=5; c" },
		{ LAB("- {a: , b: , bandwidth: 64, tc: {delay: 5, loss: 1}}\n"),
		  "a~b 5ms 64kbit 1%; c" },
		{ LAB("- {a: , b: , bandwidth: 64, tc.rate: 32, tc.delay: 1s}\n"),
		  "a~b 1s 32kbit; c" },
		{ LAB("- {mtu: , a.ipv4: 1, b.ipv4: 2, b.ipv6: 2, prefix: {ipv4: x}}\n"),
		  "a~b; c" },
		{ LAB("- {group: g, isis.metric: 4, members: [a-b, b-c]}\n"), "a~b=4, b~c=4" },
		{ LAB("- lag.members: [a-b, a-b]\n- {a: , c: , disable: true}\n"), "a~b, a~b; c" },
		{ LAB("  core: [a-b]\n  edge: {one: b-c}\n"), "a~b, b~c" },
		{ "nodes: [a, b]\nvlans:\n  red: {links: [a-b]}\n  blue:\n", "a~b" },
		{ LAB("- a-b\n- a-d\n"), "4!'d', which is not a node" },
		{ LAB("- a:\n  d:\n"), "4!'d', which is not a node" },
		{ LAB("- {a: , d: {ipv4: 1}}\n"), "; a, b, c", "'d' is not a node" },
		{ LAB("- {source: a, target: b}\n"), "3!names no node" },
		{ LAB("- &l {members: [*l]}\n"), "3!nested deeper" });
}

TEST(netlab_nodes)
{
	EXPECT_READINGS(
		{ "nodes:\n  a: {device: frr}\n  b.id: 2\n  b.mtu: 9\nlinks: [a-b]\n", "a~b" },
		{ "nodes:\n- name: r-1\n- r-2\nlinks: [r-1-r-2]\n", "r-1~r-2" },
		{ "groups:\n  _auto_create: true\n  x: {members: [a, b]}\n  y: {members: [x]}\n"
		  "  x.module: [ospf]\nlinks: [a-b]\n", "a~b" },
		{ "nodes: {a: , b: , s: {role: bridge}}\nlinks: [a-s, b-s]\n", "a~b" },
		{ "nodes:\n  a: {clone.count: 3}\n", "2!cloned" },
		{ "nodes: [a]\nfabric.leafs: 2\n", "2!'fabric.leafs' is not read" },
		{ "lab: {title: x}\nnodes: []\n", "1!Cisco Modeling Labs" });
}

TEST(kathara)
{
	EXPECT_READINGS(
		{ "LAB_NAME=\"x y\"\n# z\na[0]=\"A\" # up\nb[image]=\"k/frr\"\n"
		  "b[1]='A/02:00:00:00:00:01'\n"
		  "c[0]=A\nc[1]=alone\nA[mem]=64m\n",
		  "a:eth0~b:eth1, a:eth0~c:eth0, b:eth1~c:eth0; A" },
		{ "a[0]=A\na[1]=A\nb[0]=A\n", "a:eth0~b:eth0, a:eth1~b:eth0" },
		{ "a[0]=A\na[0]=B\n", "2!given twice" },
		{ "a[0]=A\nb[0]=\n", "2!collision domain" },
		{ "a[0]=A\nb[0 A\n", "2!expected a line such as" });
}

#define NODE(id, rest) "{\"node_id\": \"" id "\", \"name\": \"" id "\"" rest "}"
#define TYPE(type) ", \"node_type\": \"" type "\""
#define END(id, port) "{\"node_id\": \"" id "\", \"port_number\": " #port \
	", \"label\": {\"text\": \"e" #port "\"}}"
#define LINK(a, b, rest) "{\"nodes\": [" a ", " b "]" rest "}"
#define PROJECT(nodes, links) "{\"topology\": {\"links\": [" links "], \"nodes\": [" \
	NODE("a", "") ", " NODE("b", "") ", " nodes "]}}"
#define PORT(port, vlan) "{\"port_number\": " #port ", \"type\": \"access\", \"vlan\": " #vlan "}"
#define STAR LINK(END("a", 0), END("s", 0), ", \"filters\": {\"delay\": [2, 0]}") ", " \
	LINK(END("s", 1), END("b", 0), ", \"filters\": {\"delay\": [3, 0]}")

TEST(gns3)
{
	EXPECT_READINGS(
		{ PROJECT(NODE("c", ", \"x\": 1, \"y\": 2"),
			  LINK(END("a", 0), END("b", 1), ", \"filters\": {\"packet_loss\": [5]}")),
		  "a:e0~b:e1 5%; c(1,-2)" },
		{ PROJECT(NODE("s", TYPE("ethernet_hub")), STAR), "a:e0~b:e0 5ms" },
		{ PROJECT(NODE("s", TYPE("ethernet_switch")
			       ", \"properties\": {\"ports_mapping\": ["
			       PORT(0, 1) ", " PORT(1, 2) "]}"), STAR), "; a, b" },
		{ PROJECT(NODE("s", TYPE("nat")), STAR), "; a, b", "skipped 2 links" },
		{ PROJECT(NODE("c", ""), STAR), "!'s', which is not a node" },
		{ PROJECT(NODE("c", ","), ""), "1!malformed JSON" },
		{ PROJECT("{\"id\": 1}", ""), "!GNS3 2.0" },
		{ "{\"topology\": {\n", "2!malformed JSON", .name = "t.gns3" });
}

#define NATIVE(links) "?SNDlib native format; type: network; version: 1.0\n# x (\n" \
	"NODES (\n a ( 1 2 )\n b\n)\nLINKS (\n" links
#define XML(links) "<network><networkStructure><nodes coordinatesType='geographical'>" \
	"<node id='a'><coordinates><x>1</x><y>2</y></coordinates></node><node id='b'/></nodes>\n" \
	"<links>" links "</links></networkStructure><demands><demand><source>b</source>" \
	"<target>a</target></demand></demands></network>"

TEST(sndlib)
{
	EXPECT_READINGS(
		{ NATIVE("L ( a b ) 40.00 0 3.00 0 ( 1 2 )\n)\nDEMANDS (\n D ( b a ) 1 2 3\n)\n"
			 "ADMISSIBLE_PATHS (\n D (\n P ( L )\n )\n)\n"), "a~b=3 40mbit; a(1E,2N)" },
		{ NATIVE("L (a b) 0 0 0.00 0 ()\nM (b a) 0 0 0 0 ()\n)\n"), "a~b; a(1E,2N)" },
		{ NATIVE("L ( a b ) 0 0 0 0 ( )\n"), "7!cut short" },
		{ NATIVE("L ( a b )\n)\n"), "8!expected" },
		{ NATIVE("L ( a c ) 0 0 0 0 ( )\n)\n"), "8!not a node" },
		{ XML("<link><source>a</source><target>b</target><routingCost>3</routingCost>"
		      "<preInstalledModule><capacity>40</capacity><cost>9</cost>"
		      "</preInstalledModule></link>"), "a~b=3 40mbit; a(1E,2N)" },
		{ XML("<link><source>a</source></link>"), "2!lacks an end" });
}

#define GRAPH(edges) "NODES 2\nlabel x y\na 1 2\nb 3 4\n\nEDGES 2\n" \
	"label src dest weight bw delay\ne 0 1 5 1000 250\n" edges

TEST(repetita)
{
	EXPECT_READINGS(
		{ GRAPH("f 1 0 5 1000 250\n"), "a~b=5 250us 1mbit; a(1,2), b(3,4)" },
		{ GRAPH("f 1 0 5 1000 250\n"), "a~b=5 250ms 1mbit; a(1,2), b(3,4)",
		  .options.delay = "delay:ms" },
		{ GRAPH(""), "6!promises 2 rows, but 1 follow" },
		{ GRAPH("f 1 2 5 1 1\n"), "9!from 0 to 1" },
		{ GRAPH("f 1 0 5\n"), "9!expected" },
		{ "NODES 1\nlabel x y\na 0 0\n", "!cut short" });
}

TEST_HARNESS_MAIN
