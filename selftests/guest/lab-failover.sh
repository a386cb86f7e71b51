#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Traffic between a far pair, across links that fail and heal. FTROUTE_TOPOLOGY names another network.
# Time is counted in instructions, so that a busy host neither starves the stream nor slows it.
#
# vm.sh: --icount

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/../lib/tap.sh"
# shellcheck source=selftests/lib/lab.sh
source "$TOP/selftests/lib/lab.sh"

TOPOLOGY=$(realpath "${FTROUTE_TOPOLOGY:-$TOP/examples/backbone.gml}")

# A lab for each test, as a link that has flapped is held down for longer. With one path for all
# flows, every stream uses the links that fail.
begin()
{
	lab_up "$TOPOLOGY" --multipath none
	lab_far_pair
	assert_eq "${#cuts[@]}" 4 "ends of the two cuts"
}

# settles [U V]...: a live packet comes to go as `trace` says for these dead links.
settles()
{
	local faults=()

	while (($#)); do
		faults+=(--fail "$1" "$2")
		shift 2
	done
	wait_for lab_path_is "$from" "$to" \
		"$(ftroute trace --json "${faults[@]}" -- "$LAB_NET" "$from" "$to" |
			pluck settled_path)"
}

# cut_twice STREAM [PACKETS]: one after the other, and each while STREAM flows.
cut_twice()
{
	traffic_flows "$@"
	lab_ip_link "${cuts[@]:0:2}" down
	traffic_flows "$@"
	settles "${cuts[@]:0:2}"
	lab_ip_link "${cuts[@]:2:2}" down
	traffic_flows "$@"
	settles "${cuts[@]}"
}

# ping_far [FLAG]...: one echo request from one of the pair to the other.
ping_far()
{
	ftroute lab exec -- "$from" ping -n -c 1 -W 10 "$@" "$to"
}

device_mtu()
{
	ip -n "${LAB_NETNS[$from]}" -j link show dev ftr0 | pluck '*.mtu'
}

# capture FILE U V FILTER: the first packet on that link that passes the filter; sets $!.
capture()
{
	spawn nsenter --net="/run/netns/${LAB_NETNS[$2]}" tcpdump -Z root -n -U \
		--immediate-mode -c 1 \
		-w "$1" -i "$(lab_interfaces "$2" "$3")" "$4" 2>"$1.log"
	wait_for grep -q listening "$1.log"
}

# bytes FILE OFFSET COUNT: of the IPv6 packet in a capture, in hexadecimal.
bytes()
{
	od -An -v -tx1 -j $((24 + 16 + 14 + $2)) -N "$3" "$1" | tr -d ' \n'
}

test_two_cuts_lose_at_most_two_packets()
{
	begin
	traffic_start ipv6 udp "$from" "$to"
	cut_twice ipv6
	traffic_stop ipv6
	assert_stream ipv6 2
	assert_le 2 "$(lab_counter repaired)" "packets repaired"
}

# Here the links are cut at their far ends.
test_full_size_packets_pass_on_detours()
{
	local mtu

	begin
	mtu=$(device_mtu)
	traffic_start ipv4 udp4 "$from" "$to" --size $((mtu - 28))
	cuts=("${cuts[1]}" "${cuts[0]}" "${cuts[3]}" "${cuts[2]}")
	cut_twice ipv4
	traffic_stop ipv4
	assert_stream ipv4 2
	ping_far -6 -M 'do' -s $((mtu - 48))
	ping_far -4 -M 'do' -s $((mtu - 28))
}

test_tcp_arrives_intact_and_in_large_segments()
{
	local protocol

	begin
	capture large "${path[@]:1:2}" 'greater 4000'
	for protocol in tcp tcp4; do
		traffic_start "$protocol" "$protocol" "$from" "$to" --rate 4000
	done
	wait_for grep -q captured large.log
	cut_twice tcp 10
	for protocol in tcp tcp4; do
		traffic_stop "$protocol"
		note "$protocol: $(<"$protocol.json")"
		assert_eq "$(pluck intact <"$protocol.json")" true "whether $protocol is intact"
	done
}

test_a_split_network_answers_unreachable()
{
	begin
	ftroute lab node -- "$to" down
	assert_status 1 ping_far -6
	assert_contains "$stdout" "Destination unreachable"
	assert_status 1 ping_far -4
	assert_contains "$stdout" "Unreachable"
	ftroute lab node -- "$to" up
	wait_for ping_far -6
	ping_far -4
}

test_a_narrow_link_answers_too_big()
{
	local size

	printf '%s\n' 'a b' 'b c' 'c d' >line.txt
	lab_up line.txt --mtu 2000
	from=a to=d
	size=$(($(device_mtu) - 48))
	lab_ip_link b c mtu 1600
	lab_ip_link c b mtu 1600
	assert_status 1 ping_far -6 -M 'do' -s "$size"
	assert_contains "$stdout" "Packet too big"
	assert_status 1 ping_far -4 -M 'do' -s "$size"
	assert_contains "$stdout" "Frag needed"
	# The sender has learned the path's MTU, so its fragments fit.
	wait_for ping_far -6 -s "$size"
	wait_for ping_far -4 -s "$size"
}

# Offsets are those of struct ftr_header.
test_each_hop_rewrites_the_option()
{
	local data='ip6[6] == 0 and ip6[45] == 0'

	begin
	capture first "${path[@]:0:2}" "$data"
	capture second "${path[@]:1:2}" "$data"
	ping_far -6
	wait_for grep -q captured first.log
	wait_for grep -q captured second.log
	note "options: $(bytes first 42 22) and $(bytes second 42 22)"
	assert_eq "$(bytes first 42 1)" 7e "the option's type"
	assert_eq "$(bytes second 8 52)" "$(bytes first 8 52)" "all before the hop budget"
	assert_eq $((16#$(bytes second 60 2))) $((16#$(bytes first 60 2) - 1)) "the hop budget"
}

# one_cut_and_its_healing END: the end, 0 or 1, that is taken down.
one_cut_and_its_healing()
{
	local ends

	begin
	ends=("${cuts[$1]}" "${cuts[1 - $1]}")
	traffic_start stream udp "$from" "$to"
	traffic_flows stream
	lab_ip_link "${ends[@]}" down
	traffic_flows stream
	settles "${ends[@]}"
	lab_ip_link "${ends[@]}" up
	settles
	traffic_flows stream
	traffic_stop stream
	assert_stream stream 0
}

test_a_cut_at_the_near_end_and_its_healing_lose_nothing()
{
	one_cut_and_its_healing 0
}

test_a_cut_at_the_far_end_and_its_healing_lose_nothing()
{
	one_cut_and_its_healing 1
}

test_a_one_way_mute_loses_at_most_20()
{
	begin
	traffic_start stream udp "$from" "$to"
	traffic_flows stream
	ftroute lab link --one-way -- "${cuts[@]:0:2}" mute
	traffic_flows stream
	settles "${cuts[@]:0:2}"
	ftroute lab link -- "${cuts[@]:0:2}" unmute
	settles
	traffic_stop stream
	assert_stream stream 20
	assert_le 1 "$(pluck lost <stream.json)" "packets that the mute took"
}

test_avoid_drains_a_link_and_turns_nothing()
{
	local drained

	begin
	traffic_start stream udp "$from" "$to"
	traffic_flows stream
	ftroute lab avoid -- "${cuts[@]:0:2}"
	drained=$(ftroute trace --json --known --fail "${cuts[@]:0:2}" -- "$LAB_NET" "$from" "$to")
	assert_eq "$(lab_path "$from" "$to")" "$(pluck path <<<"$drained")" "the path"
	# Were the link in anybody's use, cutting it would turn or repair packets.
	ftroute lab link -- "${cuts[@]:0:2}" down
	traffic_flows stream
	ftroute lab check
	ftroute lab link -- "${cuts[@]:0:2}" up
	ftroute lab check
	ftroute lab avoid --clear -- "${cuts[@]:0:2}"
	settles
	traffic_stop stream
	assert_stream stream 0
	assert_eq "$(lab_counter turned) $(lab_counter repaired)" "0 0" "packets turned and repaired"
}

places()
{
	ftroute lab show --json | pluck 'nodes.*' netns address6 address4 | grep -v ^newcomer | sort
}

# The new node is a short cut between the pair, so the stream moves to it and off it again.
test_a_reload_that_adds_or_removes_a_node_loses_nothing()
{
	local before

	begin
	awk -F '\t' '$1 < $4 { printf "\"%s\" \"%s\" 1\n", $1, $4 }' <<<"$LAB_PORTS" >old.txt
	{ printf 'newcomer "%s" 1\n' "$from" "$to" && cat old.txt; } >new.txt
	before=$(places)
	traffic_start there udp "$from" "$to"
	traffic_start back udp4 "$to" "$from" --rate 200
	traffic_flows there
	ftroute lab reload new.txt
	assert_contains "$(lab_path "$from" "$to")" newcomer
	assert_eq "$(places)" "$before" "the addresses"
	ftroute lab exec newcomer ping -c 1 -- "$to"
	traffic_flows there
	ftroute lab reload "$TOPOLOGY" --multipath none
	settles
	traffic_flows there
	traffic_stop there
	traffic_stop back
	assert_stream there 0
	assert_stream back 0
	assert_lacks "$(ip netns list)" newcomer
}

# Spokes are light and the rim heavy, so the hub has more children than it keeps labels for.
test_a_hub_fetches_labels_from_siblings()
{
	local i

	for i in {1..12}; do
		printf '%s\n' "hub n$i 1" "n$i n$((i % 12 + 1)) 2"
	done >wheel.txt
	lab_up wheel.txt -k 2 --direct none
	ftroute lab link hub n7 down
	ftroute lab link hub n11 down
	ftroute lab check
	assert_le 1 "$(lab_counter fetches_sent hub)" "fetches sent"
	assert_le 1 "$(lab_counter fetches_served)" "fetches served"
}

test_a_long_label_comes_in_several_reports()
{
	ftroute generate complete 10 >dense.txt
	echo 'x 1 1' >>dense.txt
	lab_up dense.txt --labels sketch --direct none
	ftroute lab link 1 2 down
	ftroute lab link 1 7 down
	ftroute lab check
	assert_le 1 "$(lab_counter reports_split)" "labels in several packets"
}

# Every node hears every packet, as the bridge learns no addresses.
test_a_flooding_bridge_makes_no_copies()
{
	local node

	printf '%s\n' 'a b' 'b c' 'c d' 'b d 3' >chain.txt
	lab_up chain.txt
	ip link add flood up type bridge
	defer ip link delete flood
	for node in a b c d; do
		ip link add "flood-$node" up master flood \
			type veth peer eth0 netns "${LAB_NETNS[$node]}"
		bridge link set dev "flood-$node" learning off
		at "$node" ip link set eth0 up
		at "$node" ftroute load "$LAB_NET" "$node" --on eth0
	done
	ftroute lab check
	traffic_start stream udp a d --count 500
	traffic_wait stream
	assert_stream stream 0
	assert_le 1000 "$(at a ip -s -j link show eth0 | pluck '*.stats64.rx.packets')" \
		"packets of later hops that were flooded to a"
}

run_tests
