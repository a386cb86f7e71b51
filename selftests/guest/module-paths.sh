#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Corners of the packet paths and of the ports.

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/../lib/tap.sh"
# shellcheck source=selftests/lib/module.sh
source "$TOP/selftests/lib/module.sh"

test_traffic_class_goes_out_and_congestion_comes_in()
{
	local address

	network a-b
	for address in fd00::2 100.64.0.2; do
		record_ping seed a b $address -Q 0xba
		assert_contains "$(tcpdump -nv -r seed 2>&1)" "class 0xba"
		record marked b ftr0 'icmp or icmp6' -c 1
		on a mangle seed to-b repeat 1 1=0xb0
		wait $!
		tcpdump -nv -r marked 2>&1 | tee marked.txt | grep -E "(class|tos) 0xbb"
		assert_lacks "$(<marked.txt)" "bad cksum"
	done
}

# flow_label ADDRESS PORT: the outer one of a datagram from an unconnected socket.
flow_label()
{
	record sample b to-a 'ip6[42] == 0x7e and ip6[45] == 0' -c 1
	traffic udp "$1" --from a --to b --port "$2" --count 1 >/dev/null
	wait $!
	tcpdump -nv -r sample 2>&1 | grep -o -m 1 'flowlabel 0x[0-9a-f]*'
}

test_each_flow_has_a_flow_label()
{
	network a-b
	record_ping seed a b 100.64.0.2
	assert_contains "$(tcpdump -nv -r seed 2>&1)" flowlabel
	on a sysctl -q net.ipv6.auto_flowlabels=0
	flow_label fd00::2 7001 >labels
	flow_label 100.64.0.2 7001 >>labels
	flow_label 100.64.0.2 7002 >>labels
	assert_eq "$(sort -u labels | wc -l)" 3 "different labels"
}

arrival_time()
{
	tcpdump -n -tt --nano -r "$1" 2>/dev/null | cut -d' ' -f1
}

test_a_delivered_packet_keeps_its_time_of_arrival()
{
	local outer

	network a-b
	record outer b to-a 'ip6[42] == 0x7e and ip6[45] == 0' -c 1 --nano
	outer=$!
	record inner b ftr0 icmp6 -c 1 --nano
	reaches a fd00::2
	wait $! $outer
	assert_eq "$(arrival_time inner)" "$(arrival_time outer)"
}

# tag NODE INTERFACE VLAN: all that it sends.
tag()
{
	tc -n "$1" qdisc replace dev "$2" clsact
	tc -n "$1" filter delete dev "$2" egress
	tc -n "$1" filter add dev "$2" egress matchall action vlan push id "$3" priority 5
}

test_a_priority_tag_is_ignored_and_a_foreign_vlan_is_counted()
{
	network a-b b-c
	tag a to-b 0
	record tagged c to-b vlan
	wait_for counted b hellos_received $(($(counter b hellos_received) + 20))
	reaches a fd00::3
	path_is a c a b c
	assert_eq "$(drops b)$(tcpdump -nr tagged 2>/dev/null)" "" "drops, and tags passed on"
	tag a to-b 7
	wait_for counted b drop_other_host
}

# Conntrack finds no protocol in a packet whose headers end in "no next header".
test_control_packets_pass_a_bridge_that_drops_invalid_packets()
{
	local node

	modprobe br_netfilter
	compile square a-b b-c a-c-5 --direct none --mtu 1280
	nodes_add a b c switch
	ip_on switch 'link add br0 up type bridge nf_call_ip6tables 1'
	for node in a b; do
		wire $node switch to-switch to-$node
		ip_on switch "link set to-$node master br0"
	done
	wire b c && wire a c
	on switch nft -f - <<-EOF
		table inet test {
			chain forward {
				type filter hook forward priority 0
				ip6 nexthdr 0 @nh,336,8 0x7e ct state invalid counter drop
				ct state new counter
			}
		}
	EOF
	load square a b c
	wait_for ports_up a b c
	path_is a b a b
	reaches a "$(address_of b 6)" -s 1232
	ip_on b 'link set to-c down'
	reaches a "$(address_of c 6)"
	counted a reports_received
	spawn ip netns exec a ping -q -c 600 -i 0.1 "$(address_of c 6)"
	wait_for counted a probes_returned 3
	on switch nft list ruleset >rules
	assert_contains "$(<rules)" 'invalid counter packets 0 '
	assert_lacks "$(<rules)" 'new counter packets 0 '
}

