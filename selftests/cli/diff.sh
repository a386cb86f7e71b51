#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# diff: what changes between two compiled networks.

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/../lib/tap.sh"

# network NAME 'LINK; LINK...' [FLAG]...: compiles a DOT graph to NAME.
network()
{
	echo "graph { $2 }" >"$1.dot"
	ftroute compile "$1.dot" -o "$1" "${@:3}"
}

# changes: the lines of `diff old new`, without the heading and the MTU that follows from the rest.
changes()
{
	ftroute diff old new | sed '1d; /usable_mtu/d'
}

test_nodes_links_weights_bridges_and_cut_nodes()
{
	network old 'a -- b -- c -- d -- a; d -- gone'
	network new 'a -- b [weight=2.5]; b -- c -- d -- a; b -- "São \"P\""' -k 2
	assert_eq "$(changes | grep -v setting)" "$(cat <<-'END'
		+ node São "P"
		- node gone
		+ link São "P" -- b: weight 1
		~ link a -- b: weight 1 -> 2.5
		- link d -- gone: weight 1
		+ bridge São "P" -- b: its loss would split the network
		- bridge d -- gone
		+ cut node b: its loss would split the network
		- cut node d
	END
	)"
	assert_eq "$(ftroute diff old new --json | jq -c '.changes[] | select(.kind == "link")')" \
		"$(cat <<-'END'
		{"change":"added","kind":"link","subject":["São \"P\"","b"],"new":1}
		{"change":"changed","kind":"link","subject":["a","b"],"old":1,"new":2.5}
		{"change":"removed","kind":"link","subject":["d","gone"],"old":1}
	END
	)"
}

test_the_order_of_a_file_is_no_change()
{
	network old 'a -- b [weight=3]; a -- b; b -- c; c -- a'
	network new 'c -- b; b -- a; a -- c; b -- a [weight=3]'
	assert_eq "$(ftroute diff old new --json | jq -c .changes)" '[]'
	assert_contains "$(ftroute diff old old)" "Both files are generation"
}

test_one_of_several_parallel_links()
{
	network old 'a:e0 -- b; a:e1 -- b [weight=2]; a:e2 -- b [weight=2]'
	network new 'a:e1 -- b [weight=2]; a:e3 -- b [weight=2]'
	assert_eq "$(changes | grep link)" "- link a -- b: weight 1"
	assert_contains "$(changes)" "interface of a towards b: e0 -> e3"
}

# The first node is the root of the search, which has a rule of its own.
test_a_cut_node_without_a_bridge_and_a_split()
{
	network old 'x -- a -- b -- x -- c -- d -- x; b -- c'
	network new 'x -- a -- b -- x -- c -- d -- x'
	assert_eq "$(changes)" "- link b -- c: weight 1
+ cut node x: its loss would split the network"
	network new 'x -- a -- b -- x; c -- d'
	assert_contains "$(changes)" "~ setting components: 1 -> 2"
	assert_lacks "$(changes)" "cut node"
}

test_addresses_prefixes_and_settings()
{
	printf '%s\n' 'a 192.0.2.1 10.1.0.0/16 10.2.0.0/16' >old.txt
	printf '%s\n' 'a 192.0.2.7' 'b 10.1.0.0/16 2001:db8:5::/48' >new.txt
	network old 'a -- b' --addresses old.txt
	network new 'a -- b' --addresses new.txt --mtu 9000
	assert_eq "$(changes)" "$(cat <<-'END'
		~ IPv4 address of a: 192.0.2.1 -> 192.0.2.7
		~ prefix 10.1.0.0/16: behind a -> b
		- prefix 10.2.0.0/16: behind a
		+ prefix 2001:db8:5::/48: behind b
		~ setting mtu: 1500 -> 9000
	END
	)"
}

test_a_released_file_and_bad_files()
{
	ftroute compile "$DATA/v1/network.txt" -o new
	assert_contains "$(ftroute diff "$DATA/v1/lists.net" new)" "~ setting version: 1 -> 2"
	assert_refused 2 missing ftroute diff new missing
	assert_refused 2 network.txt ftroute diff "$DATA/v1/network.txt" new
	assert_eq "$stdout" ""
}

run_tests
