#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Ports and their liveness as an operator meets them: bridges, mistakes, timers and events.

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

# switched BRIDGE_OPTIONS NODE...: new nodes on one bridge. All have the same interface index.
switched()
{
	local node

	nodes "${@:2}" switch
	ip_on switch "link add bridge up type bridge mcast_snooping 0 $1"
	for node in "${@:2}"; do
		ip_on "$node" "link add to-switch index 70 up type veth peer name to-$node netns switch"
		ip_on switch "link set to-$node master bridge up"
	done
}

# With no ageing time the bridge learns nothing, so every node gets every frame.
test_a_flooding_bridge_makes_no_copies()
{
	switched 'ageing_time 0' a b c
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

has_no_problem()
{
	[[ $(on "$1" ftroute show) != *'!'* ]]
}

# clone_is_named NODE NEIGHBOUR MAC: a second machine with that address is loaded as NODE.
clone_is_named()
{
	ip_on clone "link set to-switch address $3"
	on clone ftroute load pair.net "$1" --on to-switch "${HELLO_FLAGS[@]}"
	wait_for shows "$2" "a second machine on to-switch at $3 is also loaded as $1"
	port_is "$2" "$1" up
}

# Each node is cloned in turn, because the end with the lower key decides between claims.
test_a_cloned_machine_is_named_and_the_first_is_kept()
{
	local pair node other address

	switched '' a b clone
	load pair a b
	wait_for ports_up a b
	for pair in 'a b 192.0.2.1' 'b a 192.0.2.2'; do
		read -r node other address <<<"$pair"
		clone_is_named "$node" "$other" 02:00:00:00:00:0c
		wait_for shows clone "$other already has another machine that is loaded as this node"
		reaches "$other" "$address"
		assert_eq "$(on "$other" ftroute show --json | pluck 'ports.*.flaps')" 0 flaps
		assert_eq "$(on clone ftroute stats --json | pluck delivered)" 0 'packets at the clone'
		on clone ftroute unload
		wait_for has_no_problem "$other"
	done
}

# A bridge that learns addresses would give the frames to each machine in turn.
test_a_clone_with_the_same_address_is_named()
{
	switched 'ageing_time 0' a b clone
	ip_on b 'link set to-switch address 02:00:00:00:00:0b'
	load pair a b
	wait_for ports_up a b
	clone_is_named b a 02:00:00:00:00:0b
	port_is b a up
	reaches b 192.0.2.1
	on b ftroute unload
	wait_for ports_up clone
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

test_the_hello_timers_set_the_timeout()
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
	assert_contains "$stdout" '1  b  (the next link is dead: repaired)'
	wait_for path_is a c a d c
	[[ $(on a ftroute show) =~ b\ --\ c:\ dead,\ learned\ [0-9]+\ m?s\ ago ]]
	ip_on c 'link set to-b up'
	wait_for path_is a c a b c
	on b ftroute unload
	wait_for has_event 'port to b on to-b: goodbye'
	has_event 'generation: active'
	has_event 'port to b on to-b: up'
	has_event 'fault b -- c: learned'
	wait_for has_event 'fault b -- c: forgotten'
	assert_contains "$(<$TRACING/trace)" ftroute_repair
	assert_contains "$(<$TRACING/trace)" ftroute_port
}

prepare || exit
run_tests
