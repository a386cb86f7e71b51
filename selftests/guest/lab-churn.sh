#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Random failures on a mesh, and a large lab. FTROUTE_LONG=1, as in `make check-lab`, gives the
# full sizes. FTROUTE_TOPOLOGY and FTROUTE_LARGE_TOPOLOGY name other networks.

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/../lib/tap.sh"
# shellcheck source=selftests/lib/lab.sh
source "$TOP/selftests/lib/lab.sh"

if [[ -n ${FTROUTE_LONG-} ]]; then
	EVENTS=200 MESH=(50 88) LARGE=(197 243)
else
	EVENTS=30 MESH=(14 24) LARGE=(40 50)
fi
CHECK_EVERY=10
ftroute generate random "${MESH[@]}" --seed 1 --max-weight 5 >"$SCRATCH/mesh.txt"
ftroute generate random "${LARGE[@]}" --seed 2 >"$SCRATCH/large.txt"
TOPOLOGY=$(realpath "${FTROUTE_TOPOLOGY:-$SCRATCH/mesh.txt}")
LARGE_TOPOLOGY=$(realpath "${FTROUTE_LARGE_TOPOLOGY:-$SCRATCH/large.txt}")

# Each of the faults is the command line that repairs it.
fail_something()
{
	local link=$((RANDOM % (${#ends[@]} / 2))) flip=$((RANDOM % 2)) u v repair

	u=${ends[2 * link + flip]} v=${ends[2 * link + 1 - flip]}
	case $((RANDOM % 5)) in
	0 | 1) ftroute lab link -- "$u" "$v" down && repair=(link -- "$u" "$v" up) ;;
	2) lab_ip_link "$u" "$v" down && repair=(link -- "$u" "$v" up) ;;
	3) ftroute lab link --one-way -- "$u" "$v" mute && repair=(link -- "$u" "$v" unmute) ;;
	4) ftroute lab node -- "$u" down && repair=(node -- "$u" up) ;;
	esac
	faults+=("ftroute lab ${repair[*]@Q}")
}

repair_something()
{
	local i=$((RANDOM % ${#faults[@]}))

	eval "${faults[i]}"
	faults=("${faults[@]:0:i}" "${faults[@]:i+1}")
}

# passes [FLAG]...
passes()
{
	ftroute lab check --json "$@" >check.json ||
		fail "$(jq -c '.failures |= .[:10]' check.json)"
}

test_all_paths_are_shortest_again_after_random_failures()
{
	local ends faults=() event

	lab_up "$TOPOLOGY"
	lab_far_pair
	mapfile -t ends < <(jq -r '.nodes | to_entries[] | .key as $u | .value.ports[].neighbor |
		select(. > $u) | $u, .' <<<"$LAB_JSON")
	traffic_start stream udp "$from" "$to" --rate 100 --timeout 3600
	RANDOM=${FTROUTE_SEED:-1}
	for ((event = 1; event <= EVENTS; event++)); do
		if ((RANDOM % 6 < ${#faults[@]})); then
			repair_something
		else
			fail_something
		fi
		((event % CHECK_EVERY)) || passes
	done
	note "after $EVENTS events: $(<check.json)"
	while ((${#faults[@]})); do
		repair_something
	done
	passes --shortest
	note "after all repairs: $(<check.json)"
	jq -e '.dead_links == [] and .delivered == .pairs and .stretch.max == 1' check.json
	traffic_stop stream
	assert_eq "$(jq .duplicated stream.json)" 0 "packets duplicated"
}

test_a_large_lab_comes_up_and_passes()
{
	local began=$SECONDS up

	lab_up "$LARGE_TOPOLOGY"
	up=$SECONDS
	passes
	note "${#LAB_NETNS[@]} nodes: up in $((up - began)) s, checked in $((SECONDS - up)) s"
	note "$(<check.json)"
	jq -e '.delivered == .pairs' check.json
}

run_tests
