#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Random failures on a mesh, and a large lab. FTROUTE_LONG=1, as in `make check-lab`, gives the
# full sizes. FTROUTE_TOPOLOGY and FTROUTE_LARGE_TOPOLOGY name other networks.
#
# vm.sh: --icount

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

# Each entry of `faults` is the command line that repairs that fault.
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
	ftroute lab check --json "$@" >check.json || fail "$(head -c 2000 check.json)"
}

assert_all_delivered()
{
	note "$(<check.json)"
	assert_eq "$(pluck delivered <check.json)" $((${#LAB_NETNS[@]} * (${#LAB_NETNS[@]} - 1))) pairs
}

test_all_paths_are_shortest_again_after_random_failures()
{
	local ends faults=() event

	lab_up "$TOPOLOGY"
	lab_far_pair
	mapfile -t ends < <(awk -F '\t' '$1 < $4 { print $1; print $4 }' <<<"$LAB_PORTS")
	traffic_start stream udp "$from" "$to" --rate 50 --timeout 3600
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
	assert_all_delivered
	assert_eq "$(pluck stretch.max <check.json)" 1.0 "the worst stretch"
	traffic_stop stream
	assert_eq "$(pluck duplicated <stream.json)" 0 "packets duplicated"
}

test_a_large_lab_comes_up_and_passes()
{
	lab_up "$LARGE_TOPOLOGY"
	passes
	assert_all_delivered
}

run_tests
