// SPDX-License-Identifier: GPL-2.0-only
/* Edge lists, CSV and their kin, as people and programs really write them. */
#include "support/reading.h"

#include "kselftest_harness.h"

#define CITIES "New York~Boston=1.5, Boston~Albany=2"

TEST(edge_lists)
{
	EXPECT_READINGS(
		{ "a b\nb c\n", "a~b, b~c" },
		{ "a b\nc d\n", "a~b, c~d" },
		{ "a b 2\nb c 0.25", "a~b=2, b~c=0.25" },
		{ "  a \t b\t\t2\x20\n\n\x20\nb\tc 3\n", "a~b=2, b~c=3" },
		{ "# x\n% y\n// z\nr#1 r#2 5 # up\nr#2 r#3 6\t#down\n", "r#1~r#2=5, r#2~r#3=6" },
		{ "\"New York\" Boston 1.5\nBoston 'Albany' 2\n", CITIES },
		{ "\u201cNew York\u201d Boston 1,5\nBoston Albany 2\n", CITIES },
		{ "'s-Hertogenbosch O'Hare\n", "'s-Hertogenbosch~O'Hare" },
		{ "\"a \\\"b\\\"\" \"c \"\"d\"\"\"\n", "a \"b\"~c \"d\"" },
		{ "a b 2\nb c\n", "a~b=2, b~c", "t:2: no weight on 1 of 2" },
		{ "a a 0\na b\nc c\n", "a~b; c", "t:1: skipped 2 self loops" },
		{ "a b 1\nb\n", "2!expected two nodes" },
		{ "a b 1\n\"b c 1\n", "2!quote is not closed" },
		{ "New York Boston 1\n", "1!names with spaces in quotes" },
		{ "Boston Albany\nNew York Boston\nAlbany Troy\n", "2!in quotes",
		  .options.weight = "none" });
}

TEST(arcs_pair_off)
{
	EXPECT_READINGS(
		{ "a b 2\nb c 1\nb a 2\n", "a~b=2, b~c" },
		{ "a b\na b\n", "a~b, a~b" },
		{ "a b\nb a\na b\n", "a~b, a~b" },
		{ "b a 2\na b 3\n", "b~a=3", "t:2: the two directions of 1 link differ" },
		{ "a b 1\na b 5\nb a 5\nb a 1\n", "a~b, a~b=5" },
		{ "a b 1\na b 5\nb a 5\nb a 2\nc a\n", "a~b=2, a~b=5, c~a", "1 link differ" });
}

TEST(networkx_snap_rocketfuel_and_caida)
{
	const char *snap = "# Nodes: 3\n# FromNodeId\tToNodeId\tDelay\n1\t2\t4\n2\t3\t-1\n";

	EXPECT_READINGS(
		{ "a b {}\nb c {}\n", "a~b, b~c" },
		{ "a b {'kind': 'x, y: }', 'weight': 3}\nb c {'p': [1, {2: 3}], 'cost': 2.5}\n",
		  "a~b=3, b~c=2.5" },
		{ "a,b,{'weight': np.float64(3.0), 'km': 7}\n", "a~b=3" },
		{ "a b {'weight': 3, 'km': 7}\n", "a~b=7", .options.weight = "km" },
		{ "left right {'weight': 3}\n", "left~right=3" },
		{ "(0, 0) (0, 1) {}\n", "(0, 0)~(0, 1)" },
		{ "a b {'weight': 3}\nb c {'weight': 3", "2!cut short" },
		{ snap, "4!--weight none" },
		{ snap, "1~2 4ms, 2~3", "t:4: ignored the delay", .options.weight = "none" },
		{ snap, "4!'-1'", .options.weight = "delay" },
		{ "Ys,+Fr1 Os,+No2 2.5\nOs,+No2 Ys,+Fr1 2.5\n", "Ys,+Fr1~Os,+No2=2.5" },
		{ "1|2|-1\n2|3|0|bgp\n", "1~2, 2~3" },
		{ "1 2 -1\n", "1~2", .options.format = "caida" },
		{ "a|b|1\nb|c|7\n", "a~b, b~c=7" });
}

