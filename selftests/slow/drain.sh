#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The busiest node of several kinds of network is drained under traffic, and then loses its power.

[[ -n ${FTROUTE_KERNEL-} ]] || exec "$(dirname "$0")/../vm.sh" --icount bash "$0"

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/../lib/tap.sh"
# shellcheck source=selftests/lib/lab.sh
source "$TOP/selftests/lib/lab.sh"

# streams_without NODE: scenario lines for streams among the other nodes.
streams_without()
{
	local nodes i

	mapfile -t nodes < <(printf '%s\n' "${!LAB_NETNS[@]}" | grep -Fvx "$1" | sort)
	for i in "${!nodes[@]}"; do
		echo "stream ${nodes[i]} ${nodes[(i + ${#nodes[@]} / 2) % ${#nodes[@]}]} rate 50"
	done
}

has_forwarded()
{
	(($(lab_counter forwarded "$1") >= $2))
}

# drain_is_lossless 'KIND...' NODE [COMPILE FLAG]...
drain_is_lossless()
{
	local player forwarded

	# shellcheck disable=SC2086 # several words
	ftroute generate $1 >network.txt
	lab_up network.txt --delay 1ms "${@:3}"
	{ streams_without "$2"; printf '%s\n' 'end 6s' 'expect lost 0' 'expect duplicated 0'; } >all
	spawn ftroute lab run all >report
	player=$!
	wait_for has_forwarded "$2" 20
	assert_status 0 at "$2" ftroute drain
	assert_eq "$stderr" ""
	forwarded=$(lab_counter forwarded "$2")
	kill -0 "$player" || fail "the streams ended before the drain"
	wait "$player" || fail "$(<report)"
	# The pairs that had no stream keep off the node from their first packet.
	assert_status 0 ftroute lab check
	assert_eq "$(lab_counter forwarded "$2")" "$forwarded" "packets through the drained node"
	{ streams_without "$2"; printf '%s\n' "at 500ms node $2 mute" 'end 2s' 'expect lost 0'; } >off
	ftroute lab run off
}

test_traffic_with_no_other_way_stays_and_is_named()
{
	printf '%s\n' 'a b' 'a hub' 'b hub' 'hub c' 'hub d' 'c d' >bowtie.txt
	lab_up bowtie.txt --delay 2ms
	traffic_start through udp a d --rate 200
	traffic_flows through 20
	assert_refused 0 'transit traffic still passes' at hub ftroute drain
	traffic_flows through 20
	traffic_stop through
	assert_stream through 0
}

run_test test_traffic_with_no_other_way_stays_and_is_named
run_test drain_is_lossless 'wheel 21' 0
run_test drain_is_lossless 'grid 4 4' 5
run_test drain_is_lossless 'grid 4 4' 5 --direct landmarks
run_test drain_is_lossless 'grid 4 4' 5 --protect all
run_test drain_is_lossless 'grid 4 4' 5 --net-version 1
finish
