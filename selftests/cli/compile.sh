#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# compile and info: what they say, what they refuse, and what they leave behind.

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/../lib/tap.sh"

# A triangle with a doubled side and a tail, and a pair apart.
write_topology()
{
	printf '%s\n' 'a b 1' 'a b 2' 'b c 1' 'c a 1' 'c d 1' 'x y 1' >t.txt
}

test_info_counts()
{
	write_topology
	ftroute compile t.txt -o t.net
	assert_eq "$(ftroute info t.net --json |
		jq -c '[.nodes, .links, .components, .bridges, .k, .f, .names, .bridge_links]')" \
		'[6,6,2,2,1,2,["a","b","c","d","x","y"],[["c","d"],["x","y"]]]'
	assert_eq "$(ftroute info t.net --json | jq '.usable_mtu + .header_bytes')" 1500
	assert_contains "$(ftroute info t.net)" 'c -- d'
}

test_defaults_follow_the_size()
{
	local nodes

	for nodes in '128 1 exact' '129 2 exact' '1025 2 landmarks'; do
		ftroute generate star "${nodes%% *}" | ftroute compile - -o t.net
		assert_eq "$(ftroute info t.net --json | jq -r '"\(.nodes) \(.k) \(.direct)"')" "$nodes"
	done
}

test_the_seed_and_nothing_else_changes_the_bytes()
{
	ftroute generate power-law 200 --max-weight 9 >t.txt
	ftroute compile t.txt -o a.net
	ftroute compile - -o b.net --threads 5 <t.txt
	ftroute compile t.txt -o c.net --seed 2
	cmp a.net b.net
	assert_status 1 cmp a.net c.net
}

test_flags_at_their_edges()
{
	write_topology
	ftroute compile t.txt -o t.net -f 0 -k 32 --mtu 65535 --spares 16 --direct landmarks
	ftroute compile t.txt -o t.net -f 64 --mtu 1280
	assert_refused 2 '-f must be a whole number from 0 to 64' ftroute compile t.txt -o n -f 65
	assert_refused 2 '-k must be' ftroute compile t.txt -o n -k 0
	assert_refused 2 '-k must be' ftroute compile t.txt -o n -k 33
	assert_refused 2 '--mtu must be' ftroute compile t.txt -o n --mtu 1279
	assert_refused 2 '--mtu must be' ftroute compile t.txt -o n --mtu 65536
	assert_refused 2 '--spares must be' ftroute compile t.txt -o n --spares 17
	assert_refused 2 'one of exact, landmarks, none' ftroute compile t.txt -o n --direct all
	assert_refused 2 'one of none, local' ftroute compile t.txt -o n --repair all
	assert_refused 2 '--net-version must be' ftroute compile t.txt -o n --net-version 3
	assert_refused 2 'cannot hold repairs' ftroute compile t.txt -o n --net-version 1 --repair local
	assert_refused 2 "did you mean '--seed'" ftroute compile t.txt -o n --sead 1
	assert_refused 2 'needs -o NET' ftroute compile t.txt
	assert_status 1 test -e n
}

test_a_header_that_cannot_hold_f_faults_is_announced()
{
	ftroute generate wheel 200 >t.txt
	assert_status 0 ftroute compile t.txt -o t.net -f 64 --spares 0
	assert_contains "$stderr" \
		"round $(ftroute info t.net --json | jq .header_faults) faults, not 64"
	assert_contains "$stderr" \
		"MTU of $(ftroute info t.net --json | jq '.header_bytes + 1280')"
}

test_a_path_longer_than_a_packet_can_go_is_announced()
{
	ftroute generate grid 1 65537 >t.txt
	assert_status 0 ftroute compile t.txt -o t.net --direct none -k 32
	assert_contains "$stderr" "a path in a tree has 65536 hops, and a packet can make only 65535"
}

test_a_failed_compile_leaves_the_old_file_whole()
{
	write_topology
	ftroute compile t.txt -o t.net
	cp t.net old
	echo 'a b -1' >bad.txt
	assert_refused 2 bad.txt:1 ftroute compile bad.txt -o t.net
	ftroute generate torus 6 6 >big.txt
	assert_refused 3 'cannot write t.net' \
		bash -c 'ulimit -f 16 && exec ftroute compile big.txt -o t.net'
	assert_refused 3 'No space left' ftroute compile big.txt -o /dev/full
	assert_refused 2 'is the topology itself' ftroute compile t.txt -o ./t.txt
	cmp t.net old
	assert_eq "$(find . -type f | sort | xargs)" './bad.txt ./big.txt ./old ./t.net ./t.txt'
}

test_a_dash_is_standard_output()
{
	ftroute generate ring 5 -o - >t.txt
	ftroute compile t.txt -o t.net
	ftroute compile t.txt -o - | cmp - t.net
	assert_status 1 test -e -
	assert_refused 3 'standard output: No space left' \
		sh -c 'exec ftroute compile t.txt -o - >/dev/full'
	assert_status 2 script -qec 'ftroute compile t.txt -o -' /dev/null
	assert_contains "$stdout" 'is not text'
}

has_output_open()
{
	find "/proc/$1/fd" -lname "$PWD/out/*" | grep -q .
}

test_a_killed_compile_leaves_the_old_file_whole()
{
	local pid

	mkdir out
	write_topology
	ftroute compile t.txt -o out/t.net
	cp out/t.net old
	ftroute generate grid 300 300 >big.txt
	spawn ftroute compile big.txt -o out/t.net --threads 1
	pid=$!
	wait_for has_output_open "$pid"
	kill -KILL "$pid"
	wait "$pid" || assert_eq "$?" 137
	cmp out/t.net old
}

test_files_that_are_no_net()
{
	write_topology
	ftroute compile t.txt -o t.net
	: >empty
	head -c 500 t.net >short
	{ printf 'FTRNET\003\000' && tail -c +9 t.net; } >newer
	assert_refused 2 'is not a NET file' ftroute info t.txt
	assert_refused 2 'is not a NET file' ftroute info empty
	assert_refused 2 'cut short' ftroute info short
	assert_refused 2 'format version 3, and this ftroute reads up to version 2' ftroute info newer
	assert_refused 2 'not a regular file' ftroute info .
	assert_refused 2 'No such file' ftroute info missing
}

run_tests
