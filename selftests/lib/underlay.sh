# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Namespaces with only IP between them, for tests in the guest. Source tap.sh first.

# shellcheck source=selftests/lib/module.sh
source "$TOP/selftests/lib/module.sh"

declare -A UNDERLAY=()

# underlay NODE...: joins each to the namespace `router` by its eth0. The one at index i - 1 is
# 10.0.i.2 and 2001:db8:i::2, and has a default route.
underlay()
{
	local node i=0

	nodes_add router
	on router sysctl -q net.ipv4.ip_forward=1 net.ipv6.conf.{all.forwarding=1,default.accept_dad=0}
	for node; do
		UNDERLAY[$node]=10.0.$((++i)).2
		ip_on router "link add $node-side up type veth peer name eth0 netns $node" \
			"address add 10.0.$i.1/24 dev $node-side" \
			"address add 2001:db8:$i::1/64 dev $node-side"
		ip_on "$node" 'link set lo up' 'link set eth0 up' "address add 10.0.$i.2/24 dev eth0" \
			"address add 2001:db8:$i::2/64 dev eth0 nodad" \
			"route add default via 10.0.$i.1 metric 100" \
			"route add default via 2001:db8:$i::1 metric 100"
	done
}

# underlay_of NODE...: lines for an addresses file, with a public key if there is a NODE.key.
underlay_of()
{
	local node

	for node; do
		printf '%s underlay=%s' "$node" "${UNDERLAY[$node]}"
		[[ ! -e $node.key ]] || printf ' public-key=%s' "$(wg pubkey <"$node.key")"
		echo
	done
}

# new_keys NODE...
new_keys()
{
	local node

	for node; do
		(umask 077 && wg genkey >"$node.key")
	done
}

# load_tunnels NAME NODE... [FLAG]...: loads NAME.net on each, with NODE.key.
load_tunnels()
{
	local net=$1.net nodes=() node

	shift
	while [[ ${1--} != -* ]]; do
		nodes+=("$1")
		shift
	done
	for node in "${nodes[@]}"; do
		on "$node" ftroute load "$net" "$node" --private-key "$node.key" "${HELLO_FLAGS[@]}" \
			"$@" || return
	done
}

# tunnels NODE: the names of those that `load` has made.
tunnels()
{
	ip -n "$1" -brief link show group 126 | cut -d' ' -f1 | sort | xargs
}

# tunnel_to NODE NEIGHBOUR: its name, in the active generation.
tunnel_to()
{
	[[ $(on "$1" ftroute show) =~ $'\n'\ \ $2\ +(ftr-[^\ ]+) ]] && echo "${BASH_REMATCH[1]}"
}
