#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The bounds on reports and on held packets. The clock counts instructions, so that the machine's
# speed does not decide whether they are reached.
#
# vm.sh: --icount

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/../lib/tap.sh"
# shellcheck source=selftests/lib/module.sh
source "$TOP/selftests/lib/module.sh"

REPORT_RATE=4000
REPORT_BURST=1000
HELD_BYTES=$((4 << 20))

# Every tree is labelled, so a turn at b calls for a report.
triangle()
{
	network a-b b-c a-c-9 --direct none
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
	counted b reports_limited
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
	on a nft -f - <<-EOF
		table netdev test {
			chain reports {
				type filter hook ingress device to-b priority 0
				ether type ip6 @nh,360,8 3 drop
			}
		}
	EOF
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

run_tests