# h is a host behind a, and 192.0.2.1 and 2001:db8::1 are behind c.
hosts_behind()
{
	network a-b b-c
	nodes_add h
	wire h a eth0 lan
	on a sysctl -q net.ipv4.ip_forward=1 net.ipv6.conf.all.forwarding=1
	ip_on h 'address add 10.0.0.2/24 dev eth0' 'address add fd01::2/64 dev eth0 nodad' \
		'route add default via 10.0.0.1' 'route add default via fd01::1'
	ip_on a 'address add 10.0.0.1/24 dev lan' 'address add fd01::1/64 dev lan nodad' \
		'route add 192.0.2.0/24 via inet6 fd00::3 dev ftr0 onlink' \
		'route add 2001:db8::/64 via fd00::3 dev ftr0 onlink'
	ip_on c 'address add 192.0.2.1/32 dev lo' 'address add 2001:db8::1/128 dev lo'
	for node in b c; do
		ip_on $node 'route add 10.0.0.0/24 via 100.64.0.1 dev ftr0 onlink' \
			'route add fd01::/64 via fd00::1 dev ftr0 onlink'
	done
	wait_for reaches h 192.0.2.1
	wait_for reaches h 2001:db8::1
}

# answers TEXT ADDRESS [FLAG]...: a ping from h gets this error.
answers()
{
	[[ $(on h ping -n -c 1 -W 1 "${@:2}" 2>&1) == *"$1"* ]]
}

test_hosts_behind_a_node_get_icmp_errors()
{
	hosts_behind
	ip_on b 'link set to-c mtu 1400'
	answers 'Frag needed and DF set (mtu = 1304)' 192.0.2.1 -M "do" -s 1300
	answers 'Packet too big: mtu=1304' 2001:db8::1 -M "do" -s 1300
	assert_eq "$(drops b)" drop_too_big=2
	ip_on b 'link set to-c down'
	wait_for answers 'Destination Host Unreachable' 192.0.2.1
	wait_for answers 'Address unreachable' 2001:db8::1
	wait_for answers 'Address unreachable' fd00::99
	counted a drop_unreachable 2
	counted a drop_no_peer
}

# Segments are cut and summed in software at the first hop, and merged again at each of the others.
test_tcp_survives_segmentation_and_gro()
{
	local address

	network a-b b-c
	on a ethtool -K to-b tx off >/dev/null
	on b ethtool -K to-c tx off >/dev/null
	on b ethtool -K to-a gro on
	on c ethtool -K to-b gro on
	for address in fd00::3 100.64.0.3; do
		record merged c ftr0 'greater 2000' -c 1
		traffic tcp $address --from a --to c --count 1000000 --rate 1000000 >tcp.json
		assert_contains "$(<tcp.json)" '"intact": true'
		wait_for grep -q captured merged.log
	done
	assert_eq "$(drops a)$(drops b)$(drops c)" ""
	assert_eq "$(on c nstat -asz TcpInCsumErrors | awk '/^Tcp/ { print $2 }')" 0 "bad checksums"
}

# vxlan NODE LEVEL HERE THERE: the device vxLEVEL, over the one below it.
vxlan()
{
	local below=vx$(($2 - 1))

	ip_on "$1" "address add fd0$2::$3/64 dev $below nodad" \
		"link add vx$2 up type vxlan id $2 dev $below remote fd0$2::$4 dstport $((4788 + $2))"
}

# The headers of three tunnels outgrow the room that TCP leaves for them. The receiver's stack warns
# of a packet that then claims less memory than it has.
test_tcp_survives_an_underlay_that_makes_its_buffers_grow()
{
	local level

	compile pair a-b
	nodes_add a b
	wire a b vx0 vx0
	ip_on a 'link set vx0 mtu 2000'
	ip_on b 'link set vx0 mtu 2000'
	for level in 1 2; do
		vxlan a $level 1 2
		vxlan b $level 2 1
	done
	on a ftroute load pair.net a --on vx2 "${HELLO_FLAGS[@]}"
	on b ftroute load pair.net b --on vx2 "${HELLO_FLAGS[@]}"
	wait_for reaches a "$(address_of b 6)"
	traffic tcp "$(address_of b 6)" --from a --to b --count 300000
}

