#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# trace: its answers, its text for people, and how it takes names.

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/../lib/tap.sh"

NET=$SCRATCH/t.net
cat >"$SCRATCH/t.dot" <<'END'
graph {
	a -- b -- d
	a -- c -- d [weight=1.5]
	d:eth1 -- "São \"P\"":eth0
	d:eth2 -- "São \"P\"":eth1 [weight=3]
	alone
}
END
ftroute compile "$SCRATCH/t.dot" -o "$NET" || exit
ODD='São "P"'

# answer FILTER ARGUMENT...
answer()
{
	ftroute trace "$NET" --json "${@:2}" | jq -c "$1"
}

test_a_packet_is_repaired_at_the_fault()
{
	assert_eq "$(answer '[.delivered, .path, .bounces, .repairs]' a d)" '[true,["a","b","d"],0,0]'
	assert_eq "$(answer '[.path, .bounces, .repairs, .settled_path]' a d --fail d b)" \
		'[["a","b","a","c","d"],0,1,["a","c","d"]]'
	assert_eq "$(answer '[.length, .settled_length, .shortest]' a d --fail d b)" '[5,3,3]'
	assert_eq "$(answer .path a d --fail-node b)" '["a","c","d"]'
	assert_eq "$(answer '[.path, .shortest]' a a)" '[["a"],0]'
	assert_status 0 ftroute trace "$NET" a d --fail b d
	assert_contains "$stdout" $'dead: the link from b to d\n     repaired: b -> a -> c -> d'
}

test_without_repairs_it_comes_back_and_arrives()
{
	local NET=plain.net

	ftroute compile "$SCRATCH/t.dot" -o "$NET" --repair none
	assert_eq "$(answer '[.path[:3], .path[-3:], .bounces > 0, .repairs]' a d --fail d b)" \
		'[["a","b","a"],["a","c","d"],true,0]'
}

test_known_faults_turn_nothing()
{
	assert_eq "$(answer '[.path, .bounces]' a d --fail b d --known)" '[["a","c","d"],0]'
}

test_no_way_is_exit_1()
{
	assert_status 1 ftroute trace "$NET" a d --fail b d --fail a c --json
	assert_eq "$(jq -c '[.delivered, .reason, .shortest]' <<<"$stdout")" \
		'[false,"disconnected",null]'
	assert_status 1 ftroute trace "$NET" a alone
	assert_contains "$stdout" disconnected
}

test_parallel_links_one_or_all()
{
	assert_eq "$(answer .settled_length d "$ODD" --fail d "$ODD#1")" 3
	assert_eq "$(answer .settled_length d "$ODD" --fail d:eth1 "$ODD")" 3
	assert_eq "$(answer .settled_length d "$ODD" --fail d "$ODD:eth1")" 1
	assert_eq "$(answer .delivered d "$ODD" --fail d "$ODD")" false
	assert_refused 2 'none of the 2 links' ftroute trace "$NET" a d --fail d "$ODD#3"
}

test_the_text_for_people()
{
	ftroute compile "$SCRATCH/t.dot" -o plain.net --repair none
	assert_status 0 ftroute trace plain.net a d --fail b d
	assert_contains "$stdout" 'the shortest path has length 3.'
	assert_contains "$stdout" 'By the direct tree of d'
	assert_contains "$stdout" 'dead: the link from b to d'
	assert_contains "$stdout" 'back: b -> a'
	assert_contains "$stdout" "learned: the link's label"
	assert_contains "${stdout#*Later packets}" 'Delivered: 2 hops, length 3, stretch 1.00.'
}

test_each_line_of_a_batch_starts_afresh()
{
	local line='{"from": "a", "to": "d", "fail": [["b", "d"]]}'

	printf '%s\r\n\n%s\n{"from": "a", "to": "alone"}' "$line" "$line" >questions
	assert_status 0 ftroute trace "$NET" --batch <questions
	assert_eq "$(jq -sc '[length, .[0] == .[1], .[1].repairs > 0, .[2].delivered]' <<<"$stdout")" \
		'[3,true,true,false]'
}

# refuses_line LINE MESSAGE
refuses_line()
{
	printf '{"from": "a", "to": "d"}\n%s\n' "$1" >questions
	assert_refused 2 "line 2: $2" ftroute trace "$NET" --batch <questions
}

test_bad_questions()
{
	refuses_line '{"from": "a"' 'not JSON'
	refuses_line '{"from": "a", "to": 17}' '"to" must be given, as a JSON string'
	refuses_line '{"from": "a", "to": "d", "fail": ["b", "d"]}' '"fail" must be a list of pairs'
	refuses_line '{"from": "a", "to": "d", "fails": []}' 'unknown key "fails"'
	assert_refused 2 "no link joins 'a' and 'd'" ftroute trace "$NET" a d --fail a d
	assert_refused 2 "did you mean 'alone'" ftroute trace "$NET" a Aloen
	assert_refused 2 'needs two nodes' ftroute trace "$NET" a
	assert_refused 2 '--fail needs U V' ftroute trace "$NET" a d --fail b
}

run_tests