TEST(separators_and_quotes)
{
	EXPECT_READINGS(
		{ "New York,Boston,1.5\nBoston,Albany,2\n", CITIES },
		{ "New York , Boston , 1.5,\nBoston,Albany,2,,\n,,\n", CITIES },
		{ "New York;Boston;1,5\n;;\nBoston;Albany;2 # spare\n", CITIES },
		{ "New York\tBoston\t1.5\nBoston\tAlbany\t2\n", CITIES },
		{ "\"New\n  York\",\"Boston\",\"1,5\"\nBoston,Albany,2\n", CITIES },
		{ "Site 1,Site 2\nSite 2,Rack #3\n", "Site 1~Site 2, Site 2~Rack #3" },
		{ "\"Portland, OR\",\"5\"\" rack\"\n", "Portland, OR~5\" rack" },
		{ "\"a\nb\",c,1\nc,d,x\n", "3!'x'" },
		{ "sep=;\na;b;2\n", "a~b=2" },
		{ "a,b\n#1,b\n\"#2\",b\n", "a~b, #2~b", "t:2: skipped this row as a comment" },
		{ "a,b\n#N/A,b\n", "2!no node in column 1" },
		{ "a:b:2\n", "a~b=2", .options.separator = ":" },
		{ "a b 2\n", "a~b=2", .name = "t.csv" },
		{ "New York\nLos Angeles\n", "1!expected two nodes", .name = "t.csv" },
		{ "a,b,1\nTotal,,1\n", "2!no node in column 2" },
		{ "a,b,1,5\nb,c,2,5\n", "1!1,5 may be one number or two" },
		{ "a,b,1,5\nb,c,2,5\n", "a~b, b~c=2", .options.weight = "3" },
		{ "a b 2 1700000000\n", "a~b=2", "ignored the fields after the third" },
		{ "a b 2\nb c 1 500\n", "2!--weight 3", .advised = "a~b=2, b~c" });
}

TEST(a_separator_in_doubt)
{
	const char *star = "# star\nhub a;1 2\nhub b;1 3\n";

	EXPECT_READINGS(
		{ star, "2!say --separator ';' or --separator space" },
		{ star, "hub~a;1=2, hub~b;1=3", .options.separator = "space" },
		{ star, "hub a~1 2, hub b~1 3", .options.separator = ";" },
		{ "a;x b\nb c;y\n", "1!--separator ';'" },
		{ "a|x b {'weight': 3}\n", "1!--separator '|'" },
		{ "1,1 1,2\n1,2 2,2\n", "1!--separator ','" },
		{ "a,x b\t3\n", "1!--separator tab" },
		{ "New York,Boston\nNew Haven,Boston\n", "1!--separator ','" },
		{ "New York,Boston\n", "New York~Boston", .name = "t.csv" },
		{ "from,to\nNew York,Boston\n", "New York~Boston" },
		{ "Site 1;Site 2\nSite 2;Site 3\n", "Site 1~Site 2, Site 2~Site 3" },
		{ "a, b, 2\nb, c, 3\n", "a~b=2, b~c=3" },
		{ "Boston,\"New York\"\n", "Boston~New York" },
		{ "a;x b;y\nb;y c;z\n", "a;x~b;y, b;y~c;z" });
}

