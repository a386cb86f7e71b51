// SPDX-License-Identifier: GPL-2.0-only
/* The formats that declare nodes and links: GML, GraphML, DOT, JSON and containerlab's. */
#include "support/reading.h"

#include "kselftest_harness.h"

#define GML(rest) "graph [\nnode [ id 1 label \"a\" ]\nnode [ id 2 label \"b\" ]\n" rest "\n]\n"
#define EDGE(attributes) "edge [ source 1 target 2 " attributes " ] "
#define BACK "edge [ source 2 target 1 ] "

TEST(gml)
{
	EXPECT_READINGS(
		{ GML(EDGE("") BACK), "a~b, b~a" },
		{ GML(EDGE("") BACK "directed 1"), "a~b" },
		{ "Creator \"x [\"\n# y\ngraph[edge[source 01 target x]node[id 1]node[id \"x\"]]",
		  "1~x" },
		{ "graph [ node [ id 1 ] node [ id +2 ] edge [ source 1 target 2 weight +2 ] ]",
		  "1~2=2" },
		{ "Creator \"yFiles\"" GML("directed 1 " EDGE("graphics [ ]") BACK), "a~b, b~a" },
		{ GML(EDGE("metric 4 Cost 3 graphics [ weight 9 ]")), "a~b=3" },
		{ GML(EDGE("weight 4 km \"2,5\"")), "a~b=2.5", .options.weight = "km" },
		{ GML(EDGE("delay 4")), "!did you mean 'delay'", .options.weight = "dealy" },
		{ GML(EDGE("source_interface \"e1\"")), "a:e1~b" },
		{ GML("edge [ source 1 target 2\nweight -1 ]"), "5!'-1'" },
		{ GML(EDGE("weight 1 weight 2")), "4!two values" },
		{ GML("edge [ source 1 target 3 ]"), "4!'3', which is not a node" },
		{ GML("edge [ source 1 ]"), "4!no target" },
		{ GML("node [ id 1 ]"), "4!declared twice, first on line 2" },
		{ GML("node [ id 3\nnode [ id 4 ]"), "5!not directly in the graph" },
		{ GML("]\n" EDGE("")), "5!not directly in the graph" },
		{ GML("") GML(""), "6!second graph" },
		{ "graph [\nnode [ id 1 ]\n", "1!cut short" },
		{ "graph [\nnode [ id 1 label \"a ]\n]", "2!string is not closed" });
}

TEST(names)
{
	EXPECT_READINGS(
		{ "graph [ node [ id 1 name n label l ] node [ id 2 label \"\" name m ] ]",
		  "; l, m" },
		{ "graph [ node [ id 1 label \" R&amp;D &T &#252;&#xFC;&uuml;&yuml; &#0; \" ] ]",
		  "; R&D &T üüüÿ &#0;" },
		{ GML("node [ id 3 label \"a\" ] node [ id 4 label \"a-1\" ]"),
		  "; a-1-2, b, a-3, a-1",
		  "2 nodes share labels" },
		{ GML("node [ id 3 label \"x&#27;y\" ]"), "4!control character" },
		{ "Z\u00fcrich,a\nZu\u0308rich,New\u00a0York\nNew York\u200b,a\n",
		  "Zürich~a, Zürich~New York, New York~a" });
}

#define PLACED(a, b) "graph [ node [ id 1 " a " ]\nnode [ id 2 " b " ] " EDGE("") "]"

TEST(coordinates)
{
	EXPECT_READINGS(
		{ PLACED("Longitude 0 Latitude 0", "lon 0 lat 90"),
		  "1~2=10008; 1(0E,0N), 2(0E,90N)",
		  .options.weight = "distance" },
		{ PLACED("lon 179.5 lat 0", "lon -179.5 lat 0"),
		  "1~2=111.19; 1(179.5E,0N), 2(-179.5E,0N)", .options.weight = "distance" },
		{ PLACED("pos 0 pos 1", "x 3 y 5"), "1~2=5; 1(0,1), 2(3,5)",
		  .options.weight = "distance" },
		{ PLACED("x 1 y 1", "x 1 y 1"), "1~2; 1(1,1), 2(1,1)",
		  .options.weight = "distance" },
		{ PLACED("x 1 y 1", ""), "2!'2' has none", .options.weight = "distance" },
		{ GML(EDGE("distance 7")), "a~b=7", .options.weight = "distance" },
		{ PLACED("x 1 y 2", ""), "1~2; 1(1E,2N)", .options.coordinates = "degrees" },
		{ PLACED("graphics [ x 1 y 2 ]", ""), "1~2; 1(1,-2)" },
		{ PLACED("lon 1 lat 2", "lon 1 lat 200"), "1~2; 1(1,2), 2(1,200)",
		  "not on the globe" },
		{ PLACED("lon \"?\" lat 2", ""), "1~2", "ignored 1 coordinate" });
}

#define KEYS "<key id='w' for='edge' attr.name='weight'><default>4</default></key>" \
	"<key id='l' for='node' attr.name='label'/>"
