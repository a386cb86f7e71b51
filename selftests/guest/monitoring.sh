#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# health, the counters of ports, the kernel's log and traceroute.
#
# vm.sh: --icount

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/../lib/tap.sh"
# shellcheck source=selftests/lib/lab.sh
source "$TOP/selftests/lib/lab.sh"

# prints TEXT COMMAND...: its output has TEXT, whatever its status is.
prints()
{
	[[ $("${@:2}" || true) == *"$1"* ]]
}

# square [FLAG]...: the short way from a to c leads through b, and the long one through d.
square()
{
	printf '%s\n' 'a b 1' 'b c 1' 'a d 2' 'd c 2' >square.txt
	lab_up square.txt "$@"
}

# port_counters NODE NEIGHBOUR COUNTER...
port_counters()
{
	at "$1" ftroute stats --ports --json | pluck 'ports.*' neighbor "${@:3}" |
		sed -n "s/^[0-9]*\t$2\t//p" | xargs
}

test_health_has_a_line_for_each_problem()
{
	assert_status 1 ftroute health
	assert_eq "$stdout" "no node is loaded"
	square
	assert_eq "$(at a ftroute health --all)" "a is healthy: 2 ports up, every peer reached"
	ftroute lab node c down
	assert_status 0 at a ftroute health
	assert_status 1 at a ftroute health --all
	assert_eq "$stdout" "c does not answer: dead links cut the node off"
	assert_status 0 at b ftroute show
	assert_status 1 at b ftroute health
	assert_eq "${stdout%%:*}" "port to c on $(lab_interfaces b c)"
	assert_eq "$(wc -l <<<"$stdout")" 1 "lines"
	ip -n "${LAB_NETNS[b]}" link set ftr0 down
	assert_status 1 at b ftroute health --json
	assert_eq "$(pluck 'problems.*' <<<"$stdout" | grep -c -e 'ftr0 is down' -e 'port to c')" 2
}

test_health_names_a_suspect_port()
{
	square
	traffic_start udp udp a b
	ftroute lab link a b loss 10%
	wait_for prints "port to b on $(lab_interfaces a b): lossy" at a ftroute health
}

test_ports_count_packets_bytes_drops_and_repairs_and_log_their_changes()
{
	local packets bytes interface

	square
	dmesg --clear
	at a ftroute load "$LAB_NET" a --on "$(lab_interfaces a b),$(lab_interfaces a d)" --polls off
	read -r packets bytes < <(port_counters a b sent sent_bytes)
	at a ping -q -c 10 -i 0.01 -s 1000 "${LAB_ADDRESS6[c]}"
	assert_eq "$(port_counters a b sent)" $((packets + 10)) "packets sent"
	bytes=$(($(port_counters a b sent_bytes) - bytes))
	assert_le $((10 * (1048 + 80))) "$bytes" "bytes sent"
	assert_le "$bytes" $((10 * (1048 + 128))) "bytes sent"
	assert_eq "$(port_counters b a received received_bytes)" "$(port_counters a b sent sent_bytes)"
	assert_eq "$(port_counters a b dropped repaired turned)" "0 0 0"
	tc -n "${LAB_NETNS[a]}" qdisc replace dev "$(lab_interfaces a b)" root \
		tbf rate 1gbit burst 500 limit 500
	assert_status 1 at a ping -q -c 3 -i 0.01 -W 0.1 -s 1000 "${LAB_ADDRESS6[c]}"
	ftroute lab link a b down
	at a ping -q -c 1 "${LAB_ADDRESS6[c]}"
	assert_eq "$(port_counters a b dropped repaired), $(port_counters a d dropped repaired)" \
		"3 1, 0 0"
	# The cut is in the kernel's log too.
	interface=$(lab_interfaces a b)
	assert_contains "$(dmesg)" "ftr0: a: port to b on $interface is interface-down"
	dmesg --clear
	ftroute lab link a b up
	wait_for prints "a: port to b on $interface is up" dmesg
}

# Whether 40 ports that change twice leave exactly one burst of lines.
one_burst_is_logged()
{
	dmesg --clear
	at a ftroute drain && at a ftroute drain --clear
	(($(dmesg | grep -c 'ftr0: a: .* is up') == 32))
}

test_the_log_is_rate_limited()
{
	yes a b | head -n 40 >parallel.txt
	lab_up parallel.txt
	wait_for one_burst_is_logged
}

# timed_hops FROM TO: each hop's name and its round trip in tens of milliseconds.
timed_hops()
{
	local answer names times i

	answer=$(at "$1" ftroute traceroute --json "$2")
	mapfile -t names < <(pluck 'path.*' <<<"$answer")
	mapfile -t times < <(pluck 'rtt_us.*' <<<"$answer")
	for i in "${!names[@]}"; do
		[[ ${times[i]} == [0-9]* ]] && times[i]=$((times[i] / 10000)) || times[i]=-
		echo "${names[i]}:${times[i]}"
	done | xargs
}

test_traceroute_times_each_hop()
{
	square --delay 5ms
	assert_eq "$(timed_hops a c)" "a:- b:1 c:2"
	[[ $(at a ftroute traceroute c) =~ 1\ \ b\ \ 1[0-9]\.[0-9]{3}\ ms ]]
	ftroute lab link a b down
	# d is on the repair path.
	assert_eq "$(timed_hops a b)" "a:- d:1 c:2 b:3"
}

test_traceroute_times_the_hops_after_a_turn()
{
	square --delay 5ms --repair none
	ftroute lab link b c down
	assert_eq "$(timed_hops a c | sed 's/\(b:- a:- \)\+/turned /')" "a:- turned d:1 c:2"
}

test_traceroute_takes_an_address()
{
	echo 'c 203.0.113.0/24 2001:db8:7::/48' >addresses.txt
	square --addresses addresses.txt
	at a ip route add 198.51.100.0/24 via "${LAB_ADDRESS4[c]}" dev ftr0 onlink
	for address in "${LAB_ADDRESS6[c]}" "${LAB_ADDRESS4[c]}" 203.0.113.9 2001:db8:7::9 \
		       198.51.100.1; do
		assert_eq "$(lab_path a "$address")" '["a","b","c"]' "the path to $address"
	done
	assert_refused 2 '192.0.2.77: the stack has no route' at a ftroute traceroute 192.0.2.77
	assert_refused 2 'routes it to lo' at a ftroute traceroute 127.0.0.1
	assert_refused 2 'is a prefix' at a ftroute traceroute 203.0.113.0/24
}

run_tests