TEST(spaces_that_win_in_doubt)
{
	const char *racks = "hub\tcore\nhub\tRack 1\n";

	EXPECT_READINGS(
		{ "New York,Boston,fibre\nNew York,Troy,copper\n", "1!--separator ','" },
		{ "New York;Boston;fibre\n", "New York~Boston", .options.separator = ";",
		  .options.weight = "none" },
		{ racks, "2!say --separator tab or --separator space" },
		{ racks, "hub~core, hub~Rack 1", .options.separator = "tab" },
		{ racks, "hub~core, hub~Rack 1", .name = "t.tsv" },
		{ "\thub\tRack 1\n", "1!--separator tab" },
		{ "\thub\tRack 1\n", "1!--separator tab", .name = "t.tsv" },
		{ "a\tb 2\nb\tc 3\n", "a~b=2, b~c=3" },
		{ "hub a\t2\nhub b\t3\n", "hub~a=2, hub~b=3" },
		{ "\thub\ta\t2\n", "hub~a=2" },
		{ "Ys,+Fr1 Os,+No2 2.5\n", "Ys,+Fr1~Os,+No2=2.5" });
}

TEST(headers)
{
	EXPECT_READINGS(
		{ "Source,Target,Weight\nNew York,Boston,1.5\nBoston,Albany,2\n", CITIES },
		{ "Q3\n\nCOST (ms);To;Note;From\n1,5;Boston;x;New York\n2;Albany;;Boston\n",
		  CITIES },
		{ "Links of May\nsrc dst metric\na b 2\n", "a~b=2", "above the header on line 2" },
		{ "u v w\na b 2\n", "a~b=2", "took the column 'w'" },
		{ "Site A,Site B\nOslo,Bergen\n", "Oslo~Bergen", "read this as a header" },
		{ "u v\n1 2\n", "1~2" },
		{ "x y\nhub spoke\n", "x~y, hub~spoke", "read this as a link" },
		{ "left right\n", "left~right" },
		{ "node1 node2\nnode3 node4\n", "node1~node2, node3~node4" },
		{ "src a\na dst\nsrc dst\n", "src~a, a~dst, src~dst" },
		{ "source target 2\n", "source~target=2" },
		{ ",source,target\n0,a,b\n1,b,c\n", "a~b, b~c" },
		{ "Source,Target,Type,Id,Weight\na,b,Undirected,7,2\n", "a~b=2" },
		{ "from,to,kind\na,b,fibre\n", "a~b" },
		{ "from,to,km,ms\na,b,7,2\n", "a~b=2", .options.weight = "MS" },
		{ "from,to,km,ms\na,b,7,2\n", "!links have km, ms", .options.weight = "price" },
		{ "from,to,cost a,cost b\na,b,7,2\n", "1!2 columns may hold the weight" },
		{ "from,to,cost\na,b,2\nfrom,to,cost\nb,c,3\n", "a~b=2, b~c=3" },
		{ "from,to,cost\na,b,1,5\n", "2!4 fields and the header 3" },
		{ "from,to,cost\n", "!no nodes or links" },
		{ "Device A,Port A,Device Z,Port Z\nr1,e1,r2,e2\n", "r1:e1~r2:e2" },
		{ "here,there,cost\na,b,2\n", "a~b=2" },
		{ "n,here,there,cost\n1,a,b,2\n", "1!--columns" },
		{ "n,here,there,cost\n1,a,b,2\n", "a~b=2", .options.columns = "here,there" },
		{ "2 a b\n", "a~b=2", .options.columns = "2,3" },
		{ "from,to\na,b\n", "!no header has those columns", .options.columns = "x,y" });
}

TEST(a_first_row_in_doubt)
{
	EXPECT_READINGS(
		{ "My network\na b 1\nb c 2\n", "1!--skip-lines 1" },
		{ "My network\na b 1\nb c 2\n", "a~b, b~c=2", .options.skip_lines = "1" },
		{ "ini fin\n1 2\n2 3\n", "1!--skip-lines 0" },
		{ "ini fin\n1 2\n2 3\n", "ini~fin, 1~2, 2~3", .options.skip_lines = "0" },
		{ "ini,fin\nOslo,Bergen\n", "ini~fin, Oslo~Bergen", "if it is a heading" },
		{ "target,weight\nOslo,2\n", "1!may be a heading" },
		{ "Backbone\na,b,1\n", "1!if this is a title" },
		{ "a b nan\nb c 2\n", "1!--weight none" },
		{ "*Vertices 2\n1 a\n2 b\n", "!Pajek" },
		{ "1 2 3\n2 3\n", "!adjacency list", .name = "t.adjlist" });
}

