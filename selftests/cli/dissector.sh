#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The Wireshark dissector reads a capture of version 1, long headers and damaged ones.

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/../lib/tap.sh"
# shellcheck source=selftests/lib/dissect.sh
source "$TOP/selftests/lib/dissect.sh"

CAPTURE=$DATA/v1/lab.pcap

# packet WORD...: as text2pcap reads it; an IPv6 packet with these hop-by-hop words.
packet()
{
	printf '%04x' 0x6000 0 $((2 * $#)) 64 0xfd00 0 0 0 0 0 0 1 0xfd00 0 0 0 0 0 0 2 "$@" |
		sed 's/../ &/g; s/^/0000/'
	echo
}

to_capture()
{
	text2pcap -q -l 101 - "$1"
}

test_reads_the_capture_of_version_1()
{
	assert_shows_the_cut "$CAPTURE"
	assert_eq "$(dissect "$CAPTURE" 'frame.number == 2' hello.{heard,interval,multiplier,mtu} \
		     hello.{key,to_key} claim.fingerprint)" \
		  "1 1000 10 1500 0x4e18516a81eddeb2 0xc8d9e60d457debe4 0xdeb560fc0fabd1b3"
	assert_eq "$(dissect "$CAPTURE" 'ftroute.kind == "report"' generation tree budget \
		     leg.{from,to} report.{total,offset,piece})" \
		  "0x0fabd1b3 8 4 3 0 20 0 0102010100030001030201010002000103000200"
}

# Data on a repair path of three links, of which it has crossed one; then the notice of it.
test_shows_repairs()
{
	local fixed=(0 7 0 8 0 0 10 18 0) dead=(0 5 0 1 0 2) leg=(0 0xffff 0xffff 0 0 3 0 0)

	{
		packet 0x3b0a 0x7e34 0x0200 0x8000 "${fixed[@]}" 0 "${dead[@]}" "${leg[@]}" \
		       0x3e1e 0x8100 3 1 4 18 18 0x0102 0 0 0 0 6 9 0 0
		packet 0x3b06 0x7e34 0x0206 0x0100 "${fixed[@]}" 0x8000 "${dead[@]}" "${leg[@]}"
	} | to_capture repair.pcap
	assert_eq "$(dissect repair.pcap ftroute.repair.state repair.{state,hops,crossed,in,port} \
		     dead.link may_repair)" "0 3 1 4 6,9 5 0"
	assert_eq "$(dissect repair.pcap 'ftroute.kind == "notice"' dead.{near,far} may_repair)" "1 2 1"
}

test_shows_both_forms_of_a_spread_packet()
{
	local fixed=(0x0200 0 0 7 0 8 0 0 10 18 0 0 0 0 0 0 0 0 0xffff 0xffff 0xffff 0 0 3 0 0)

	{
		packet 0x3b07 0x7e3c "${fixed[@]}" 0 0 0 9
		packet 0x3b0a 0x7e54 "${fixed[@]}" 0 0 0 9 0 0 0 1 4 1 6 2 20 3 0 0
	} | to_capture spread.pcap
	assert_eq "$(dissect spread.pcap '!ftroute.malformed' spread.{trail,met,dead_end,ranks} | xargs)" \
		  "0x0000000000000009 0x0000000000000009 4 6,20 1,2,3"
}

# A trace that a drained link has turned; one that is back with its answer; a hello that drains.
test_shows_causes_limits_answers_and_drains()
{
	local fixed=(0 7 0 8 0 0 10 18 0 0) leg=(0 0xffff 0xffff 0 0 3 0 0)

	{
		packet 0x3b06 0x7e34 0x0202 0x0100 "${fixed[@]}" 0 5 0x0300 1 0 2 "${leg[@]}" \
		       0 1 1 4 0 0 0 0 0 0
		packet 0x3b06 0x7e34 0x0202 0x0300 "${fixed[@]}" 0 0 0 0 0 0 "${leg[@]}" \
		       0 1 1 0 0 0 0 7 0 9
		# shellcheck disable=SC2046 # numbers
		packet 0xfd08 0x7e44 0x0105 0x4303 $(yes 0 | head -n 30) 7 0 0x6162
	} | to_capture new.pcap
	assert_eq "$(dissect new.pcap '!ftroute.malformed' dead.{cause,near} \
		     trace.{limit,other_generation} hello.{drained,no_transit,features} | xargs)" \
		  "3 1 4 0 0x00000009 0 1 0x0007"
}

test_shows_a_declined_packet_for_a_shared_prefix()
{
	packet 0x3b07 0x7e34 0x0200 0x0300 0 7 0 8 0 0 10 18 0 0 0 0 0 0 0 0 \
	       0 0xffff 0xffff 0 0 3 0 0 0x3e06 0x0401 0 9 | to_capture tag.pcap
	assert_eq "$(dissect tag.pcap '!ftroute.malformed' tag.{prefix,declined,last})" "9 1 0"
}

# The first leg is words 18 to 121. The second's start is words 126 and 127, in two options.
test_follows_legs_into_a_second_option()
{
	local fixed=(0x3b21 0x7efe 0x0100 0x0001 0 7 0 8 0 9 10 18 0 0 0 0 0 0 0 0)

	# shellcheck disable=SC2046 # numbers
	packet "${fixed[@]}" 0 0xffff 5 0x015e 0 1 0 2 11 12 $(seq 101 194) \
	       104 6 0xffff 0 1 0x7e0c 2 0 4 0 0 0 | to_capture long.pcap
	assert_eq "$(dissect long.pcap '!ftroute.malformed' leg.{out,in,from,to,ahead,sibling,back})" \
		  "5 6 1,65538 2,4 11 12 $(seq -s, 101 194)"
}

test_names_what_it_cannot_read()
{
	{
		packet 0x3b00 0x7e04 0x0100 0
		packet 0x3b00 0x7e04 0x0300 0
		packet 0x3b00 0x7e04 0x0163 0
		packet 0x3b00 0x0104 0 0
	} | to_capture odd.pcap
	assert_eq "$(dissect odd.pcap 'ftroute && !_ws.lua.error' _ws.expert.message |
		     grep -oE 'Malformed or|Unknown version')" \
		  $'Malformed or\nUnknown version\nUnknown version'
}

test_survives_cut_and_garbled_packets()
{
	local size

	for size in 56 60 70 90 104 114; do
		editcap -s "$size" "$CAPTURE" "cut$size.part"
		editcap -E 0.05 -o 54 --seed "$size" "$CAPTURE" "garbled$size.part"
	done
	mergecap -a -w damaged.pcap ./*.part
	assert_status 0 dissect damaged.pcap '_ws.lua.error || ftroute.malformed' _ws.expert.message
	assert_contains "$stdout" "Malformed or cut short"
	assert_lacks "$stdout" "Lua Error"
}

run_tests
