#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Protected traffic loses nothing and arrives once. Time is counted in instructions.
#
# vm.sh: --icount

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/../lib/tap.sh"
# shellcheck source=selftests/lib/module.sh
source "$TOP/selftests/lib/module.sh"

# The two paths from s to t are by a and b, and by c and d.
printf '%s\n' 's a 1' 'a b 1' 'b t 1' 's c 2' 'c d 2' 'd t 2' 'a d 4' 'c b 4' >"$SCRATCH/net.txt"

protected_lab()
{
	lab_up "$SCRATCH/net.txt" --protect all "$@"
}

# The longer path takes 4 ms more, and packets leave 1 ms apart.
test_no_single_failure_is_felt()
{
	local gap=('expect gap 6ms')

	# The debug kernel is too slow to keep that pace.
	[[ $FTROUTE_KERNEL != debug ]] || gap=()
	protected_lab --delay 2ms
	ftroute lab link c d delay 6ms
	lab_play 'stream s t' 'stream t s ipv4' 'at 50ms link a b cut' 'at 100ms link a b up' \
		'at 200ms link s c mute' 'at 250ms link s c unmute' 'at 400ms node b mute' \
		'at 450ms node b unmute' 'at 600ms node d cut' 'at 650ms node d up' \
		'at 800ms link b t loss 30%' 'end 1s' 'expect lost 0' "${gap[@]}"
	assert_le "$(lab_counter twins_sent s)" "$(lab_counter twins_discarded)" 'later copies'
	assert_eq "$(lab_counter twins_late) $(lab_counter twins_unchecked)" '0 0' 'unjudged copies'
}

test_tcp_with_gso_sends_nothing_again()
{
	protected_lab --delay 1ms
	at s ip route replace "${LAB_ADDRESS6[t]}" dev ftr0 window 60000 metric 1
	at t ip route replace "${LAB_ADDRESS6[s]}" dev ftr0 window 60000 metric 1
	lab_play 'stream s t tcp' 'at 100ms node a mute' 'end 250ms'
	assert_eq "$(pluck 'streams.*.retransmitted' <report)" 0 retransmissions
	assert_le $((2 * $(lab_counter sent s))) "$(lab_counter twins_sent s)" 'segments'
}

test_a_fault_on_each_path_loses_no_more_than_without_twins()
{
	protected_lab --repair none
	lab_play 'stream s t' 'at 50ms link a b down' 'at 50ms link c d down' 'end 200ms' \
		'expect lost 0'
	assert_le "$(lab_counter twins_sent s)" "$(lab_counter resent s)" 'copies that took a detour'
}

test_a_new_generation_loses_nothing()
{
	protected_lab --delay 2ms
	ftroute lab link c d delay 40ms
	traffic_start stream udp s t
	traffic_flows stream
	ftroute lab reload "$SCRATCH/net.txt" --protect all --seed 2
	traffic_flows stream
	ftroute lab reload "$SCRATCH/net.txt"
	traffic_flows stream
	traffic_stop stream
	assert_stream stream 0
}

# The slow path still holds copies of what the destination delivered before it restarted.
test_either_end_may_restart()
{
	local node

	protected_lab
	ftroute lab link c d delay 100ms
	for node in t s; do
		lab_play 'stream s t' "at 150ms node $node reboot" 'end 400ms'
		ftroute lab check
		lab_play 'stream s t' 'at 50ms link a b mute' 'at 100ms link a b unmute' \
			'end 150ms' 'expect lost 0'
	done
}

test_only_the_listed_traffic_is_protected()
{
	network a-b b-c c-d d-a --protect ef --protect-to c
	reaches a fd00::3
	reaches a fd00::2 -Q 0xb8
	assert_eq "$(counter a twins_sent)" 0 'twins of other traffic'
	reaches a fd00::3 -Q 0xb8
	reaches a 100.64.0.3 -Q 0xb8
	wait_for counted c twins_discarded 2
	assert_eq "$(counter a twins_sent) $(counter c delivered)" '2 3' 'twins, and deliveries'
}

test_fragments_of_twins_arrive_once()
{
	network a-b b-c c-d d-a --protect all --mtu 1280
	stream_start udp a c fd00::3 --rate "$RATE" --size 1200
	flows c
	mute a to-b
	flows c
	traffic_stop udp
	assert_stream udp 0
	counted c reassembled
}

run_tests