TEST(data_is_not_taken_for_a_header)
{
	EXPECT_READINGS(
		{ "a b\nb c\nc a\nhead tail\nc e\n", "4!line 1 looks like a link",
		  .advised = "a~b, b~c, c~a, head~tail, c~e" },
		{ "Oslo,Rome,1\nfrom,to,cost\nRome,Bern,2\n", "2!move the header to the top" },
		{ "Oslo ring\nfrom to cost\nOslo Rome 2\n", "Oslo~Rome=2", "above the header" },
		{ "from,to\n", "!no nodes or links" },
		{ "u v\nOslo Rome\n", "1!may be a heading", .advised = "Oslo~Rome" },
		{ "My network\nu v\nOslo Rome\n", "2!may be a heading", .advised = "Oslo~Rome" },
		{ "here,there\nr1,r2\nr2,r3\n", "1!may be a heading", .advised = "r1~r2, r2~r3" },
		{ "host neighbor\nr1 r2\n", "1!may be a heading", .advised = "r1~r2" });
}

#define CABLES "r1,e1,r2,e1\nr2,e2,r1,e2\n"
#define WIRED "r1:e1~r2:e1, r2:e2~r1:e2"

TEST(devices_are_the_nodes_and_ports_keep_cables_apart)
{
	EXPECT_READINGS(
		{ "src_site,src_device,dst_site,dst_device\nams,r1,fra,r2\n", "r1~r2" },
		{ "Site A,Site B,Device A,Device B\nams,fra,r1,r2\n", "r1~r2" },
		{ "site,hostname,remote site,neighbor\nams,r1,fra,r2\n", "r1~r2" },
		{ "side_a_device,side_a_name,side_b_device,side_b_name\n" CABLES, WIRED },
		{ "Device A,Termination A,Device B,Termination B\n" CABLES, WIRED },
		{ "A End,A Port,Z End,Z Port\n" CABLES, WIRED },
		{ "hostname,local_interface,neighbor,neighbor_interface\n" CABLES, WIRED },
		{ "Switch,Port,Remote System Name,Remote Port ID\n" CABLES, WIRED },
		{ "device,port,device,port\n" CABLES, WIRED },
		{ "host,port,peer,peer_port\nr1,e1,r2,e2\nr2,e2,r1,e1\n", "r1:e1~r2:e2" },
		{ "from_site,from_box,to_site,to_box\nams,r1,fra,r2\n", "1!--columns" },
		{ "from_site,from_box,to_site,to_box\nams,r1,fra,r2\n", "r1~r2",
		  .options.columns = "from_box,to_box" },
		{ "Site A,Site B,Device B\nams,fra,r2\n", "1!--columns" },
		{ "from_router,from_switch,to_router,to_switch\na,b,c,d\n", "1!--columns" },
		{ "Device ID,Local Intrfce,Port ID\nr2,e1,e2\n", "1!--columns" },
		{ "node,x,y\na,1,2\n", "1!add a header" },
		{ CABLES, "1!--columns 1,3,2,4", .advised = WIRED },
		{ "r1 e1 r2 e1\nr2 e2 r1 e2\n", "1!--columns", .advised = WIRED,
		  .options.weight = "none" },
		{ "r1 1 r2 1\nr2 2 r3 1\n", "1!--columns", .advised = "r1:1~r2:1, r2:2~r3:1" },
		{ "r1 r2 e1 e1\nr2 r1 e2 e2\n", "1!--columns", .advised = WIRED },
		{ "r1:e1 r2:e1\nr2:e2 r1:e2\n", WIRED },
		{ "from,to\ns1-eth1,s2-eth1\n", "s1:eth1~s2:eth1" },
		{ "r1:e1 r2:e1\nr2:e2 h\n", "1!--ends", .advised = "r1:e1~r2:e1, r2:e2~h" },
		{ "eu:a eu:b\neu:b us:c\n", "eu:a~eu:b, eu:b~us:c" },
		{ "fd00::1 fd00::2\n", "fd00::1~fd00::2" });
}

