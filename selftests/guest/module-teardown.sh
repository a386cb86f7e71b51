#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Every way to end a node or take its interfaces, while packets pass, turn and wait.
# The clock counts instructions, so that the bounds on loss do not depend on the host.
#
# vm.sh: --icount

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/../lib/tap.sh"
# shellcheck source=selftests/lib/module.sh
source "$TOP/selftests/lib/module.sh"

# The packet that finds a deleted veth is lost, and so may be one that was on it.
MOST_LOST=2

# a sends to c, by the detour through d or by b, and to e, which is cut off.
busy()
{
	network a-b b-c a-d-2 d-c-2 c-e --direct none
	ip_on c 'link set to-e down'
	stream_start futile a e fd00::5 --rate $((RATE / 5))
	stream_start udp a c fd00::3 --rate $RATE
	flows c
}

has_no_device()
{
	assert_refused 1 "does not exist" ip -n "$1" link show ftr0
}

test_a_node_that_leaves_loses_nothing()
{
	busy
	ip_on b 'link delete ftr0'
	has_no_device b
	flows c
	load loaded b
	wait_for path_is a c a b c
	on b ftroute unload
	has_no_device b
	flows c
	traffic_stop udp
	assert_stream udp 0
}

test_a_port_can_go_to_another_namespace_and_come_back()
{
	busy
	ip_on b 'link set to-c netns e name visitor'
	shows b missing
	flows c
	ip_on e 'link set visitor netns b name to-c'
	ip_on b 'link set to-c up'
	wait_for path_is a c a b c
	ip_on b 'link set to-c down' 'link set to-c name other' 'link add br0 type bridge' \
		'link set other master br0' 'link set other name to-c up'
	assert_refused 2 "taken by a bridge" load loaded b --peers a
	ip_on b 'link set to-c nomaster'
	wait_for path_is a c a b c
	traffic_stop udp
	assert_stream udp 0
}

test_ftr0_stays_where_load_made_it()
{
	network a-b
	assert_status 2 ip -n a link set ftr0 netns 1
	assert_refused 2 "made by 'ftroute load'" ip -n a link add other type ftroute
	reaches a fd00::2
}

has_no_link()
{
	! ip -n "$1" link show "$2" &>/dev/null
}

test_namespaces_are_deleted_under_traffic()
{
	busy
	nodes_delete b
	defer ip netns add b
	wait_for has_no_link a to-b
	flows c
	path_is a c a d c
	traffic_stop udp
	assert_stream udp $MOST_LOST
}

# The kernel disconnects both ends of a veth before either is told, so no goodbye gets through.
test_a_veth_is_deleted_under_traffic()
{
	busy
	ip_on c 'link delete to-b'
	flows c
	path_is a c a d c
	traffic_stop udp
	assert_stream udp $MOST_LOST
}

test_the_module_is_removed_under_traffic()
{
	local node

	busy
	ip_on b 'link set to-c down'
	spawn nsenter --net=/run/netns/a ftroute monitor &>/dev/null
	flows c
	rmmod ftroute
	for node in "${NODES[@]}"; do
		has_no_device "$node"
	done
	modprobe ftroute
	load loaded "${NODES[@]}"
	wait_for path_is a c a d c
}

run_tests
