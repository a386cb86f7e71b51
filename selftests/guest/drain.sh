#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Draining nodes and links. Time is counted in instructions, so that no packet may be lost.
#
# vm.sh: --icount

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/../lib/tap.sh"
# shellcheck source=selftests/lib/lab.sh
source "$TOP/selftests/lib/lab.sh"

# The short way from s to t leads through hub, and the long one through x and y. leaf hangs on hub.
NETWORK=$SCRATCH/network.txt
printf '%s\n' 's a 1' 'a hub 1' 'hub b 1' 'b t 1' 'hub x 3' 's x 4' 'x y 4' 'y t 4' 'hub leaf 1' \
	>"$NETWORK"

test_a_drained_node_loses_its_transit_and_keeps_its_own_traffic()
{
	local forwarded

	lab_up "$NETWORK" --delay 2ms
	traffic_start through udp s t --rate 200
	traffic_start own udp t hub --rate 200
	traffic_flows through 20
	assert_refused 0 'no way round the link to leaf' at hub ftroute drain
	assert_lacks "$stderr" 'still passes'
	forwarded=$(lab_counter forwarded hub)
	wait_for lab_path_is s t '["s","x","y","t"]'
	traffic_flows through 100
	assert_eq "$(lab_counter forwarded hub)" "$forwarded" "packets through the hub"
	lab_path_is t hub '["t","b","hub"]'
	lab_path_is hub s '["hub","a","s"]'
	assert_contains "$(at s ftroute show)" "a -- hub: drained"
	assert_eq "$(at a ftroute show --json | pluck 'ports.*' neighbor drain | grep hub | cut -f3)" \
		remote-node
	assert_status 0 at s ftroute health
	assert_contains "$(at hub ftroute health)" "drained: the node"
	assert_contains "$(at hub ftroute drain --clear)" "nothing is drained"
	wait_for lab_path_is s t '["s","a","hub","b","t"]'
	traffic_stop through && traffic_stop own
	assert_stream through 0
	assert_stream own 0
}

test_a_drained_link_can_be_cut_with_no_loss_either_way()
{
	local interface

	lab_up "$NETWORK" --delay 2ms
	interface=$(lab_interfaces hub b)
	assert_refused 2 "does not use an interface 'nothing'" \
		at hub ftroute drain "$interface" nothing
	assert_lacks "$(at hub ftroute show)" drained
	traffic_start there udp s t --rate 200
	traffic_start back udp b hub --rate 200
	traffic_flows there 20
	assert_eq "$(at hub ftroute drain "$interface")" "hub: drained: $interface"
	traffic_flows there 20
	# The drain outlasts a new generation.
	ftroute lab reload "$NETWORK" --seed 2
	assert_contains "$(at b ftroute show --json)" '"drain": "remote-interface"'
	ftroute lab link hub b mute
	traffic_flows there 100
	ftroute lab link hub b unmute
	traffic_stop there && traffic_stop back
	assert_stream there 0
	assert_stream back 0
	at hub ftroute drain --clear "$interface"
	wait_for lab_path_is b hub '["b","hub"]'
}

run_tests
