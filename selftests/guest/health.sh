#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Links that fall silent, lose packets or pass only some kinds, and false alarms. Time is counted
# in instructions, so that the bounds on loss hold on a busy host.
#
# vm.sh: --icount

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/../lib/tap.sh"
# shellcheck source=selftests/lib/module.sh
source "$TOP/selftests/lib/module.sh"

# The way from s to t is by a, b and c. The link from a to b can be avoided by x, and b by y.
printf '%s\n' 's a 1' 'a b 1' 'b c 1' 'c t 1' 'a x 2' 'x b 2' 'a y 4' 'y c 4' >"$SCRATCH/net.txt"

# port_has NODE NEIGHBOUR KEY: prints that value of the port.
port_has()
{
	at "$1" ftroute show --json | pluck 'ports.*' neighbor "$3" | awk -v n="$2" '$2 == n { print $3 }'
}

suspicion_is()
{
	[[ $(port_has "$1" "$2" suspicion) == "$3" ]]
}

# muted_loses MOST EVENT [FLAG]...
muted_loses()
{
	lab_up "$SCRATCH/net.txt" "${@:3}"
	lab_play 'stream s t' "at 201ms $2" 'end 800ms' "expect lost $1"
	assert_le 1 "$(lab_counter suspicions a)" 'suspicions'
}

test_a_muted_link_loses_at_most_20()
{
	muted_loses 20 'link a b mute'
}

test_a_link_that_is_muted_one_way_loses_at_most_20()
{
	muted_loses 20 'link a b mute one-way'
}

test_a_muted_node_loses_at_most_40()
{
	muted_loses 40 'node b mute'
}

test_a_muted_link_with_delay_loses_three_round_trips_more()
{
	muted_loses 80 'link a b mute' --delay 10ms
}

# For a moment there is no way round suspect ports, so the source stops avoiding them.
test_a_passing_silence_of_the_destination_does_not_slow_later_detection()
{
	lab_up "$SCRATCH/net.txt"
	lab_play 'stream s c' 'at 50ms node c mute' 'at 150ms node c unmute' \
		'at 600ms link a b mute' 'end 700ms'
	assert_le "$(pluck 'events.*.lost' <report | tail -n 1)" 20 'packets lost on the link'
}

test_without_polls_the_hellos_find_the_silence()
{
	network a-b b-c a-c-5
	load loaded a --polls off
	shows a 'polls are off'
	stream_start udp a c fd00::3
	flows c
	mute a to-b
	wait_for port_is a b one-way
	flows c
	traffic_stop udp
	assert_le 200 "$(pluck lost <udp.json)" 'packets lost'
	assert_eq "$(counter a suspicions)" 0 suspicions
}

# sent_on NODE NEIGHBOUR: all packets and bytes of that interface.
sent_on()
{
	ip -n "${LAB_NETNS[$1]}" -s -j link show "$(lab_interfaces "$1" "$2")" |
		pluck '*.stats64.tx' packets bytes | cut -f2,3
}

test_an_idle_link_carries_only_hellos()
{
	local before

	lab_up "$SCRATCH/net.txt"
	lab_play 'stream s t' 'end 100ms'
	before=$(ftroute lab stats --json | pluck . tests_sent answers_sent)
	wait_for eval "((\$(lab_counter hellos_sent a) > $(lab_counter hellos_sent a) + 80))"
	assert_eq "$(ftroute lab stats --json | pluck . tests_sent answers_sent)" "$before"
}

# goodput SECONDS: of one TCP flow from s to t, in kbit/s.
goodput()
{
	lab_play 'stream s t tcp' "end $1s" >&2
	echo $(($(pluck 'streams.*.goodput_bps' <report) / 1000))
}

test_a_lossy_link_is_left_and_taken_back()
{
	local clean lossy start

	lab_up "$SCRATCH/net.txt" --rate 20mbit --delay 2ms
	clean=$(goodput 2)
	assert_le 4000 "$(port_has a b rtt_us)" 'the round trip in microseconds'
	ftroute lab link a b loss 2%
	traffic_start tcp tcp s t --rate 1000000
	start=${EPOCHREALTIME/./}
	wait_for suspicion_is a b lossy
	assert_le $(((${EPOCHREALTIME/./} - start) / 1000)) 2000 'milliseconds to leave the link'
	traffic_stop tcp
	assert_contains "$(at a ftroute show)" '% of the packets to b are lost'
	lossy=$(goodput 2)
	note "kbit/s: $clean on the clean link, and $lossy beside the lossy one"
	assert_le $((clean * 9 / 10)) "$lossy" 'goodput'
	ftroute lab link a b loss 0%
	traffic_start udp udp s t --rate 100
	wait_for suspicion_is a b null
	wait_for lab_path_is s t '["s","a","b","c","t"]'
}

