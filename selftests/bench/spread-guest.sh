#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# What 64 TCP flows get out of four leaves and four spines, beside the kernel's IPv6 multipath
# routes over the same links. `make bench-spread` runs it under `vm.sh --icount`.

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/../lib/tap.sh"
# shellcheck source=selftests/lib/lab.sh
source "$TOP/selftests/lib/lab.sh"

MBITS=20
RESULTS=$SCRATCH/results

# goodput ADDRESS PORT: from l1 to l2, in hundredths of one link's rate. The flows are bound to
# ports from PORT on, since the kernel would otherwise pick a route before it has picked a port.
goodput()
{
	spawn nsenter --net="/run/netns/${LAB_NETNS[l2]}" iperf3 --server --one-off >/dev/null
	wait_for eval 'at l2 ss -Hltn | grep -q :5201'
	at l1 iperf3 --client "$1" --cport "$2" --parallel 64 --omit 1 --time 5 \
		--interval 0 --json | jq ".end.sum_received.bits_per_second / ($MBITS * 10000) | floor"
}

# Each leaf n has fd01::n, and its end of a link is fe80::1:n. A spine's end is fe80::2.
add_kernel_routes()
{
	local leaf spine port hops

	for leaf in 1 2; do
		hops=
		for spine in s1 s2 s3 s4; do
			port=$(lab_interfaces $spine "l$leaf")
			at $spine sysctl -q net.ipv6.conf.all.forwarding=1 \
				"net.ipv6.conf.$port.disable_ipv6=0"
			at $spine ip address add fe80::2/64 dev "$port" nodad
			at $spine ip route add "fd01::$leaf" via "fe80::1:$leaf" dev "$port"
			port=$(lab_interfaces "l$leaf" $spine)
			at "l$leaf" sysctl -q "net.ipv6.conf.$port.disable_ipv6=0"
			at "l$leaf" ip address add "fe80::1:$leaf/64" dev "$port" nodad
			hops+=" nexthop via fe80::2 dev $port"
		done
		at "l$leaf" sysctl -q net.ipv6.fib_multipath_hash_policy=1 \
			net.ipv6.conf.all.ignore_routes_with_linkdown=1
		at "l$leaf" ip address add "fd01::$leaf/128" dev lo nodad
		# shellcheck disable=SC2086 # they are words
		at "l$leaf" ip route add "fd01::$((3 - leaf))" src "fd01::$leaf" $hops
	done
}

# measure TITLE LEAST
measure()
{
	local ours theirs

	ours=$(goodput "${LAB_ADDRESS6[l2]}" "$port")
	theirs=$(goodput fd01::2 $((port + 1000)))
	port=$((port + 100))
	printf '%-20s %4d.%02d %10d.%02d\n' "$1" $((ours / 100)) $((ours % 100)) $((theirs / 100)) \
		$((theirs % 100)) >>"$RESULTS"
	((ours >= $2)) || missed=1
}

test_the_flows_fill_all_spines()
{
	local missed=0 port=20000

	printf '%s\n' l{1,2,3,4}\ s{1,2,3,4} >fabric.txt
	lab_up fabric.txt --rate ${MBITS}mbit --delay 1ms
	add_kernel_routes
	measure "Four spines" 340
	ftroute lab node s1 down
	measure "One of them dead" 250
	assert_eq $missed 0 "targets missed"
}

printf '%-20s %7s %13s\n' "Times a link's rate" ftroute "IPv6 routes" >"$RESULTS"
defer cat "$RESULTS"
run_tests
