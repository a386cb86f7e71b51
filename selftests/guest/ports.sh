#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Ports and their liveness as an operator meets them: kinds of interface, mistakes, and events.

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/../lib/tap.sh"
# shellcheck source=selftests/lib/lab.sh
source "$TOP/selftests/lib/lab.sh"
# shellcheck source=selftests/lib/nodes.sh
source "$TOP/selftests/lib/nodes.sh"

TRACING=/sys/kernel/tracing

prepare()
{
	cd "$SCRATCH" || return
	printf '%s\n' 'a 192.0.2.1 2001:db8::1' 'b 192.0.2.2 2001:db8::2' 'c 192.0.2.3' |
		tee {line,triangle}.addresses | head -n 2 | tee {pair,parallel}.addresses >/dev/null
	compile pair a-b --mtu 1420 && compile parallel a-b-1 a-b-5 && compile line a-b b-c &&
		compile triangle a-b b-c a-c
}

nodes()
{
	cp "$SCRATCH"/*.net .
	nodes_add "$@"
}

# a and b on a cable that ftroute does not use itself.
underlay()
{
	nodes a b
	wire a b under under
	ip_on a 'address add 198.51.100.1/24 dev under'
	ip_on b 'address add 198.51.100.2/24 dev under'
}

# Full-size packets of both families, bulk TCP, and the loss of the cable underneath.
pair_works()
{
	local mtu

	load pair a b
	wait_for ports_up a b
	[[ $(ip -n a link show ftr0) =~ mtu\ ([0-9]+) ]] && mtu=${BASH_REMATCH[1]}
	reaches a 2001:db8::2 -M 'do' -s $((mtu - 48))
	reaches b 192.0.2.1 -M 'do' -s $((mtu - 28))
	traffic tcp 192.0.2.2 --from a --to b --count 500000 --timeout 60
	mute a under
	wait_for port_is b a silent
	unmute a under
	wait_for ports_up a b
}

test_a_device_that_takes_no_receive_handler_is_refused()
{
	local device

	underlay
	ip_on a 'link add red up type vrf table 5' 'link add blue up link under type ipvlan'
	for device in red blue; do
		assert_refused 2 "no receive handler" on a ftroute load pair.net a --on "$device"
		ip_on a "link delete $device"
	done
}

test_vlan()
{
	underlay
	ip_on a 'link add to-b up link under type vlan id 7'
	ip_on b 'link add to-a up link under type vlan id 7'
	pair_works
}

test_vxlan()
{
	underlay
	ip_on a 'link add to-b up type vxlan id 7 dev under remote 198.51.100.2 dstport 4789'
	ip_on b 'link add to-a up type vxlan id 7 dev under remote 198.51.100.1 dstport 4789'
	pair_works
}

# tunnel NODE PEER PEER_ADDRESS
tunnel()
{
	ip_on "$1" "link add to-$2 up type wireguard"
	on "$1" wg set "to-$2" listen-port 51820 private-key "$1.key" \
		peer "$(wg pubkey <"$2.key")" endpoint "$3:51820" allowed-ips ::/0
}

test_wireguard()
{
	underlay
	umask 077
	wg genkey >a.key
	wg genkey >b.key
	tunnel a b 198.51.100.2
	tunnel b a 198.51.100.1
	pair_works
}

# With no ageing time the bridge learns nothing, so every node gets every frame.
test_a_flooding_bridge_makes_no_copies()
{
	local node

	nodes a b c switch
	ip_on switch 'link add bridge up type bridge ageing_time 0 mcast_snooping 0'
	for node in a b c; do
		wire "$node" switch
		ip_on switch "link set to-$node master bridge"
	done
	load line a b c
	wait_for ports_up a b c
	path_is a c a b c
	assert_lacks "$(on a ftroute show)" '!'
	traffic udp 192.0.2.3 --from a --to c --rate "$RATE" --count $((RATE + 20)) >flooded.json
	assert_stream flooded 0
	load triangle a b c
	wait_for ports_up a b c
	path_is a c a c
}

test_an_interface_that_is_made_again_is_picked_up()
{
	nodes a b
	on a ftroute load pair.net a --on to-b --allow-missing
	shows a 'to-b does not exist'
	wire a b
	load pair b
	wait_for ports_up a b
	ip_on a 'link delete to-b'
	port_is a b interface-missing
	wire a b
	wait_for ports_up a b
	reaches a 2001:db8::2
	ip_on a 'link set to-b down' 'link set to-b address 02:00:00:00:00:07 up'
	wait_for reaches b 192.0.2.1
}

test_miswiring_is_named()
{
	nodes a b c
	wire a c to-b to-a
	wire b c
	load line a b c
	wait_for shows a 'miswired: to-b leads to c'
	assert_status 1 on a ftroute traceroute b
	on a ftroute load line.net a --on to-b=b
	wait_for shows a 'miswired: to-b leads to c, not to b'
	wait_for shows b 'missing neighbour: a has not been heard'
}

test_parallel_links_can_be_pinned()
{
	nodes a b
	wire a b one one
	wire a b two two
	on a ftroute load parallel.net a --on 'two=b#1,one=b#2'
	on b ftroute load parallel.net b --on 'one=a#1,two=a#2'
	wait_for shows a 'miswired: b takes two for another of the parallel links'
	on b ftroute load parallel.net b --on one,two
	wait_for ports_up a b
	assert_eq "$(on b ftroute show --json | pluck 'ports.*.interface' | xargs)" 'two one'
	ip_on a 'link set two down'
	reaches a 192.0.2.2
}

test_a_narrow_link_and_a_missing_generation_are_named()
{
	nodes a b
	wire a b
	ip_on b 'link set to-a mtu 1400'
	load pair a b
	wait_for shows a 'narrow MTU: the link carries 1400 bytes, not 1420'
	ip_on b 'link set to-a mtu 1500'
	load line a --stage
	wait_for shows a 'missing generation: b has not loaded'
	reaches a 192.0.2.2
	assert_refused 0 'b lacks this generation' on a ftroute activate
	load line b --stage
	wait_for path_is a b a b
	assert_lacks "$(on a ftroute show)" narrow
}

# event_count PATTERN
event_count()
{
	grep -c "$1" events || true
}

has_event()
{
	(($(event_count "$1") >= ${2:-1}))
}

is_listening()
{
	on "$1" cat /proc/net/netlink | awk '$2 == 16 && $4 != "00000000" { n++ } END { exit !n }'
}

# watch_events NODE [FLAG]: into the file `events`.
watch_events()
{
	spawn nsenter --net="/run/netns/$1" ftroute monitor "${@:2}" >events
	wait_for is_listening "$1"
}

# Penalties fade within seconds, so no process is started between two flaps.
test_a_flapping_port_is_held_down_ever_longer()
{
	local line events commands holds=() seen=0

	nodes a b
	wire a b
	load pair a
	mkfifo events commands
	exec {events}<>events {commands}<>commands
	watch_events a --json
	spawn sh -c 'exec ip -n b -batch - <commands'
	load pair b
	while ((${#holds[@]} == 0 || holds[-1] <= 1000)); do
		read -r -t "$WAIT_SECONDS" -u "$events" line
		if [[ $line == *'"state": "up"'* ]]; then
			printf 'link set to-a %s\n' down up >&"$commands"
		elif [[ $line =~ \"hold_down_ms\":\ ([1-9][0-9]*) ]]; then
			holds+=("${BASH_REMATCH[1]}")
		fi
		((++seen < 500)) || fail "the longest hold-down is ${holds[*]: -1} ms"
	done
	note "hold-downs: ${holds[*]}"
	assert_le "${holds[0]}" 500 'the first hold-down'
	wait_for port_is a b up
}

test_timers_decide_when_silence_is_death()
{
	nodes a b
	wire a b
	load pair a b --hello-interval 1000 --hello-multiplier 200
	wait_for ports_up a b
	mute a to-b
	# Twice the silence that the default timers allow.
	assert_status 1 reaches a 192.0.2.2
	port_is b a up
	unmute a to-b
	load pair a b --hello-interval 50 --hello-multiplier 4
	shows a 'a hello every 50 ms, dead after 4'
	reaches a 192.0.2.2
	mute a to-b
	WAIT_SECONDS=20 wait_for port_is b a silent
	wait_for port_is a b one-way
}

test_a_cut_is_seen_by_monitor_show_traceroute_and_tracepoints()
{
	nodes a b c d
	compile square a-b b-c a-d-2 d-c-2
	wire a b && wire b c && wire a d && wire d c
	watch_events a
	load square a b c d
	wait_for ports_up a b c d
	echo 1 >$TRACING/events/ftroute/enable
	defer tee $TRACING/events/ftroute/enable <<<0
	ip_on c 'link set to-b down'
	assert_status 0 on a ftroute traceroute c
	assert_contains "$stdout" '1  b  (the next link is dead: turned back)'
	path_is a c a d c
	[[ $(on a ftroute show) =~ b\ --\ c:\ dead,\ learned\ [0-9]+\ m?s\ ago ]]
	ip_on c 'link set to-b up'
	wait_for path_is a c a b c
	on b ftroute unload
	wait_for has_event 'port to b on to-b: goodbye'
	has_event 'generation: active'
	has_event 'port to b on to-b: up'
	has_event 'fault b -- c: learned'
	wait_for has_event 'fault b -- c: forgotten'
	assert_contains "$(<$TRACING/trace)" ftroute_turn
	assert_contains "$(<$TRACING/trace)" ftroute_port
}

prepare || exit
run_tests
