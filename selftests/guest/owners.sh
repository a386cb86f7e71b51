#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Prefixes with several owners, on the leaf-spine of docs/guide.md. Time is counted in instructions,
# so that the bounds on loss hold on a busy host.
#
# vm.sh: --icount

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/../lib/tap.sh"
# shellcheck source=selftests/lib/lab.sh
source "$TOP/selftests/lib/lab.sh"

RACK4=10.1.0.9 RACK6=2001:db8:1::9 OUTSIDE4=203.0.113.9 OUTSIDE6=2001:db8:ff::9

# Runs the first block of commands in the guide's section, which leaves fabric.net.
follow_the_guide()
{
	awk '/^## / { here = /leaf-spine/ } here && /^```/ && ++fences == 2 { exit }
		fences && !/^```/' "$TOP/docs/guide.md" >guide.sh
	assert_status 0 bash -e <(sed "s/verify .*/& --cases 50/" guide.sh)
}

# attach NODE INTERFACE HOST4 HOST6 OWN4 OWN6: puts a host behind the node, in a namespace whose
# name is the node's and ".host". Both leaves get one with the same addresses, so that the test
# sees which leaf a packet took.
attach()
{
	local host=${LAB_NETNS[$1]}.host

	ip netns add "$host"
	defer ip netns del "$host"
	at "$1" sh -c 'cd /proc/sys/net; echo 1 >ipv4/ip_forward; echo 1 >ipv6/conf/all/forwarding
		echo 1 >ipv6/conf/default/keep_addr_on_down; echo 0 >ipv6/conf/default/accept_dad'
	at "$1" ip -batch - <<-END
		link add $2 up type veth peer name eth0 netns $host
		address add $5/24 dev $2
		address add $6/64 dev $2 nodad
	END
	ip -n "$host" -batch - <<-END
		link set eth0 up
		address add $3/24 dev eth0
		address add $4/64 dev eth0 nodad
		route add default via $5
		route add default via $6
	END
}

rack_up()
{
	follow_the_guide
	lab_up fabric.net
	attach leaf1 rack $RACK4 $RACK6 10.1.0.2 2001:db8:1::2
	attach leaf2 rack $RACK4 $RACK6 10.1.0.3 2001:db8:1::3
}

# flows_start ADDRESS FROM OWNER...: see anycast-flows.c. The receivers are the owners' hosts.
flows_start()
{
	local owner receivers=()

	for owner in "${@:3}"; do
		receivers+=("${LAB_NETNS[$owner]}${HOST_SUFFIX-.host}")
	done
	rm -f flows.ready
	spawn anycast-flows "$1" flows.ready "${LAB_NETNS[$2]}" "${receivers[@]}" >flows.json
	flows_pid=$!
	wait_for test -e flows.ready
}

# flows_end MOST_LOST HISTORY...: the flows had exactly these histories, in alphabetical order.
flows_end()
{
	sleep 0.1
	kill "$flows_pid" && wait "$flows_pid"
	note "$(<flows.json)"
	assert_le "$(pluck lost <flows.json)" "$1" "packets lost"
	assert_eq "$(pluck duplicated <flows.json)" 0 "packets duplicated"
	assert_eq "$(pluck flows <flows.json | grep -o '[a-z]\+' | sort | xargs)" "${*:2}" histories
}

# sees NODE PREFIX OWNER STATE
sees()
{
	at "$1" ftroute owners --json | pluck 'owners.*' prefix node state >owners.tsv
	[[ $(<owners.tsv)$'\n' == *$'\t'"$2"$'\t'"$3"$'\t'"$4"$'\n'* ]]
}

# returns NODE PREFIX OWNER: the owner gets flows again within two seconds.
returns()
{
	local since=${EPOCHREALTIME/./} ms

	wait_for sees "$@" chosen
	ms=$(((${EPOCHREALTIME/./} - since) / 1000))
	note "$3 was chosen again after $ms ms"
	assert_le $ms 2000 "milliseconds until $3 is used"
}

test_a_leaf_that_withdraws_or_loses_its_rack_loses_nothing()
{
	rack_up
	flows_start $RACK4 leaf3 leaf1 leaf2
	at leaf1 ftroute withdraw 10.1.0.0/24
	wait_for sees leaf3 10.1.0.0/24 leaf1 withdrawn
	assert_contains "$(at leaf1 ftroute show)" "10.1.0.0/24 is withdrawn"
	at leaf1 ftroute offer 10.1.0.0/24
	returns leaf3 10.1.0.0/24 leaf1
	flows_end 0 aba b

	# The source has not yet heard that leaf1 is back when leaf2 withdraws.
	flows_start $RACK6 leaf3 leaf1 leaf2
	at leaf1 ftroute withdraw --all
	wait_for sees leaf3 2001:db8:1::/64 leaf1 withdrawn
	at leaf1 ftroute offer --all
	at leaf2 ftroute withdraw --all
	flows_end 0 aba ba
	at leaf2 ftroute offer --all
	returns leaf3 2001:db8:1::/64 leaf2

	flows_start $RACK4 leaf3 leaf1 leaf2
	at leaf1 ip link set rack down
	wait_for sees leaf3 10.1.0.0/24 leaf1 withdrawn
	sees leaf1 2001:db8:1::/64 leaf1 interface-down
	at leaf1 ping -q -c 1 -W 5 $RACK4
	at leaf1 ip link set rack up
	returns leaf3 10.1.0.0/24 leaf1
	ip -n "${LAB_NETNS[leaf2]}.host" link set eth0 down
	flows_end 0 aba ba
}

test_a_leaf_that_is_taken_down_loses_nothing_and_a_silent_one_little()
{
	rack_up
	flows_start $RACK6 leaf3 leaf1 leaf2
	ftroute lab node leaf1 down
	wait_for sees leaf3 2001:db8:1::/64 leaf1 unreachable
	ftroute lab node leaf1 up
	returns leaf3 2001:db8:1::/64 leaf1
	flows_end 0 aba b

	returns leaf3 10.1.0.0/24 leaf1
	flows_start $RACK4 leaf3 leaf1 leaf2
	ftroute lab node leaf2 mute
	sleep 1
	ftroute lab node leaf2 unmute
	returns leaf3 10.1.0.0/24 leaf2
	flows_end 100 a bab

	flows_start $RACK4 leaf3 leaf1 leaf2
	ftroute lab link spine1 leaf1 down
	sleep 0.2
	at leaf1 ftroute unload
	flows_end 0 ab b
}

test_the_default_route_falls_back_to_the_second_gateway()
{
	local gateway

	follow_the_guide
	lab_up fabric.net
	sees gw1 ::/0 gw1 interface-down
	for gateway in gw1 gw2; do
		attach $gateway uplink $OUTSIDE4 $OUTSIDE6 203.0.113.1 2001:db8:ff::1
	done
	assert_eq "$(lab_path leaf3 $OUTSIDE6 | pluck '*' | tail -n 1)" gw1
	flows_start $OUTSIDE4 leaf3 gw1 gw2
	at gw1 ip link set uplink down
	wait_for sees leaf3 0.0.0.0/0 gw2 chosen
	at gw1 ip link set uplink up
	returns leaf3 0.0.0.0/0 gw1
	at gw1 ftroute drain
	wait_for sees leaf3 0.0.0.0/0 gw2 chosen
	# A drained gateway still serves when it is the last.
	at gw2 ftroute withdraw 0.0.0.0/0
	flows_end 0 ababa

	at gw1 ftroute withdraw --all
	assert_status 1 at leaf3 ping -c 1 -W 5 $OUTSIDE4
	assert_contains "$stdout" "Unreachable"
	assert_status 1 at leaf3 ftroute health
	assert_contains "$stdout" "no owner of 0.0.0.0/0 is left"
	assert_refused 2 "does not share 10.1.0.0/24" at gw1 ftroute offer ::/0 10.1.0.0/24
	sees gw1 ::/0 gw1 withdrawn
}

# An owner at the end of a bridge has no repair path, and one on a hub has many links to learn.
test_a_service_survives_a_silent_stub_or_hub_and_a_new_generation()
{
	local owner HOST_SUFFIX=

	{ ftroute generate wheel 9 && printf '%s\n' '1 stub 1' '5 far 1'; } >wheel.txt
	printf '%s\n' 'stub 10.9.9.9/32 preference 300' '0 10.9.9.9/32 preference 200' \
		'far 10.9.9.9/32' >addresses.txt
	lab_up wheel.txt --addresses addresses.txt
	for owner in stub 0 far; do
		at $owner ip address add 10.9.9.9/32 dev lo
	done
	flows_start 10.9.9.9 3 stub 0 far
	ftroute lab node stub mute
	sleep 0.5
	flows_end 100 ab
	flows_start 10.9.9.9 3 stub 0 far
	ftroute lab node 0 mute
	sleep 0.5
	flows_end 100 bc
	ftroute lab node stub unmute
	ftroute lab node 0 unmute
	returns 3 10.9.9.9/32 stub
	wait_for sees 3 10.9.9.9/32 0 standby

	flows_start 10.9.9.9 3 stub 0 far
	at stub ip address del 10.9.9.9/32 dev lo
	wait_for sees 3 10.9.9.9/32 stub withdrawn
	at stub ip address add 10.9.9.9/32 dev lo
	returns 3 10.9.9.9/32 stub
	flows_end 2 aba
	flows_start 10.9.9.9 3 stub 0 far
	at stub ftroute withdraw 10.9.9.9/32
	# Another prefix takes the number that this one had.
	printf '%s\n' '0 10.8.0.0/16' '1 10.8.0.0/16' | cat - addresses.txt >more.txt
	ftroute lab reload wheel.txt --addresses more.txt >/dev/null
	sees stub 10.9.9.9/32 stub withdrawn
	flows_end 0 ab
}

run_tests