# The bridge has no other way by the topology, and the link to c has none since y is down.
test_a_lossy_link_is_used_if_it_is_the_only_way()
{
	lab_up "$SCRATCH/net.txt"
	ftroute lab node y down
	ftroute lab link s a loss 3%
	ftroute lab link b c loss 3%
	lab_play 'stream s t' 'end 2s' 'expect lost 200'
	suspicion_is s a lossy
	suspicion_is b c lossy
	assert_eq "$(lab_counter drop_unreachable) $(lab_counter drop_undecided)" '0 0' refusals
}

# drop_large NODE INTERFACE ingress|egress
drop_large()
{
	on "$1" nft -f - <<-EOF
		table netdev test {
			chain large {
				type filter hook $3 device $2 priority 0
				meta length > 1000 drop
			}
		}
	EOF
}

test_a_link_that_drops_only_large_packets_is_found()
{
	local filter

	network a-b b-c a-c-5
	stream_start small a c fd00::3 --rate "$RATE"
	for filter in 'b to-a ingress' 'a to-b egress'; do
		read -ra filter <<<"$filter"
		drop_large "${filter[@]}"
		wait_for reaches a fd00::3 -s 1200
		wait_for shows a 'large packets to b are lost'
		on "${filter[0]}" nft flush ruleset
		wait_for port_is a b up
		wait_for path_is a c a b c
	done
	traffic_stop small
	assert_stream small 0
}

# allow NODE PEER PREFIXES
allow()
{
	on "$1" wg set "to-$2" listen-port 51820 private-key "$1.key" peer "$(wg pubkey <"$2.key")" \
		endpoint "10.0.0.$((16#$2)):51820" allowed-ips "$3"
}

test_a_link_that_passes_only_hellos_is_found()
{
	local node other

	compile triangle a-b b-c a-c --mtu 1420
	nodes_add a b c
	wire a b under under && wire b c && wire a c
	(umask 077 && wg genkey >a.key && wg genkey >b.key)
	for node in a:b b:a; do
		other=${node#*:} node=${node%:*}
		ip_on "$node" "address add 10.0.0.$((16#$node))/24 dev under" \
			"link add to-$other up type wireguard"
		allow "$node" "$other" fe80::/64,ff02::/16
	done
	load triangle a b c
	wait_for shows a 'data to b is not answered'
	assert_lacks "$(on a ftroute show)" 'No fault is known'
	wait_for shows b 'data to a is not answered'
	reaches a "$(address_of b 6)"
	allow a b ::/0
	allow b a ::/0
	wait_for port_is a b up
	wait_for path_is a b a b
}

assert_routes_stayed()
{
	assert_eq "$(ftroute lab stats --json | pluck . notices_sent turned probes_sent | xargs)" '0 0 0' \
		'notices, turns and probes'
}

# FTROUTE_LONG=1 makes it the whole minute.
test_tcp_that_saturates_a_link_moves_no_route_and_needs_few_answers()
{
	local bytes answers

	lab_up "$SCRATCH/net.txt"
	ftroute lab link a b rate 10mbit
	goodput $((${FTROUTE_LONG:-0} ? 60 : 6))
	assert_routes_stayed
	read -r _ bytes < <(sent_on a b)
	answers=$(lab_counter answers_received a)
	note "$answers answers of 70 bytes for $bytes; $(lab_counter suspicions) brief suspicions"
	assert_le $((answers * 70 * 100)) "$bytes" 'a hundred times the bytes of the answers'
}

test_drops_in_the_nodes_own_queue_are_not_loss()
{
	local interface

	lab_up "$SCRATCH/net.txt"
	interface=$(lab_interfaces a b)
	at a tc qdisc add dev "$interface" root handle 1: tbf rate 5mbit burst 3000 limit 100000
	at a tc qdisc add dev "$interface" parent 1: fq_codel
	lab_play 'stream s t size 1200' 'end 2s'
	assert_le 200 "$(pluck 'streams.*.lost' <report)" 'packets that the queue dropped'
	assert_routes_stayed
}

test_jitter_moves_no_route()
{
	lab_up "$SCRATCH/net.txt"
	at a tc qdisc add dev "$(lab_interfaces a b)" root netem delay 10ms 8ms
	at b tc qdisc add dev "$(lab_interfaces b a)" root netem delay 10ms 8ms
	lab_play 'stream s t' 'end 4s' 'expect lost 0'
	assert_routes_stayed
	assert_eq "$(port_has a b loss_ppm)" 0 'the measured loss'
}

# To its neighbours, a node that is paused sends everything that much later.
test_a_pause_of_100_ms_loses_nothing()
{
	local neighbor events=()

	lab_up "$SCRATCH/net.txt"
	for neighbor in a c x; do
		events+=("at 100ms link b $neighbor delay 100ms one-way"
			 "at 200ms link b $neighbor delay 0ms one-way")
	done
	lab_play 'stream s t' 'stream s b' "${events[@]}" 'end 1s' 'expect lost 0'
	assert_le 1 "$(lab_counter suspicions)" 'false alarms'
}

run_tests
