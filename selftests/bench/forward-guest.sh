#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Usage: forward-guest.sh DATA   the part of forward.sh that runs under `vm.sh --icount`

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/../lib/tap.sh"
# shellcheck source=selftests/lib/nodes.sh
source "$(dirname "$0")/../lib/nodes.sh"

RESULTS=$1
LAST=11 # so that n3 is behind 2 transit nodes, and the last behind 10
TCP_BYTES=100000000

record()
{
	echo "$1 $2" >>"$RESULTS/forward.dat"
}

# chain LAST: n0 to nLAST in a row, with the ends of each link named for the other.
chain()
{
	local i

	mapfile -t NODES < <(seq -f n%g 0 "$1")
	LINKS=()
	nodes_add "${NODES[@]}"
	for ((i = 0; i < $1; i++)); do
		wire "n$i" "n$((i + 1))"
		LINKS+=("n$i-n$((i + 1))")
	done
	for ((i = 0; i <= $1; i++)); do
		echo "n$i fd00::1:$i"
	done >chain.addresses
}

# ftroute_chain [LINK]...
ftroute_chain()
{
	compile chain "${LINKS[@]}" "$@" --pool6 fd00::/64
	load chain "${NODES[@]}"
	wait_for ports_up "${NODES[@]}"
}

# Routes name their source address, as those of `ftroute load` do; choosing one is dear.
ipv6_chain()
{
	local i last=$((${#NODES[@]} - 1))

	for ((i = 0; i <= last; i++)); do
		on "n$i" sysctl -q net.ipv6.conf.all.forwarding=1
		ip_on "n$i" "address add fd00::1:$i/128 dev lo nodad"
		((i == 0)) || ip_on "n$i" "address add fe80::2/64 dev to-n$((i - 1)) nodad" \
			"route add fd00::1:0 via fe80::1 dev to-n$((i - 1))"
		((i == last)) || ip_on "n$i" "address add fe80::1/64 dev to-n$((i + 1)) nodad" \
			"route add default via fe80::2 dev to-n$((i + 1)) src fd00::1:$i"
	done
}

# cost I: of a packet from n0 to nI.
cost()
{
	send-cost n0 "n$1" <<<"fd00::1:$1"
}

# slope NAME: what one more transit node adds.
slope()
{
	local near far

	near=$(cost 3)
	far=$(cost $LAST)
	record "$1" $(((far - near) / (LAST - 3)))
}

tcp()
{
	local rate

	spawn on n5 iperf3 --server --one-off >/dev/null
	wait_for eval 'on n5 ss -Hltn | grep -q :5201'
	rate=$(on n0 iperf3 --client fd00::1:5 --bytes $TCP_BYTES --json |
		jq '.end.sum_received.bits_per_second | floor')
	record "$1" $((8 * 10 ** 14 / rate))
}

test_ipv6()
{
	chain $LAST
	ipv6_chain
	slope hop-ipv6
	record ends-ipv6 "$(cost 1)"
	tcp tcp-ipv6
}

test_ftroute()
{
	chain $LAST
	ftroute_chain
	slope hop
	record ends "$(cost 1)"
	tcp tcp
}

# Each run of send-cost is a new flow, which may not have chosen the dead link. Sets $far.
measure_rehashed()
{
	far=$(cost 3)
	[[ $(on n2 ftroute stats --json) =~ \"rehashed\":\ [0-9]{4} ]]
}

# Each link has a parallel one, so that every hop chooses. Then one of them dies at n2.
test_ftroute_choosing()
{
	local i near far

	chain $LAST
	for ((i = 0; i < LAST; i++)); do
		wire "n$i" "n$((i + 1))" to-next to-previous
	done
	ftroute_chain "${LINKS[@]}"
	slope hop-choose
	near=$(cost 3)
	ip_on n2 'link set to-next down'
	wait_for measure_rehashed
	record rehash-extra $((far - near))
}

no_repair_to()
{
	[[ $(on n0 ftroute traceroute --json "$1") == *'"repairs": 0'* ]]
}

# The short cuts die, so that all of the chain is a detour.
test_ftroute_on_a_detour()
{
	chain $LAST
	wire n0 n3
	wire n0 n$LAST
	ftroute_chain n0-n3 n0-n$LAST
	ip_on n0 'link set to-n3 down' "link set to-n$LAST down"
	wait_for no_repair_to n3
	wait_for no_repair_to n$LAST
	slope hop-detour
	path_is n0 n$LAST "${NODES[@]}"
}

# Of a packet that is discarded as it reaches n3.
cost_before_n3()
{
	local interface

	for interface in to-n2 to-spare; do
		tc -n n3 qdisc add dev $interface clsact
		tc -n n3 filter add dev $interface ingress protocol ipv6 u32 match u8 0 0xff at 45 \
			action drop
	done
	send-cost n0 <<<fd00::1:3
	tc -n n3 qdisc delete dev to-n2 clsact
	tc -n n3 qdisc delete dev to-spare clsact
}

# A parallel link takes over from a dead one. This measures what that adds at n2, which repairs,
# and at n3, where the packet rejoins its route. Notices are dropped, so that it goes on.
test_ftroute_repairing()
{
	local whole part

	chain 3
	wire n2 n3 to-spare to-spare
	compile chain "${LINKS[@]}" n2-n3-2 --multipath none --pool6 fd00::/64
	load chain n0 n1
	on n2 ftroute load chain.net n2 --on 'to-n1,to-n3=n3#1,to-spare=n3#2' --polls off
	on n3 ftroute load chain.net n3 --on 'to-n2=n2#1,to-spare=n2#2'
	wait_for ports_up "${NODES[@]}"
	whole=$(cost 3) part=$(cost_before_n3)
	tc -n n2 qdisc add dev to-n1 clsact
	tc -n n2 filter add dev to-n1 egress protocol ipv6 u32 match u8 6 0xff at 45 action drop
	ip_on n2 'link set to-n3 down'
	whole=$(($(cost 3) - whole)) part=$(($(cost_before_n3) - part))
	[[ $(on n2 ftroute stats --json) =~ \"repaired\":\ [0-9]{4} ]]
	record repair-extra $part
	record rejoin-extra $((whole - part))
}

# A label is swapped at each transit node, and the last node pops it.
test_mpls()
{
	local i to label

	modprobe -a mpls_router mpls_iptunnel
	chain $LAST
	ipv6_chain
	for ((i = 1; i <= LAST; i++)); do
		on "n$i" sysctl -q net.mpls.platform_labels=2000 \
			"net.mpls.conf.to-n$((i - 1)).input=1"
		for to in 3 $LAST; do
			label=$((to * 100 + i))
			if ((i < to)); then
				ip -n "n$i" -f mpls route add $label as $((label + 1)) \
					via inet6 fe80::2 dev "to-n$((i + 1))"
			elif ((i == to)); then
				ip -n "n$i" -f mpls route add $label dev lo
			fi
		done
	done
	for to in 3 $LAST; do
		ip -n n0 route add "fd00::1:$to" encap mpls $((to * 100 + 1)) via fe80::2 dev to-n1
	done
	slope hop-mpls
}

test_srv6()
{
	chain 1
	ipv6_chain
	ip_on n0 'sr tunsrc set fd00::1:0' \
		'route add fd00::1:1 encap seg6 mode encap segs fd01::1 dev to-n1 src fd00::1:0'
	ip_on n1 'route add fd01::1 encap seg6local action End.DT6 table local dev to-n0'
	record ends-srv6 "$(cost 1)"
}

# through NAME NET A B C: what B adds, as the way from A to C less that from A to B.
through()
{
	local near far names=("${@:3}") i

	chain 2
	for i in 0 1 2; do
		on "n$i" ftroute load "$2" --on "$(wires_of "n$i")" -- "${names[i]}"
	done
	wait_for reaches n0 "$(address_of n2 6)"
	near=$(address_of n1 6 | send-cost n0 n1)
	far=$(address_of n2 6 | send-cost n0 n2)
	record "$1" $((far - near))
}

test_a_small_table()
{
	compile small a-b b-c
	through hop-small small.net a b c
}

test_the_largest_table()
{
	local path

	mapfile -t path <"$RESULTS/large.path"
	through hop-large "$RESULTS/large.net" "${path[@]}"
}

# among NAME COUNT
among()
{
	local cost

	cost=$(tail -n "$2" "$RESULTS/star.addresses" | cut -d' ' -f2 | send-cost n0)
	record "$1" "$cost"
}

# Only the source's part is measured: its one link swallows all, too briefly to be given up.
test_many_destinations()
{
	chain 1
	on n0 ftroute load "$RESULTS/star.net" 1 --on to-n1 --hello-interval 30000 --polls off
	on n1 ftroute load "$RESULTS/star.net" 0 --on to-n0 --hello-interval 30000 --polls off
	wait_for port_is n0 0 up
	mute n0 to-n1
	among few 10
	among many 10000
	port_is n0 0 up
}

run_tests
