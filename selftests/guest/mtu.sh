#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Packets that do not fit a link: ICMP errors, fragments, and detours round narrow ports.

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/../lib/tap.sh"
# shellcheck source=selftests/lib/module.sh
source "$TOP/selftests/lib/module.sh"

REPORT=3
FRAGMENTS='ip6[42] == 0x7e and ip6[40] == 44'

# narrow NODE NEIGHBOUR MTU: and waits until the other end knows.
narrow()
{
	ip_on "$1" "link set to-$2 mtu $3"
	wait_for shows "$2" "carries $3 bytes"
}

# arrives FROM ADDRESS BYTES do|dont: one echo request of this size is answered, with or without DF.
arrives()
{
	local headers=28

	[[ $2 != *:* ]] || headers=48
	reaches "$1" "$2" -W "$WAIT_SECONDS" -s $(($3 - headers)) -M "$4"
}

# path_mtu_is NODE ADDRESS MTU
path_mtu_is()
{
	[[ $(ip -n "$1" route get "$2") == *"mtu $3"* ]]
}

tcp_arrives()
{
	assert_contains "$(traffic tcp "$3" --from "$1" --to "$2" --count 100000)" '"intact": true'
}

test_a_network_of_1280_bytes_carries_packets_of_1280()
{
	network a-b b-c a-d-5 d-c-5 --mtu 1280 --direct none
	ip_on b 'link set to-a mtu 1280' 'link set to-c mtu 1280'
	ip_on d 'link set to-a mtu 1280' 'link set to-c mtu 1280'
	arrives a fd00::3 1280 "do"
	assert_eq "$(counter a fragmented) $(counter c reassembled) $(counter b forwarded)" "1 1 4"
	arrives a 100.64.0.3 1280 "do"
	arrives a 100.64.0.3 5000 dont
	tcp_arrives a c fd00::3
	tcp_arrives a c 100.64.0.3
	# Both fragments are turned, and go on by a detour with a longer header.
	ip_on b 'link set to-c down'
	arrives a fd00::3 1280 "do"
	counted a resent
	tcp_arrives a c fd00::3
	assert_eq "$(drops a)$(drops b)$(drops c)$(drops d)" ""
}

test_a_narrow_link_that_cannot_be_avoided_is_used()
{
	network a-b b-c
	narrow b c 1350
	arrives a fd00::3 1280 "do"
	counted b fragmented
	arrives a 100.64.0.3 1380 dont
	assert_eq "$(drops a)$(drops b)$(drops c)" ""
	tcp_arrives a c fd00::3
	tcp_arrives a c 100.64.0.3
	path_mtu_is a fd00::3 1280
	path_mtu_is a 100.64.0.3 1280

	# Fragments are split again, and a trace is trimmed.
	narrow a b 1280
	narrow b c 500
	arrives a fd00::3 1280 "do"
	path_is a c a b c
	assert_lacks "$(drops a)" drop_unreachable
}

test_large_packets_go_round_a_narrow_port()
{
	local met

	network a-b b-c a-c-5
	narrow b c 1350
	arrives a fd00::3 1280 "do"
	counted b repaired
	stream_start udp a c fd00::3 --rate $((RATE / 4)) --size 1300
	wait_for path_is a c a c
	# Probes must not bring the route back to the narrow link.
	wait_for counted a probes_returned $(($(counter a probes_returned) + 1))
	met="$(counter b turned) $(counter b repaired)"
	wait_for counted a probes_returned $(($(counter a probes_returned) + 4))
	assert_eq "$(counter b turned) $(counter b repaired)" "$met" "packets turned and repaired"
	ip_on b 'link set to-c mtu 1500'
	wait_for path_is a c a b c
	traffic_stop udp
	assert_stream udp 0
	assert_eq "$(counter a fragmented)$(counter b fragmented)$(drops a)$(drops b)" 00

	# When the way round dies, the narrow link is better than none.
	narrow b c 1350
	arrives a fd00::3 1280 "do"
	ip_on a 'link set to-c down'
	arrives a fd00::3 1280 "do"
	counted b fragmented
}

test_a_node_behind_its_own_narrow_port_answers_a_large_ping()
{
	network a-b
	narrow b a 1350
	arrives a 100.64.0.2 1380 dont
	# The first request and the first reply each teach one end the path's MTU.
	wait_for reaches a fd00::2 -s 1300
	path_mtu_is b fd00::1 1280
}

test_a_long_label_comes_back_over_a_narrow_link()
{
	local i links=()

	for ((i = 0; i < 40; i++)); do
		links+=("x$i c 1" "x$i a 5")
	done
	printf '%s\n' 'a b 1' 'b c 1' "${links[@]}" >long.txt
	ftroute compile long.txt -o long.net --direct none --labels sketch >/dev/null
	nodes_add a b
	wire a b
	load long a b
	wait_for port_is a b up
	narrow a b 1280
	record reports a to-b "ip6[42] == 0x7e and ip6[45] == $REPORT and greater 1200" -c 1
	assert_status 1 on a ftroute traceroute c
	counted b reports_split
	assert_eq "$(drops b)" ""
	wait $!
}

test_lost_and_damaged_fragments_are_counted_and_freed()
{
	network a-b --mtu 1280
	record pieces b to-a "$FRAGMENTS" -c 2
	arrives a fd00::2 1280 "do"
	wait $!
	# One copy overlaps the other, which then waits in vain.
	on a mangle pieces to-b repeat 2
	wait_for counted b drop_reassembly 2
	assert_eq "$(drops b) $(counter b reassembled)" "drop_reassembly=2 1"
	on a mangle pieces to-b flood 4000
	wait_for arrives a fd00::2 1280 "do"
}

run_tests