#define GRAPHML(kind, rest) "<graphml>" KEYS "<graph edgedefault='" kind "'>\n" \
	"<node id='1'><data key='l'>\n a\n</data></node><node id='b'/>" rest "</graph></graphml>"
#define BOTH_WAYS "<edge source='1' target='b'/><edge source='b' target='1'/>"

TEST(graphml)
{
	EXPECT_READINGS(
		{ "\n<?xml version='1.0'?>" GRAPHML("undirected", BOTH_WAYS), "a~b=4, b~a=4" },
		{ GRAPHML("directed", BOTH_WAYS), "a~b=4" },
		{ GRAPHML("directed",
		  "<edge source='1' target='b' directed='false' sourceport='e1'>"
			  "<data key='w'>2</data></edge><edge source='b' target='1'/>"),
		  "a:e1~b=2, b~a=4" },
		{ GRAPHML("", "<node id='y'><data key='g'><y:ShapeNode><y:Geometry x='1' y='2'/>"
			  "<y:NodeLabel>R&amp;D<y:LabelModel/></y:NodeLabel></y:ShapeNode></data></node>"),
		  "; a, b, R&D(1,-2)" },
		{ GRAPHML("",
		  "<node id='g'><data key='l'>G</data><graph><node id='i'/></graph></node>"),
		  "; a, b, i, G" },
		{ "<graphml><key id='x'><default>7</default></key><key id='y'/><graph><node id='g'>"
		  "<data key='y'>1</data><graph><node id='i'><data key='x'>2</data>"
		  "<data key='y'>3</data></node></graph></node></graph></graphml>",
		  "; i(2,3), g(7,1)" },
		{ GRAPHML("", "\n<edge source='1' target='c'/>"), "5!not a node" },
		{ "<graphml><key id='k' for='node' attr.name='name'/><key id='k' for='edge' "
		  "attr.name='cost'/><graph><node id='1'><data key='k'>a</data></node><node id='b'/>"
		  "<edge source='1' target='b'><data key='k'>2</data></edge></graph></graphml>",
		  "a~b=2" },
		{ "<graphml><graph><node id='1'><data key='k'>a</data></node></graph>"
		  "<key id='k' attr.name='name'/></graphml>", "; a" },
		{ "<graphml><graph><node id='1'><data key='k'>a</data></node>"
		  "<key id='k' attr.name='name'/></graph></graphml>", "; a" },
		{ GRAPHML("directed", "<edge source='1' target='b'/><edge source='b' target='1'>"
			  "<data key='g'><y:Line><y:Arrows source='none' target='none'/></y:Line>"
			  "</data></edge>"), "a~b=4, b~a=4" },
		{ GRAPHML("", "<hyperedge/>"), "4!<hyperedge> cannot be read" },
		{ GRAPHML("", "</graph><graph>"), "4!second graph" },
		{ "<graphml><graph>\n<node id='a'/>", "2!cut short" },
		{ "<?xml version='1.0'?><gexf/>", "1!not GraphML" },
		{ "<!DOCTYPE g [<!ENTITY e 'x'>]>" GRAPHML("", "<node id='&e;'/>"), "; a, b, x" },
		{ "<!DOCTYPE g [<!ENTITY e SYSTEM 'absent'>]>" GRAPHML("", ""), "1!external" },
		{ "<!DOCTYPE g [<!ENTITY e 'x'><!ENTITY f '&e;&e;'>]>" GRAPHML("", ""),
		  "1!of others" },
		{ "<!DOCTYPE g SYSTEM 'absent'>" GRAPHML("", "&e;"), "4!not defined" });
}

TEST(dot)
{
	EXPECT_READINGS(
		{ "/* x */ graph \"a b\" { b -- a -- c; a -- b; d }", "b~a, a~c, a~b; d" },
		{ "strict graph { a -- b; b -- a }", "a~b" },
		{ "digraph { edge [cost=2] a -> {b c}; b -> a }", "a~b=2, a~c=2" },
		{ "graph { a:eth1 -- b:\"1/2\":n; a:s -- b }", "a:eth1~b:1/2, a~b" },
		{ "digraph { a:x -> b:y; b:z -> a:v; b:y -> a:x }", "a:x~b:y, b:z~a:v" },
		{ "digraph { a -> b; b:y -> a:x }", "a:x~b:y" },
		{ "graph { a [label=\"\\N\\nR&amp;D\" pos=\"1,2!\"] b [label=<<b>x</b>>] }",
		  "; a R&D(1,2), b" },
		{ "graph { \"a-1\" -- -1 }", "a-1~-1" },
		{ "graph {\na -- b\nc -- c\nc -- d }", "a~b, c~d", "t:3: skipped 1 self loop" },
		{ "graph {\na -- b [weight=2]\nb -- c [weight=0]\n}", "a~b=2, b~c",
		  "t:3: no weight" },
		{ "graph {\na -- b\nb -- c [cost=0]\n}", "3!'0'" },
		{ "graph {\nspine -- leaf-1\n}", "2!splits leaf-1 in two" },
		{ "graph { a }\ngraph { b }", "2!second graph" },
		{ "graph {\na -> b }", "2!syntax error" },
		{ "graph {\na -- b\n", "2!cut short" },
		{ "graph { a -- 1b }", "1!splits" },
		{ "graph a {}\n", "!no nodes" },
		{ "graph a {}\na b {}\n", "graph~a, a~b" });
}

