#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# NET files of format version 2 still give the right answers.

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/../lib/tap.sh"

V2=$DATA/v2

# traced NET FILTER ARGUMENT...: what jq makes of a trace from a.
traced()
{
	ftroute trace "$V2/$1.net" a "${@:3}" --json | jq -c "$2"
}

routes()
{
	assert_status 0 ftroute verify "$V2/$1.net" --nodes
	assert_status 0 ftroute verify "$V2/$1.net" --known
	assert_eq "$(traced "$1" '.twin_paths | map(add)' e --protect)" '["abde","afe"]'
	assert_eq "$(traced "$1" '.path[-1]' 10.1.1.1)" '"d"' "the nearest owner"
	assert_eq "$(traced "$1" '.path[-1]' 10.1.1.1 --fail-node d)" '"f"' "the other owner"
	assert_eq "$(ftroute info "$V2/$1.net" --json |
		jq -c '[.version, .mtu, .protected_dscp, .survives_dead_node]')" '[2,1450,[46],true]'
}

repairs_and_spreads()
{
	assert_eq "$(traced exact '[.repairs, .bounces]' e --fail d e)" '[1,0]'
	assert_eq "$(traced exact '[.paths[].path | add] | sort' d --all-paths)" '["abd","acd"]'
}

run_test routes exact
run_test routes landmarks
run_test repairs_and_spreads
finish
