#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Bad requests and bad packets. FTROUTE_PACKETS sets the size of the flood.

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/../lib/tap.sh"
# shellcheck source=selftests/lib/module.sh
source "$TOP/selftests/lib/module.sh"

PACKETS=${FTROUTE_PACKETS:-20000}
# Held packets (4 MiB), what a source has learned (16 MiB), and the allocator's slack.
MOST_GROWTH_KB=$((32 << 10))

test_bad_requests_are_refused_while_traffic_flows()
{
	network a-b
	{
		echo a b 1
		ftroute generate complete 17
	} | ftroute compile - -o other.net >/dev/null
	stream_start udp a b fd00::2 --rate $((RATE / 2))
	on a netlink-checks
	traffic_stop udp
	assert_stream udp 0
}

test_policies_and_replies_are_as_the_spec_says()
{
	network a-b
	sed -i 's|$| 10.9.0.0/24|' loaded.addresses
	compile loaded a-b --pool6 fd00::/64
	load loaded a b
	on a ftroute avoid loaded.net a b
	on a python3 -B "$TOP/selftests/guest/netlink_spec.py" "$(kernel_tools)" \
		"$TOP/netlink/ftroute.yaml"
}

# expect_drop CAUSE EDIT...: two such packets, one of them a clone, count as that and no more.
expect_drop()
{
	expected[drop_$1]=$((${expected[drop_$1]:-0} + 2))
	on a mangle seed to-t repeat 2 "${@:2}"
}

test_each_drop_has_its_cause()
{
	local -A expected=()
	local cause

	network a-t t-b
	record_ping seed a t fd00::3
	expect_drop other_host -14=2 -13=0 -12=0
	expect_drop stranger -8=2 -7=0 -6=0
	expect_drop truncated len=45
	expect_drop truncated len=100
	expect_drop truncated 41=255
	expect_drop version 44=3
	expect_drop malformed 41=4
	expect_drop malformed 45=9
	expect_drop bad_hello 45=5
	expect_drop no_generation 48=0 49=0 50=0 51=0
	expect_drop no_tree 52=127
	expect_drop budget 60=0 61=0
	expect_drop no_label 45=4 46=1
	ip_on t 'link set to-b down'
	expect_drop no_way_back 46=1
	ip_on t 'link set to-b up'

	record_ping seed a t fd00::2
	expect_drop misrouted 39=99
	expect_drop malformed 40=17
	expect_drop congested 1=0x30
	expect_drop unexpected 46=1 23=2 39=99
	ip_on t 'link set ftr0 down'
	expect_drop device_down
	for cause in "${!expected[@]}"; do
		echo "$cause=${expected[$cause]}"
	done | sort >wanted
	drops t | xargs -n 1 | sort | diff wanted -
}

header_errors()
{
	on "$1" cat /proc/net/snmp6 | awk '$1 == "Ip6InHdrErrors" { print $2 }'
}

test_the_option_does_nothing_on_another_interface()
{
	local before mac refused

	network a-t t-b
	record_ping seed a t fd00::3
	wire a t spare spare
	mac=$(ip -n t -brief link show to-a | awk '{ print $3 }')
	ip_on t "link set spare address $mac"
	before=$(counter t forwarded)
	refused=$(header_errors t)
	on a mangle seed spare repeat 10
	assert_eq "$(counter t forwarded)" "$before" "packets forwarded"
	assert_eq "$(header_errors t)" $((refused + 10)) "packets that the stack refused"
	on a mangle seed to-t repeat 10
	assert_eq "$(counter t forwarded)" $((before + 20)) "packets and answers, from a port"
}

slab_kb()
{
	awk '$1 == "SUnreclaim:" { print $2 }' /proc/meminfo
}

# All that a can send to t: data to deliver, to pass on and to turn, and what comes back to t.
record_every_kind()
{
	local pair

	record packets t to-a 'ip6[42] == 0x7e and ip6[45] != 5'
	ip_on a 'link set to-x down'
	ip_on t 'link set to-b down'
	for pair in a:2 a:4 a:5 t:3; do
		wait_for reaches "${pair%:*}" "fd00::${pair#*:}"
		reaches "${pair%:*}" "100.64.0.${pair#*:}" -s 1000
	done
	on a ftroute traceroute b
	on t ftroute traceroute x
	counted t reports_received
	counted a answers_sent
	kill -INT $! && wait $!
	record hellos t to-a 'ip6[42] == 0x7e and ip6[45] == 5' -c 12
	wait $!
}

test_a_flood_of_damaged_packets_is_survived()
{
	local before cause

	network a-t a-x t-b t-c t-x-9 a-b-9 --direct none --repair local
	record_every_kind
	before=$(slab_kb)
	on a mangle packets to-t flood $((PACKETS * 4 / 5))
	on a mangle hellos to-t flood $((PACKETS / 5))
	note "$PACKETS packets; slabs grew by $(($(slab_kb) - before)) kB; $(drops t)"
	# KASAN keeps freed memory in quarantine; there kmemleak judges.
	[[ $FTROUTE_KERNEL == debug ]] ||
		assert_le $(($(slab_kb) - before)) $MOST_GROWTH_KB "growth of the slabs in kB"
	for cause in truncated version malformed bad_hello no_generation no_tree misrouted; do
		assert_contains "$(drops t)" "drop_$cause="
	done
	wait_for path_is a c a t c
	wait_for reaches t fd00::3
	wait_for reaches a 100.64.0.4
}

run_tests