#define NODES "\"nodes\": [{\"id\": 1, \"name\": \"a\"}, {\"id\": \"b\"}]"
#define LINK(rest) "{\"source\": 1, \"target\": \"b\"" rest "}"

TEST(json)
{
	EXPECT_READINGS(
		{ "{" NODES ", \"links\": [" LINK("") ", " LINK("") "]}", "a~b, a~b" },
		{ "// x\n{\"edges\": [[\"b\", 1.0, 2], " LINK(", \"weight\": 2, \"x\": NaN") "], "
		  NODES ", \"directed\": true}", "b~a=2" },
		{ "{\"nodes\": [{\"name\": \"a\"}, {\"name\": \"b\", \"pos\": [1, 2.5]}],"
		  "\"links\": [{\"source\": 1, \"target\": 0, \"data\": {\"cost\": 3}}]}",
		  "b~a=3; b(1,2.5)" },
		{ "[{\"from\": \"a\", \"to\": [0, 1]}]", "a~[0,1]" },
		{ "{" NODES ",\n\"links\": [\n" LINK(", \"weight\": NaN") "]}", "3!'NaN'" },
		{ "{" NODES ", \"links\": [" LINK(", \"weight\": true") "]}", "1!'true'" },
		{ "{" NODES ",\n\"links\": [{\"source\": 1, \"target\": 0}]}", "2!not a node" },
		{ "{" NODES ", \"links\": [{\"source\": 1}]}", "1!no target" },
		{ "{" NODES ", \"links\": [],\n\"edges\": []}", "2!second list of links" },
		{ "{" NODES ", \"adjacency\": []}", "!no \"links\" or \"edges\"" },
		{ "{" NODES ", \"links\": []}\n{}", "2!a file holds one" },
		{ "{" NODES ", \"links\": [\n" LINK(""), "2!cut short" },
		{ "{" NODES ", \"links\": [{\n\"source\": 1,\n\"source\": 1}]}", "3!duplicate" });
}

#define LAB(links) "name: x\ntopology:\n  nodes:\n    a:\n    b: {kind: linux}\n  links:\n" links

TEST(containerlab)
{
	EXPECT_READINGS(
		{ LAB("  - endpoints: [a:e1-1, 'b:Gi0/1']\n  - endpoints: [b:e2, a:e2]\n"),
		  "a:e1-1~b:Gi0/1, b:e2~a:e2" },
		{ LAB("  - endpoints: [{node: a, interface: e1}, {node: b}]\n"
		      "    vars: {cost: 3}\n"),
		  "a:e1~b=3" },
		{ LAB("  - endpoints: [a:e1, host:x]\n  - {type: dummy, endpoint: {node: b}}\n"),
		  "; a, b",
		  "t:7: skipped 2 links" },
		{ "topology:\n  nodes: {host: , a: }\n  links: [endpoints: [a:e1, host:e1]]\n",
		  "a:e1~host:e1" },
		{ "x: &x {labels: {graph-posX: 1, graph-posY: 2, name: n}}\ntopology:\n"
		  "  nodes: {<<: {a: *x, b: *x}, b: {}}\n", "; b, a(1,-2)" },
		{ LAB("  - endpoints:\n    - host:e1\n    - c:e1\n"),
		  "9!'c', which is not a node" },
		{ LAB("  - endpoints: [a:e1]\n"), "7!two endpoints" },
		{ LAB("  - endpoints: [a:e1, b:e1, a:e2]\n"), "7!a third" },
		{ LAB("  links:\n"), "7!'links' is given twice" },
		{ LAB("links:\n  - endpoints: [a:e1, b:e1]\n"), "8!outside 'topology'" },
		{ LAB("---\nname: y\n"), "8!second document" },
		{ LAB("  - endpoints: [a:e1,"), "8!malformed YAML" },
		{ "topology:\n\tnodes:\n", "2!not tabs" },
		{ LAB("{{- if .x }}\n  - endpoints: [a:e1, b:e1]\n"), "8!template" },
		{ LAB("  - endpoints: [a:e1, b:e1]\n    mtu: 9000\n"), "a:e1~b:e1",
		  "t:8: ignored the mtu" },
		{ "topology:\n  nodes: {a: , br: {kind: bridge}, b: , c: ,"
		  " ovs: {kind: ovs-bridge}}\n  links:\n  - endpoints: [a:e1, br:1]\n  - endpoints: [br:2, b:e1]\n"
		  "  - endpoints: [c:e1, ovs:1]\n  - endpoints: [br:3, ovs:2]\n",
		  "a:e1~b:e1, a:e1~c:e1, b:e1~c:e1", "the bridge 'br'" },
		{ "name: a\n", "!no topology.nodes", .name = "t.YML.gz" });
}

TEST_HARNESS_MAIN
