#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# ready and activate, while some nodes have not staged.
#
# vm.sh: --icount

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/../lib/tap.sh"
# shellcheck source=selftests/lib/nodes.sh
source "$TOP/selftests/lib/nodes.sh"

# line [FLAG]...: a, b, c and d in a row run old.net, compiled with these flags. new.net differs.
line()
{
	compile old a-b b-c c-d "$@"
	compile new d-c b-c-2 a-b
	nodes_add a b c d
	wire a b && wire b c && wire c d
	load old a b c d
	wait_for path_is a d a b c d
}

# not_ready NODE: each node that it finds not ready, and why, on one line.
not_ready()
{
	on "$1" ftroute ready --json | pluck 'not_ready.*' node state | cut -f2- | sort | xargs
}

test_ready_tells_who_lacks_a_generation_from_who_is_behind_them()
{
	line --net-version 1
	assert_refused 0 'nothing is staged' on a ftroute ready
	load new a b d --stage
	assert_status 1 on a ftroute ready
	assert_contains "$stdout" "c lacks this generation"
	assert_contains "$stdout" "reaches 2 of 4 nodes"
	assert_eq "$(not_ready a)" "c lacking d cut-off"
	load new c --stage
	assert_status 0 on a ftroute ready
	assert_eq "$stderr" ""
	on d ftroute unload
	assert_eq "$(not_ready a)" "d silent"
	assert_refused 3 'nothing is loaded' on d ftroute ready
	# A new node has no other generation to ask by, but hears what its neighbour has.
	on c ftroute unload --inactive
	load new d --stage
	wait_for port_is d c no-generation
	assert_eq "$(not_ready d)" "a silent b silent c lacking"
}

test_activate_warns_and_show_calls_no_link_dead()
{
	line
	load new a b c --stage
	assert_refused 0 'd lacks this generation' on a ftroute activate
	assert_contains "$stderr" 'traffic to 1 node is lost'
	assert_status 1 reaches a "$(address_of d 6)"
	assert_status 0 on a ftroute show
	assert_contains "$stdout" 'c -- d: the link works, but d lacks this generation'
	assert_lacks "$stdout" ': dead'
	assert_status 1 on a ftroute health
	assert_eq "$stdout" 'link c -- d: the link works, but d lacks this generation'
	# The same link then really dies.
	ip_on d 'link set to-c down'
	assert_status 1 on a ftroute health --all
	assert_eq "$(on a ftroute show --json | pluck 'faults.*.cause')" dead
	ip_on d 'link set to-c up'
	load new d --stage
	wait_for path_is a d a b c d
	assert_status 0 on b ftroute activate
	assert_eq "$stderr" ""
}

# state_at NODE: that of its first generation.
state_at()
{
	on "$1" ftroute show --json | pluck 'generations.*.state' | xargs
}

test_activate_waits_until_all_are_ready()
{
	local waiter

	line
	assert_refused 2 'no generation is staged' on a ftroute activate --when-ready
	load new a b c --stage
	assert_refused 2 'needs --when-ready' on a ftroute activate --timeout 1
	assert_refused 1 'gave up waiting for 1 node' on a ftroute activate --when-ready --timeout 1
	assert_eq "$(state_at a)" "active staged"
	spawn on a ftroute activate --when-ready --timeout 60 2>log
	waiter=$!
	wait_for grep -q 'waiting: d lacks' log
	# The waiter holds no lock.
	load new a --stage
	assert_eq "$(state_at a)" "active staged"
	load new d --stage
	wait "$waiter"
	assert_eq "$(state_at a)" "active previous"
	reaches a "$(address_of d 6)"

	# The wait ends if its generation goes.
	compile third a-b b-c c-d-3
	load third a --stage --peers b,c
	spawn on a ftroute activate --when-ready --timeout 60 2>third.log
	waiter=$!
	wait_for grep -q 'waiting: c lacks' third.log
	assert_refused 1 'leaves 1 node out' on a ftroute ready
	on a ftroute unload --inactive
	wait "$waiter" && fail "it activated"
	assert_contains "$(<third.log)" "loaded"
	assert_eq "$(state_at a)" active
}

run_tests
