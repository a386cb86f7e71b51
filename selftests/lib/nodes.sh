# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Nodes made by hand, with `ip` and `ftroute load`, for tests in the guest. Source tap.sh first.
#
#	compile pair a-b
#	nodes_add a b
#	wire a b
#	load pair a b
#	wait_for port_is a b up

# shellcheck source=selftests/lib/pace.sh
source "$(dirname "${BASH_SOURCE[0]}")/pace.sh"

# compile NAME LINK... [FLAG]...: NAME.net, from links such as a-b or a-b-5, and NAME.addresses
# if there is one.
compile()
{
	local name=$1 flags=()

	shift
	while [[ ${1--} != -* ]]; do
		echo "${1//-/ }"
		shift
	done >"$name.txt"
	[[ ! -e $name.addresses ]] || flags=(--addresses "$name.addresses")
	ftroute compile "$name.txt" -o "$name.net" "${flags[@]}" "$@" >/dev/null
}

# nodes_add NAME...: a namespace each, until the test ends.
nodes_add()
{
	defer nodes_delete "$@"
	printf 'netns add %s\n' "$@" | ip -batch -
}

nodes_delete()
{
	printf 'netns delete %s\n' "$@" | ip -batch -
}

# on NODE COMMAND...
on()
{
	nsenter --net="/run/netns/$1" "${@:2}"
}

# ip_on NODE LINE...: commands of `ip`, by one process.
ip_on()
{
	printf '%s\n' "${@:2}" | ip -n "$1" -batch -
}

# wire A B [NAME_AT_A NAME_AT_B]: a veth pair that is up. The ends are to-B and to-A by default.
wire()
{
	ip_on "$1" "link add ${3:-to-$2} up type veth peer name ${4:-to-$1} netns $2" 'link set lo up'
	ip_on "$2" "link set ${4:-to-$1} up" 'link set lo up'
}

# load NAME NODE... [FLAG]...: loads NAME.net on each, with all its interfaces that are named to-*.
load()
{
	local net=$1.net nodes=() node

	shift
	while [[ ${1--} != -* ]]; do
		nodes+=("$1")
		shift
	done
	[[ $* == *--hello-interval* ]] || set -- "$@" "${HELLO_FLAGS[@]}"
	for node in "${nodes[@]}"; do
		on "$node" ftroute load "$net" "$node" --on "$(wires_of "$node")" "$@" || return
	done
}

wires_of()
{
	local name names=()

	while read -r name _; do
		[[ $name != to-* ]] || names+=("${name%%@*}")
	done < <(ip -n "$1" -brief link)
	local IFS=,
	echo "${names[*]}"
}

# port_is NODE NEIGHBOUR STATE: in any generation.
port_is()
{
	[[ $(on "$1" ftroute show) =~ $'\n'\ \ $2\ +[^\ ]+\ +$3\  ]]
}

# ports_up NODE...: all of them, in every generation.
ports_up()
{
	local node

	for node; do
		[[ $(on "$node" ftroute show --json) != *'"up": false'* ]] || return
	done
}

# shows NODE TEXT
shows()
{
	[[ $(on "$1" ftroute show) == *"$2"* ]]
}

# address_of NODE 4|6
address_of()
{
	[[ $(on "$1" ftroute show --json) =~ \"address$2\":\ \"([^\"]*) ]] && echo "${BASH_REMATCH[1]}"
}

# path_is FROM TO NODE...: the way of a live packet.
path_is()
{
	local path

	printf -v path '"%s", ' "${@:3}"
	[[ $(on "$1" ftroute traceroute --json "$2") == *"\"delivered\": true, \"path\": [${path%, }]"* ]]
}

# reaches NODE ADDRESS [PING FLAG]...
reaches()
{
	on "$1" ping -q -c 1 -W 1 "${@:3}" "$2" >/dev/null
}

# mute NODE INTERFACE: drops all that it sends, and keeps the carrier.
mute()
{
	tc -n "$1" qdisc add dev "$2" root blackhole
}

unmute()
{
	tc -n "$1" qdisc delete dev "$2" root
}

# stream_start NAME FROM TO ADDRESS [FLAG]...: UDP until traffic_stop NAME, of lab.sh.
stream_start()
{
	spawn traffic udp "$4" --from "$2" --to "$3" --ready "$1.ready" "${@:5}" >"$1.json"
	# shellcheck disable=SC2034,SC2004 # lab.sh declares it
	traffic_pids[$1]=$!
	wait_for test -e "$1.ready"
}