TEST(an_empty_cell_does_not_shift_the_columns)
{
	EXPECT_READINGS(
		{ "from\tto\tcost\na\tb\t2\nb\t\t3\n", "3!" },
		{ "a\tb\t2\nb\t\t3\n", "2!empty cell" },
		{ "a\tb\t2\n\tc\t3\n", "2!empty cell" },
		{ "from\tto\tcost\tkm\na\tb\t\t3\n", "a~b" },
		{ "a\t\tb\t2\nlonger\tb\t3\n", "a~b=2, longer~b=3" });
}

TEST(bandwidth_is_not_a_cost)
{
	const char *rates = "from,to,bandwidth\na,b,100000\nb,c,30\n";

	EXPECT_READINGS(
		{ rates, "a~b 100gbit, b~c 30mbit", "--reference-bandwidth 100gbit" },
		{ rates, "a~b 100gbit, b~c=33 30mbit", .options.reference_bandwidth = "1gbit" },
		{ rates, "a~b=100000 100gbit, b~c=30 30mbit", "slowest",
		  .options.weight = "bandwidth" },
		{ "a b\n", "1!needs a rate", .options.reference_bandwidth = "1gbit" },
		{ "from,to,vlan\na,b,100\n", "a~b" },
		{ "from,to,delay\na,b,10ms\n", "a~b 10ms" });
}

TEST(other_formats_are_not_read_as_edge_lists)
{
	EXPECT_READINGS(
		{ ",u,v,w\nu,0,1,4\nv,1,0,4\nw,4,4,0\n", "1!matrix" },
		{ "u v w\nu 0 1 4\nv 1 0 4\nw 4 4 0\n", "1!matrix" },
		{ "0 1 2\n1 0 3\n2 3 0\n", "1!matrix" },
		{ "4\n0 1 1 1\n1 0 1 1\n1 1 0 1\n1 1 1 0\n", "2!matrix" },
		{ "Links\n\n| From | To | Cost |\n|:--|---|--:|\n| a | b | 5 |\n", "a~b=5" },
		{ "Here | There\n--- | ---\na | b\n", "1!--columns" },
		{ "% x\n*Vertices 2\n1 a\n", "!Pajek" },
		{ "%%MatrixMarket matrix\n2 2 1\n1 2\n", "!Matrix Market" },
		{ "from mininet.topo import Topo\n", "!Mininet" },
		{ "h1 h1-eth0:s1-eth1\n", "!Mininet" },
		{ "graph TD\n a --> b\n", "!Mermaid" },
		{ "{\"links\": [[\"h1\", \"s1-p1\"]], \"switches\": {}}", "1!P4" },
		{ "a: b c\nb: c\n", "1!adjacency list" },
		{ "a b c\nb c d\n", "1!adjacency list" },
		{ "a -- b;\nb -- c;\n", "1!graph { }" },
		{ "a->b 5\n", "1!arrows" },
		{ "4 3\n0 1\n1 2\n2 3\n", "1!counts", .advised = "0~1, 1~2, 2~3" },
		{ "3 2\n1 2 7\n2 3 8\n", "1!counts", .advised = "1~2=7, 2~3=8" },
		{ "4 3\n0 1\n1 2\n2 3\n", "4~3, 0~1, 1~2, 2~3", .options.skip_lines = "0" },
		{ "1 2\n2 3\n3 1\n", "1~2, 2~3, 3~1" });
}

