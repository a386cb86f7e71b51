#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The module's limits, each at its edge. The clock counts instructions, so that the machine's speed
# does not decide whether they are reached.
#
# vm.sh: --icount

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/../lib/tap.sh"
# shellcheck source=selftests/lib/module.sh
source "$TOP/selftests/lib/module.sh"

REPORT_RATE=4000
REPORT_BURST=1000
HELD_BYTES=$((4 << 20))
HELD_MS=2500
TICK_MS=20
PARALLEL_LINKS=8
TRACE_HOPS=280
PROBE=1 REPORT=3

# An idle guest's clock leaps from timer to timer, by seconds while the host fetches one file.
never_idle()
{
	spawn chrt --idle 0 bash -c 'while :; do :; done'
}

# Every tree is labelled, so a turn at b calls for a report.
triangle()
{
	network a-b b-c a-c-9 --direct none
	never_idle
}

test_reports_keep_to_their_rate()
{
	local count=10000 start sent taken

	triangle
	record_ping seed a b fd00::3
	ip_on b 'link set to-c down'
	start=${EPOCHREALTIME/./}
	# As probes from an address that is nobody's, so that they set off nothing more.
	on a mangle seed to-b repeat $count 45=1 23=99
	sent=$(counter b reports_sent)
	taken=$((${EPOCHREALTIME/./} - start))
	assert_le $REPORT_BURST "$sent" "reports sent"
	assert_le "$sent" $((REPORT_BURST + taken * REPORT_RATE / 10 ** 6)) "reports sent"
	# The debug kernel takes a millisecond for each, and so never comes up to the rate.
	[[ $FTROUTE_KERNEL == debug ]] || counted b reports_limited
	assert_eq $((sent + $(counter b reports_limited))) $count "reports sent and withheld"
}

test_a_burst_of_data_needs_few_reports()
{
	triangle
	record_ping seed a b fd00::3
	ip_on b 'link set to-c down'
	on a mangle seed to-b repeat 200
	assert_eq "$(counter c delivered)" 201 "packets delivered"
	counted b reports_suppressed 150
}

test_held_packets_are_bounded_and_all_accounted_for()
{
	local count=3000 size=1200 held

	triangle
	sysctl -q net.core.netdev_max_backlog=10000
	discard a to-b $REPORT
	ip_on b 'link set to-c down'
	traffic udp fd00::3 --from a --to c --rate 1000000 --count $count --size $size
	counted a drop_hold_full
	held=$((count - $(counter a drop_hold_full)))
	assert_le $((held * size)) $HELD_BYTES "bytes held"
	assert_le $((HELD_BYTES / 4)) $((held * size)) "bytes held"
	wait_for accounted $count
}

accounted()
{
	local dropped

	dropped=$(drops a | sed 's/drop_[a-z_]*=/+/g')
	(($(counter c delivered) + dropped == $1))
}

# The source would soon stop waiting for one label, so it is told of ever more dead links.
test_a_packet_waits_no_longer_than_its_time()
{
	local link=100 recorder returned refused

	triangle
	discard a to-b $REPORT
	discard b to-a $PROBE
	ip_on b 'link set to-c down'
	record turned a to-b 'ip6[42] == 0x7e and ip6[45] == 0' -c 1
	recorder=$!
	spawn nsenter --net=/run/netns/a ping -n -D -c 1 -W 10 fd00::3 >ping.out
	wait $recorder
	while [[ $(<ping.out) != *unreachable* ]] && ((++link < 200)); do
		on b mangle turned to-a repeat 1 45=$PROBE 71=$link
		sleep 0.2
	done
	assert_eq "$(drops a)" drop_hold_expired=1
	returned=$(tcpdump -n -tt -r turned | sed -E 's/^([0-9]+)\.([0-9]{3}).*/\1\2/')
	refused=$(sed -nE 's/^\[([0-9]+)\.([0-9]{3}).*unreachable.*/\1\2/p' ping.out)
	assert_le $((HELD_MS - TICK_MS)) $((refused - returned)) "ms that it was held"
	assert_le $((refused - returned)) $((HELD_MS + 5 * TICK_MS)) "ms that it was held"
}

# b has one link more to a than a, on its one interface, keeps neighbours for.
test_one_interface_hears_so_many_of_one_neighbour()
{
	local i links=() interfaces=()

	nodes_add a b
	wire a b to-b under
	for ((i = 0; i <= PARALLEL_LINKS; i++)); do
		links+=(a-b) interfaces+=("link add to-a$i up link under type macvlan")
	done
	compile parallel "${links[@]}"
	ip_on b "${interfaces[@]}"
	load parallel a b
	wait_for has_ports_up a $PARALLEL_LINKS
	wait_for counted a hellos_received $(($(counter a hellos_received) + 5 * PARALLEL_LINKS))
	has_ports_up a $PARALLEL_LINKS
	reaches a "$(address_of b 6)"
}

# has_ports_up NODE COUNT
has_ports_up()
{
	(($(on "$1" ftroute show --json | pluck 'ports.*.up' | grep -c true) == $2))
}

# Only the last of the links from b to c is wired, and each of the others costs four hops.
test_traceroute_records_so_many_hops()
{
	local i links=() count=$((TRACE_HOPS / 4))

	for ((i = 0; i < count; i++)); do
		links+=(b-c)
	done
	compile long a-x x-b "${links[@]}" c-d --direct none
	nodes_add a x b c d
	wire a x && wire x b && wire b c && wire c d
	load long a x c d
	load long b --on "to-x,to-c=c#$count"
	wait_for ports_up a x d
	wait_for reaches c "$(address_of b 6)"
	on a ftroute traceroute --json c >c.json
	assert_eq "$(pluck 'path.*' <c.json | wc -l) $(pluck truncated <c.json)" "$TRACE_HOPS false"
	on a ftroute unload
	load long a
	wait_for ports_up a x
	on a ftroute traceroute --json d >d.json
	assert_eq "$(pluck 'path.*' <d.json | wc -l) $(pluck truncated <d.json)" "$TRACE_HOPS true"
}

run_tests
