#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Repair at the fault, and dead nodes. Time is counted in instructions, so that the bounds on loss
# hold on a busy host.
#
# vm.sh: --icount

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/../lib/tap.sh"
# shellcheck source=selftests/lib/lab.sh
source "$TOP/selftests/lib/lab.sh"

# Two rows, a0 to a4 and b0 to b4, with a rung between each pair. Row a is the shorter.
LADDER=$SCRATCH/ladder.txt
for i in 0 1 2 3 4; do
	echo "a$i b$i 1"
	((i == 4)) || printf '%s\n' "a$i a$((i + 1)) 2" "b$i b$((i + 1)) 3"
done >"$LADDER"

# first_trace_is_that_of_trace FROM TO FAULT...
first_trace_is_that_of_trace()
{
	assert_eq "$(at "$1" ftroute traceroute --json "$2" | pluck . path bounces repairs)" \
		"$(ftroute trace --json "$LAB_NET" "$@" | pluck . path bounces repairs)"
}

knows_no_fault()
{
	[[ $(at "$1" ftroute show) != *dead,* ]]
}

test_the_module_repairs_as_trace_says_and_one_ping_costs_few_probes()
{
	lab_up "$LADDER"
	ftroute lab link a2 a3 down
	at a1 ping -q -c 1 -W 5 "${LAB_ADDRESS6[a3]}"
	assert_eq "$(lab_counter repaired) $(lab_counter turned) $(lab_counter notices_received)" "2 0 2"
	assert_contains "$(at a1 ftroute show)" "a2 -- a3: dead"
	wait_for knows_no_fault a1
	assert_eq "$(lab_counter probes_sent)" 0 "probes for one ping"
	first_trace_is_that_of_trace a0 a4 --fail a2 a3
	assert_contains "$(at a4 ftroute traceroute a1)" "a3  (the next link is dead: repaired)"
	# The repair path is dead too, so the packet retraces it and goes back to its source.
	ftroute lab link b2 b3 down
	first_trace_is_that_of_trace a0 a3 --fail a2 a3 --fail b2 b3
}

# The notice is lost, so every packet is repaired: large segments, and at the full MTU.
test_tcp_and_full_size_packets_take_a_repair_path()
{
	local mtu

	lab_up "$LADDER"
	at a0 nft -f - <<-EOF
		table netdev test {
			chain discard {
				type filter hook ingress device $(lab_interfaces a0 a1) priority 0
				ether type ip6 @nh,360,8 6 drop
			}
		}
	EOF
	ftroute lab link a3 a4 down
	mtu=$(ip -n "${LAB_NETNS[a0]}" -j link show dev ftr0 | pluck '*.mtu')
	at a0 ping -q -c 1 -W 5 -M 'do' -s $((mtu - 48)) "${LAB_ADDRESS6[a4]}"
	traffic_start tcp tcp a0 a4 --rate 4000
	traffic_flows tcp 50
	traffic_stop tcp
	assert_eq "$(pluck intact <tcp.json)" true "whether the stream is intact"
	assert_le 50 "$(lab_counter repaired a3)" "packets repaired"
	assert_eq "$(lab_counter turned) $(lab_counter fragmented)" "0 0"
}

# Each wire holds ten packets of the stream. The notice needs 30 ms, so the second cut is behind it.
test_a_cut_ahead_and_one_behind_lose_only_what_is_on_those_wires()
{
	lab_up "$LADDER" --delay 10ms
	lab_play 'stream a0 a4' 'at 100ms link a3 a4 cut' 'at 112ms link a0 a1 cut' 'end 600ms' \
		'expect lost 24'
	assert_eq "$(lab_counter drop_no_way_back)" 0 "packets with no way back"
}

# A source that avoids a link forbids repairs on the way out, so its packets are turned. Ten of
# them are on each wire, in each direction, and they need a bypass to get back.
test_turned_packets_get_round_a_cut_behind_them()
{
	lab_up "$LADDER" --delay 10ms
	at a0 ftroute avoid "$LAB_NET" a2 b2
	lab_play 'stream a0 a4' 'at 100ms link a3 a4 cut' 'at 112ms link a0 a1 cut' 'end 900ms' \
		'expect lost 24'
	assert_le 10 "$(lab_counter repaired a1)" "packets repaired on their way back"
	assert_eq "$(lab_counter drop_no_way_back)" 0 "packets with no way back"
}

test_a_dying_hub_brings_no_refusal()
{
	local streams=() i

	ftroute generate wheel 33 >wheel.txt
	lab_up wheel.txt
	for i in 1 5 9 13 17 21 25 29; do
		streams+=("stream $i $(((i + 13) % 32 + 1)) rate 200")
	done
	lab_play "${streams[@]}" 'at 50ms node 0 down' 'end 1s'
	assert_eq "$(ftroute lab stats --json | pluck . drop_undecided drop_unreachable | xargs)" "0 0"
	assert_le 1 "$(lab_counter returned)" "packets that came back"
	assert_status 1 at 1 ftroute traceroute --json 0
	assert_eq "$(pluck reason <<<"$stdout")" unreachable
	assert_le "$(pluck bounces <<<"$stdout")" 8 "turns to find the hub dead"
}

run_tests