# The stack cuts such a list up without seeing whether each part has room for our header.
test_lists_of_merged_datagrams_are_cut_up_before_ftr0()
{
	network a-b
	assert_contains "$(on a ethtool -k ftr0)" 'tx-gso-list: off [fixed]'
}

test_a_tunnel_whose_underlay_is_ftr0_does_not_loop()
{
	network a-b
	compile loaded a-b --pool6 fd00::/64 --mtu 1400
	ip_on a 'address add 10.0.0.1/24 dev to-b' \
		'link add vx up type vxlan id 1 remote 10.0.0.2 dstport 4789'
	ip_on b 'address add 10.0.0.2/24 dev to-a' \
		'link add vx up type vxlan id 1 remote 10.0.0.1 dstport 4789'
	on a ftroute load loaded.net a --on vx --hello-multiplier 255
	on b ftroute load loaded.net b --on vx --hello-multiplier 255
	wait_for reaches a fd00::2
	ip_on a 'route add 10.0.0.2/32 via 100.64.0.2 dev ftr0 onlink'
	assert_status 1 reaches a fd00::2
	counted a drop_loop
	ip_on a 'route delete 10.0.0.2/32'
	wait_for reaches a fd00::2
}

test_a_new_mac_address_takes_no_port_down()
{
	network a-b
	ip_on a 'link set to-b address 02:00:00:00:00:07'
	reaches a fd00::2
	reaches b fd00::1
	assert_contains "$(on b ftroute show --json)" '"flaps": 0'
}

# ordinals NODE: its interfaces in the order of its ports.
ordinals()
{
	on "$1" ftroute show --json | grep -o '"interface": "[a-z]*"' | head -n 3 |
		cut -d'"' -f4 | xargs
}

agree()
{
	ports_up a b && [[ $(ordinals a) == "$(ordinals b)" ]]
}

test_both_ends_agree_on_parallel_links()
{
	local pinner

	compile three a-b-1 a-b-2 a-b-3
	nodes_add a b
	wire a b x x
	wire b a z z
	wire b a y y
	on a ftroute load three.net a --on x,y,z
	on b ftroute load three.net b --on z,y,x
	wait_for agree
	# The end that pins has its way, whichever has the lower key.
	for pinner in "a b x" "b a y"; do
		read -ra pinner <<<"$pinner"
		on "${pinner[1]}" ftroute load three.net "${pinner[1]}" --on x,y,z
		on "${pinner[0]}" ftroute load three.net "${pinner[0]}" \
			--on "x,y,z,${pinner[2]}=${pinner[1]}#3"
		wait_for agree
		assert_eq "$(ordinals a | cut -d' ' -f3)" "${pinner[2]}" "the third link"
	done
}

test_two_interfaces_each_on_one_bridge()
{
	local end

	compile two a-b a-b
	nodes_add a b switch
	ip_on switch 'link add br0 up type bridge'
	for end in a0 a1 b0 b1; do
		wire "${end:0:1}" switch "to-$end" "$end"
		ip_on switch "link set $end master br0"
	done
	load two a b
	wait_for ports_up a b
	reaches a "$(address_of b 6)"
	ip_on a 'link set to-a0 down'
	reaches a "$(address_of b 6)"
}

# A packet that was under way when a moved on comes back in the previous generation.
test_a_packet_of_the_previous_generation_is_sent_again()
{
	network a-b b-c a-c-5
	record_ping seed a b fd00::3
	cp loaded.addresses next.addresses
	compile next a-b b-c a-c-6 --pool6 fd00::/64
	load next a b c
	ip_on b 'link set to-c down'
	on a mangle seed to-b repeat 2
	assert_eq "$(counter c delivered)" 3 "packets delivered"
	assert_eq "$(drops a)$(drops b)" ""
}

test_a_port_keeps_its_link_when_only_the_directory_changes()
{
	network a-b b-c a-c-5
	ip_on b 'link set to-c down'
	stream_start udp a c fd00::3 --rate $RATE
	flows c
	load loaded a --peers c
	flows c
	load loaded a b c --hello-interval 1000
	load loaded a b c --hello-interval 150
	flows c
	traffic_stop udp
	assert_stream udp 0
}

run_tests