TEST(advice_leads_to_the_right_network)
{
	EXPECT_READINGS(
		{ "a -- b\nb -- c\n", "1!--columns", .advised = "a~b, b~c" },
		{ "a -> b 2\n", "1!--columns", .advised = "a~b=2", .options.weight = "weight" },
		{ "a -- b\n", "1!--columns", .advised = "a~b", .options.weight = "none" },
		{ "a pp b\nb pp c\n", "1!--columns", .advised = "a~b, b~c" },
		{ "a b fibre\nb c copper\n", "1!--columns", .advised = "a~b, b~c" },
		{ "a b 0\nb c -1\n", "1!--weight", .advised = "a~b, b~c" },
		{ "a b 10ms\n", "1!--weight", .advised = "a~b" },
		{ "Backbone\nDraft\na,b,1\n", "1!--skip-lines", .advised = "a~b" },
		{ "My network\na b 1\n", "1!--skip-lines", .advised = "a~b" },
		{ "a,b,1,5\n", "1!--weight", .advised = "a~b" },
		{ "a;b;1,234\n", "1!--decimal", .advised = "a~b=1.234" },
		{ "New York,Boston\n", "1!--separator", .advised = "New York~Boston" },
		{ "hub\tRack 1\n", "1!--separator", .advised = "hub~Rack 1" });
}

TEST(numbers)
{
	EXPECT_READINGS(
		{ "a b 1e3\nb c +.5\nc d 2.\nd e 1.5E-1\n", "a~b=1000, b~c=0.5, c~d=2, d~e=0.15" },
		{ "a;b;1.234,5\nb;c;1 234\nc;d;2,500\n", "a~b=1234.5, b~c=1234, c~d=2.5" },
		{ "a;b;1,234.5\nb;c;1'234\nc;d;2,500\n", "a~b=1234.5, b~c=1234, c~d=2500" },
		{ "a;b;1.234\nb;c;1.234.567\n", "1!--decimal" },
		{ "a;b;1.234\nb;c;2\n", "a~b=1.234, b~c=2" },
		{ "a;b;0,125\n", "a~b=0.125" },
		{ "a;b;2\nb;c;1,234\n", "2!may be 1.234 or 1234" },
		{ "a;b;1,234\n", "a~b=1.234", .options.decimal = "comma" },
		{ "a;b;1,234\n", "a~b=1234", .options.decimal = "point" },
		{ "a;b;1,5\n", "1!'1,5'", .options.decimal = "point" },
		{ "a b 0\n", "1!'0' is not a positive finite number; --weight none" },
		{ "a b inf\n", "1!'inf'" },
		{ "a b 1e999\n", "1!'1e999'" },
		{ "a b 0x10\n", "1!'0x10'" },
		{ "a,b,10 ms\n", "1!'10 ms'", .name = "t.csv" },
		{ "a b 0.1\nb c 0.30000000000000004\n", "a~b=0.1, b~c=0.3" },
		{ "a b 1e15\nb c 1\n", "a~b=1e+15, b~c=10000", "t:2: the weights span too wide" });
}

TEST(dimacs)
{
	EXPECT_READINGS(
		{ "c it's \"x\np sp 3 2\na 2 1 7\na 1 2 7\n", "2~1=7; 3" },
		{ "p edge 3 2\ne 1 2\ne 2 3\n", "1~2, 2~3" },
		{ "c\np sp 3 3\na 1 2 7\n", "2!promises 3 arcs, but the file has 1" },
		{ "p sp 3 1\na 1 2 7\na 2 3 7\n", "1!but the file has 2" },
		{ "p sp 3 1\na 1 4 7\n", "2!from 1 to 3" },
		{ "p sp 3 1\na 1 2\n", "2!a FROM TO LENGTH" },
		{ "p sp 2 0\np sp 2 0\n", "2!second graph" },
		{ "a 1 2 7\n", "1!before the line", .name = "t.gr" });
}

TEST_HARNESS_MAIN
