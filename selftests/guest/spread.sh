#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Equal-cost multipath in the module: the labels that flows get, and the paths that labels take.
#
# vm.sh: --icount

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/../lib/tap.sh"
# shellcheck source=selftests/lib/lab.sh
source "$TOP/selftests/lib/lab.sh"

FABRIC=$SCRATCH/fabric.txt
printf '%s\n' l{1,2,3}\ s{1,2,3} >"$FABRIC"
FLOWS=24

# send NAMESPACE ADDRESS: each flow is a small datagram, and then one that takes three fragments.
send()
{
	# shellcheck disable=SC2016 # the inner shell expands them
	nsenter --net="/run/netns/$1" bash -c 'for ((port = 7000; port < 7000 + $2; port++)); do
			exec 3>"/dev/udp/$1/$port" && echo >&3 && printf %3000s "" >&3
		done' send "$2" $FLOWS
}

# assert_flows_spread NAMESPACE ADDRESS: as they leave l1.
assert_flows_spread()
{
	local capture

	spawn nsenter --net="/run/netns/${LAB_NETNS[l1]}" tcpdump -Z root -nv --immediate-mode \
		-s 200 -i any -c $((4 * FLOWS)) 'ip6[42] == 0x7e and ip6[45] == 0' >packets 2>log
	capture=$!
	wait_for grep -q listening log
	send "$@"
	wait $capture
	rm log
	sed -nE 's/^[^ ]+ (p[0-9]) .*flowlabel (0x[0-9a-f]+), hlim 64, next-header Opt.*/\1 \2/p' \
		packets | sort | uniq -c >flows
	assert_eq "$(awk '$1 == 4' flows | wc -l)" $FLOWS "$*: flows that keep one label and port"
	assert_le 2 "$(awk '{ print $2 }' flows | sort -u | wc -l)" "$*: ports in use"
}

test_local_and_forwarded_flows_spread_and_their_fragments_follow_them()
{
	local host=$FTROUTE_LAB-host address

	lab_up "$FABRIC"
	# An answer would end a connected socket, and show in the capture.
	ip -n "${LAB_NETNS[l2]}" link set ftr0 down
	defer ip netns delete "$host"
	ip netns add "$host"
	ip -n "${LAB_NETNS[l1]}" -batch - <<-END
		link add lan type veth peer name eth0 netns $host
		address add 192.0.2.1/24 dev lan
		address add 2001:db8::1/64 dev lan nodad
		link set lan up
	END
	ip -n "$host" -batch - <<-END
		address add 192.0.2.2/24 dev eth0
		address add 2001:db8::2/64 dev eth0 nodad
		link set eth0 mtu 1280 up
		route add default via 192.0.2.1
		route add default via 2001:db8::1
	END
	at l1 sysctl -q net.ipv4.ip_forward=1 net.ipv6.conf.all.forwarding=1
	for address in "${LAB_ADDRESS6[l2]}" "${LAB_ADDRESS4[l2]}"; do
		assert_flows_spread "${LAB_NETNS[l1]}" "$address"
		assert_flows_spread "$host" "$address"
	done
}

test_a_flow_without_ports_keeps_its_own_label()
{
	lab_up "$FABRIC"
	spawn nsenter --net="/run/netns/${LAB_NETNS[l1]}" tcpdump -Z root -nv --immediate-mode \
		-i any -c 1 'ip6[42] == 0x7e and ip6[45] == 0' >packet 2>log
	wait_for grep -q listening log
	at l1 ping -q -c 1 -F 7 "${LAB_ADDRESS6[l2]}"
	wait $!
	assert_contains "$(<packet)" "flowlabel 0x00007, hlim 64, next-header Options"
}

# paths_are_those_of_trace [FAULT]...
# shellcheck disable=SC2120 # wait_for passes them
paths_are_those_of_trace()
{
	[[ $(at l1 ftroute traceroute l2 --all-paths --flows 64 --json) == \
		"$(ftroute trace "$LAB_NET" l1 l2 --all-paths --flows 64 --json "$@")" ]]
}

test_each_flow_takes_the_path_that_trace_says_whatever_is_dead()
{
	local flow

	lab_up "$FABRIC"
	paths_are_those_of_trace
	flow=$(ftroute trace "$LAB_NET" l1 l2 --all-paths | awk '/s2/ { print $2 }')
	assert_eq "$(at l1 ftroute traceroute l2 --flow "$flow" --json | pluck path)" \
		'["l1","s2","l2"]'
	ftroute lab link s2 l2 down
	assert_eq "$(at l1 ftroute traceroute l2 --flow "$flow" --json | pluck . path repairs)" \
		"$(ftroute trace "$LAB_NET" l1 l2 --flow "$flow" --fail s2 l2 --json |
			pluck . path repairs)"
	wait_for paths_are_those_of_trace --fail s2 l2
	ftroute lab link l1 s3 down
	wait_for paths_are_those_of_trace --fail s2 l2 --fail l1 s3
	ftroute lab link l1 s3 up
	ftroute lab link s2 l2 up
	wait_for paths_are_those_of_trace
}

# The streams differ in their ports, so some are sure to meet each fault.
test_streams_lose_nothing_to_a_dead_link_at_either_end_or_a_dead_spine()
{
	local streams

	mapfile -t streams < <(yes 'stream l1 l2 rate 100' | head -n $FLOWS)
	lab_up "$FABRIC"
	lab_play "${streams[@]}" 'at 100ms link s1 l2 down' 'at 300ms link l1 s2 down' \
		'at 500ms link s1 l2 up' 'at 1300ms node s3 down' 'end 1500ms' 'expect lost 0'
	assert_le 1 "$(lab_counter repaired s1)" "packets repaired"
	assert_le 1 "$(lab_counter rehashed l1)" "packets rehashed"
}

run_tests
