#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Nothing keeps a CPU for long, however much work one event causes. The clock counts
# instructions, and ftrace times the functions by which the kernel enters the module.
#
# vm.sh: --icount

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/../lib/tap.sh"
# shellcheck source=selftests/lib/module.sh
source "$TOP/selftests/lib/module.sh"

LEAVES=${FTROUTE_LEAVES:-600}
LONGEST_US=2000
REPORT=3
TRACING=/sys/kernel/tracing

# start_tracer TRACER FUNCTION...
start_tracer()
{
	mountpoint -q $TRACING || mount -t tracefs none $TRACING
	defer stop_tracer
	echo "${*:2}" >$TRACING/set_ftrace_filter
	echo "$1" >$TRACING/current_tracer
}

stop_tracer()
{
	echo nop >$TRACING/current_tracer
	echo 0 >$TRACING/tracing_thresh
}

time_entry_points()
{
	mountpoint -q $TRACING || mount -t tracefs none $TRACING
	echo 100 >$TRACING/tracing_thresh
	start_tracer function_graph ftr_receive ftr_xmit source_timer_expired
}

# assert_no_stall WHAT: since the last call.
assert_no_stall()
{
	local longest

	longest=$(grep -oE '[0-9]+\.[0-9]+ us.*' $TRACING/trace | sort -n | tail -n 1)
	note "$1: $longest"
	: >$TRACING/trace
	assert_le "${longest%%.*}" $LONGEST_US "$1: the longest call in microseconds"
}

# a reaches the hub c through b or d. The leaves of c, and the 128 links to p, are not wired.
hub_with_leaves()
{
	local i

	{
		printf '%s\n' 'a b 1' 'b c 1' 'a d 2' 'd c 2' 'p d 9'
		for ((i = 0; i < 128; i++)); do
			echo 'c p 1'
		done
		for ((i = 0; i < LEAVES; i++)); do
			echo "c n$i 1"
			echo "n$i fd00::1:$i" >&3
		done
	} >hub.txt 3>hub.addresses
	ftroute compile hub.txt -o hub.net --addresses hub.addresses --direct none "$@" >/dev/null
	nodes_add a b c d
	wire a b && wire b c && wire a d && wire d c
	load hub a b c d
	wait_for ports_up a b
	wait_for port_is d c up
	sysctl -q net.core.netdev_max_backlog=10000
}

send_to_each_leaf()
{
	# shellcheck disable=SC2016 # for the inner shell
	on a bash -c 'for ((i = 0; i < $0; i++)); do echo >/dev/udp/fd00::1:$i/9; done' "$LEAVES"
}

nothing_is_held()
{
	[[ $(on a ftroute show --json) == *'"held_packets": 0'* ]]
}

test_many_destinations_wait_for_one_label()
{
	hub_with_leaves --labels sketch
	discard a to-b $REPORT
	ip_on b 'link set to-c down'
	time_entry_points
	send_to_each_leaf
	on a nft flush ruleset
	counted a held $((LEAVES / 2))
	wait_for nothing_is_held
	assert_eq $(($(counter a drop_unreachable) + $(counter a drop_undecided))) "$LEAVES" refusals
	assert_no_stall "$LEAVES destinations"

	on a ftroute avoid hub.net c p
	send_to_each_leaf
	wait_for nothing_is_held
	assert_no_stall "the same, with 128 links avoided"
}

test_a_full_hold_queue_is_released()
{
	network a-b b-c a-c-9 --direct none
	sysctl -q net.core.netdev_max_backlog=10000
	discard a to-b $REPORT
	ip_on b 'link set to-c down'
	time_entry_points
	on a bash -c 'for ((i = 0; i < 6000; i++)); do echo; done >/dev/udp/fd00::3/9'
	on a nft flush ruleset
	counted a drop_hold_full
	wait_for nothing_is_held
	assert_no_stall "a full hold queue"
	counted c delivered "$(counter a held)"
}

test_a_trace_is_sent_without_rtnl()
{
	network a-b
	start_tracer function rtnl_lock rtnl_unlock ftr_traceroute_doit
	path_is a b a b
	grep ' ftroute-' $TRACING/trace | grep -B 1 ': ftr_traceroute_doit' >calls
	assert_lacks "$(<calls)" ': rtnl_lock'
}

run_tests
