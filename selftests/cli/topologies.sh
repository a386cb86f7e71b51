#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Topology files as `compile` meets them, and `generate`. The formats are tested in unit/read_*.c.

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/../lib/tap.sh"

# counts TOPOLOGY [FLAG]...: its nodes, links and bridges.
counts()
{
	ftroute compile "$@" -o net >/dev/null
	ftroute info net --json | jq -r '"\(.nodes) \(.links) \(.bridges)"'
}

test_examples()
{
	assert_eq "$(counts "$TOP/examples/backbone.gml" --weight distance)" '12 20 0'
	assert_eq "$(counts "$TOP/examples/campus.txt")" '6 8 1'
}

test_gzip_on_standard_input_gives_the_same_network()
{
	ftroute compile "$TOP/examples/backbone.gml" -o plain
	gzip <"$TOP/examples/backbone.gml" | ftroute compile - -o piped
	cmp plain piped
	assert_refused 2 'standard input:2: ' ftroute compile - -o bad <<<$'a b 1\nb c -1'
}

test_what_is_no_topology()
{
	ftroute compile "$TOP/examples/campus.txt" -o net
	assert_refused 2 'absent: No such file' ftroute compile absent -o new
	assert_refused 2 '.: a folder needs' ftroute compile . -o new
	truncate -s $(((1 << 30) + 1)) huge
	assert_refused 2 'huge: the file holds more than the limit' ftroute compile huge -o new
	[[ ! -e new ]]
}

test_compile_says_what_it_understood()
{
	printf 'Site A,Device A,Site B,Device B,Cost,Delay\nx,a,y,b,2,5\nx,c,y,d,3,5\n' >t.csv
	ftroute compile t.csv -o net 2>said
	assert_eq "$(<said)" "ftroute: t.csv: read as csv: 4 nodes, 2 links; nodes from 'Device A' \
and 'Device B'; weights from 'Cost'; delay from 'Delay', bare numbers as ms
ftroute: warning: t.csv: the network falls into 2 parts; for example, no path joins 'a' and 'c'"
	assert_refused 2 "to 'lab up'" ftroute compile t.csv -o net --delay 5ms
}

test_a_kathara_lab_by_its_folder()
{
	mkdir lab
	printf 'a[0]=A\nb[1]=A\n' >lab/lab.conf
	assert_eq "$(read-topology lab)" 'a:eth0~b:eth1'
}

# neighbour INTERFACE SYSTEM PORT_ID_TYPE PORT_ID DESCRIPTION: one entry as lldpctl writes it.
neighbour()
{
	jq -n --args '$ARGS.positional as [$own, $name, $type, $id, $descr] | {($own): {via: "LLDP",
		chassis: {($name): {id: {type: "mac", value: $name}}},
		port: {id: {$type, value: $id}, $descr}}}' "$@"
}

# machine NAME: its file, from the neighbours on standard input.
machine()
{
	jq -s '{lldp: {interface: (if length == 1 then .[0] else . end)}}' >"wired/$1.json"
}

test_lldp_folder_with_other_names_and_a_missing_file()
{
	mkdir wired
	{
		neighbour e1 B.example.org mac 02:00:00:00:00:01 'uplink to a'
		neighbour e2 tor ifname Gi0/1 server
	} | machine a
	neighbour e9 a mac 02:00:00:00:00:02 e1 | machine b
	echo '{"lldp": {}}' >wired/c.json
	assert_eq "$(read-topology wired 2>said)" 'a:e1~b:e9, a:e2~tor:Gi0/1; c'
	grep -q "'tor' has no file" said
	assert_refused 2 'give the folder' read-topology wired/a.json
	neighbour e1 a mac 02:00:00:00:00:03 e3 | jq '.[].chassis.a.id.value = "other"' | machine c
	assert_refused 2 "two machines call themselves 'a'" read-topology wired
	printf '{\n"lldp": ]' >wired/c.json
	assert_refused 2 'wired: c.json:2: malformed JSON' read-topology wired
}

test_lldp_parallel_cables_whose_ports_have_descriptions()
{
	mkdir wired
	{
		neighbour e1 b mac 02:00:00:00:00:01 uplink
		neighbour e2 b mac 02:00:00:00:00:02 uplink
	} | machine a
	{
		neighbour e1 a ifname e2 ''
		neighbour e2 a ifname e1 ''
	} | machine b
	assert_eq "$(read-topology wired)" 'a:e1~b:e2, a:e2~b:e1'
}

test_every_flag_for_tables_arrives()
{
	printf 'x:y\n1,000:\243:b\n' >table
	assert_eq "$(read-topology table --format csv --skip-lines 1 --separator : --columns 2,3 \
		--weight 1 --decimal point --encoding ISO-8859-2)" 'Ł~b=1000'
	assert_eq "$(read-topology - --ends interfaces --reference-bandwidth 1gbit \
		<<<$'from,to,bw\na:x,b,10')" 'a:x~b=100 10mbit'
}

test_a_name_is_found_as_its_file_spells_it()
{
	local decomposed=$'Zu\xcc\x88rich'

	ftroute compile - -o net <<<"$decomposed b"
	assert_eq "$(ftroute trace net "$decomposed" b --json | jq -r '.path[0]')" Zürich
	assert_status 1 ftroute trace net Zürich b --fail "$decomposed#1" b
}

test_generate_follows_its_seed()
{
	ftroute generate regular 40 --max-weight 9 --seed 1 -o first
	ftroute generate regular 40 --max-weight 9 --seed 1 | cmp - first
	ftroute generate regular 40 --max-weight 9 --seed 2 >second
	assert_status 1 cmp first second
	assert_eq "$(cut -d' ' -f3 first | sort -u | xargs)" '1 2 3 4 5 6 7 8 9'
	assert_eq "$(counts first)" '40 60 0'
}

test_generate_names_the_paths_of_the_lower_bound()
{
	assert_eq "$(ftroute generate lower-bound 1 2 | xargs)" 's p0-1 1 p0-1 t 1 s p1-1 1 p1-1 t 1'
}

test_generate_refuses_what_cannot_be()
{
	assert_refused 2 "did you mean 'torus'" ftroute generate tours 3 3
	assert_refused 2 'usage: ftroute generate grid ROWS COLUMNS' ftroute generate grid 3
	assert_refused 2 'at least 3' ftroute generate ring 2
	assert_refused 2 'to be even' ftroute generate regular 5 3
	assert_refused 2 'over the limit' ftroute generate complete 100000
}

run_tests
