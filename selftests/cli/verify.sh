#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# verify, as a user meets it. unit/verify.c shows it each kind of wrong route.

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/../lib/tap.sh"

# verified FILTER FLAG...: what jq makes of a verification of ./net that passes.
verified()
{
	assert_status 0 ftroute verify net --json "${@:2}"
	jq -c "$1" <<<"$stdout"
}

test_a_ring_by_hand()
{
	ftroute generate ring 6 | ftroute compile - -o net
	# Two dead links part the ring into arcs of a and 6 - a nodes, and so 2a(6 - a) pairs.
	assert_eq "$(verified '.dead_links | [.exhaustive, .cases, (.by_faults[] | [.cases, .split])]')" \
		'[true,660,[30,0],[180,0],[450,210]]'
	assert_eq "$(verified '.dead_links.by_faults | [.[].first.bound, .[].settled.bound]')" \
		'[1,128,288,1,12,18]'
	# Neighbours on a ring of 6 go 5 hops once their link is dead, and that is the best there is.
	assert_eq "$(verified '.dead_links.by_faults[1].first | [.worst, .bound]' --known)" '[1,12]'
	assert_eq "$(verified '.cuts | map(.count)')" '[0,15]'
}

test_names_the_cuts()
{
	ftroute compile "$TOP/examples/campus.txt" -o net
	assert_eq "$(verified '.cuts[0].examples')" '[[["physics","observatory"]]]'
	assert_eq "$(verified '.cuts[3].examples | flatten | map(select(test("#"))) | unique' --faults 4)" \
		'["core2#1","core2#2"]'
	assert_status 0 ftroute verify net
	assert_contains "$stdout" "Up to 2 dead links: all 1110 cases."
	assert_contains "$stdout" "physics - observatory"
	assert_contains "$stdout" "Passed"
}

test_a_sample_is_seeded_and_says_so()
{
	local first

	ftroute generate torus 8 8 --max-weight 9 | ftroute compile - -o net --repair none
	first=$(verified .dead_links --cases 900 --threads 1)
	assert_eq "$(jq -c '[.exhaustive, .cases]' <<<"$first")" '[false,900]'
	assert_eq "$(verified .dead_links --cases 900 --threads 3)" "$first"
	assert_lacks "$(verified .dead_links --cases 900 --seed 2)" "$first"
	# Faults drawn from all 128 links would seldom be met.
	assert_eq "$(jq '.by_faults[1].first.mean > 1.5' <<<"$first")" true
	assert_status 0 ftroute verify net --cases 900
	assert_contains "$stdout" "a sample of 900 cases, seed 1 (--cases 33292224 tries all)"
}

# Nodes here have up to 9 links, and the tables are made for 2 faults.
test_every_dead_node_is_routed_round()
{
	ftroute generate random 24 48 --max-weight 20 --seed 1 | ftroute compile - -o net
	assert_eq "$(verified '.dead_nodes | [.exhaustive, .cases, .delivered + .split, .failed]' \
		--faults 0)" '[true,12144,12144,0]'
	assert_eq "$(verified .dead_nodes --faults 0 --no-nodes)" null
}

# Without escape labels, a source gives up before it has met all the links of this hub.
test_a_failure_comes_with_a_command_that_shows_it()
{
	local hub="it's a \$(touch hub)" command

	ftroute generate wheel 400 | sed "s/^0 /\"$hub\" /" |
		ftroute compile - -o 'a wheel' --repair none
	assert_status 1 ftroute verify 'a wheel' --faults 0 --nodes --cases 8 --json
	assert_eq "$(jq -c '[.passed, .dead_links.counterexample]' <<<"$stdout")" '[false,null]'
	command=$(jq -r .dead_nodes.counterexample.command <<<"$stdout")
	assert_contains "$command" "--fail-node 'it"
	assert_status 1 sh -c "$command --json"
	assert_eq "$(jq .delivered <<<"$stdout")" false
	[[ ! -e hub ]] || fail "a name was run as a command"
	assert_status 1 ftroute verify 'a wheel' --faults 0 --nodes --cases 8
	assert_contains "$stdout" "FAILED: a packet finds no route, though there is a path."
	assert_contains "$stdout" "$command"
}

test_shows_its_progress_on_a_terminal()
{
	ftroute generate torus 8 8 | ftroute compile - -o net
	spawn script -qfec 'exec ftroute verify net --cases 30000000 --threads 1' screen >/dev/null
	wait_for grep -qs 'Dead links: [0-9]* of [0-9]' screen
}

test_refuses_bad_input()
{
	ftroute generate ring 3 | ftroute compile - -o net
	assert_refused 2 "--faults must be a whole number from 0 to 64" ftroute verify net --faults 65
	head -c 100 net >short
	assert_refused 2 short ftroute verify short
	ftroute generate star 131 | ftroute compile - -o net
	assert_refused 2 "'0' has 130 links" ftroute verify net --nodes --known
}

run_tests
