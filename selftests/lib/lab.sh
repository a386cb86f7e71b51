# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Labs and traffic for tests in the guest. Source tap.sh first.
#
#	lab_up "$TOP/examples/backbone.gml"
#	traffic_start udp udp Paris Rome
#	lab_ip_link Paris Milan down
#	traffic_stop udp
#	assert_stream udp 0

# shellcheck source=selftests/lib/pace.sh
source "$(dirname "${BASH_SOURCE[0]}")/pace.sh"

export FTROUTE_LAB=test$$

declare -A traffic_pids=()

# lab_up TOPOLOGY|NET [FLAG]...: the lab is removed when the test or the script ends.
lab_up()
{
	defer ftroute lab down --lab "$FTROUTE_LAB"
	[[ $* == *--hello-interval* ]] || set -- "$@" "${HELLO_FLAGS[@]}"
	ftroute lab up "$@" >/dev/null && lab_refresh
}

# Reads the lab's nodes and links again, as is needed after `lab reload`. LAB_NET is its NET file.
# LAB_NETNS, LAB_ADDRESS6 and LAB_ADDRESS4 go by node. LAB_PORTS has a line for each port: node,
# number, interface and neighbour, between tabs.
# shellcheck disable=SC2034 # for the tests
lab_refresh()
{
	local node netns address6 address4

	declare -gA LAB_NETNS=() LAB_ADDRESS6=() LAB_ADDRESS4=()
	LAB_JSON=$(ftroute lab show --json) || return
	LAB_NET=/run/ftroute-labs/$FTROUTE_LAB/current/net
	LAB_PORTS=$(pluck 'nodes.*.ports.*' interface neighbor <<<"$LAB_JSON")
	while IFS=$'\t' read -r node netns address6 address4; do
		LAB_NETNS[$node]=$netns LAB_ADDRESS6[$node]=$address6 LAB_ADDRESS4[$node]=$address4
	done < <(pluck 'nodes.*' netns address6 address4 <<<"$LAB_JSON")
}

# at NODE COMMAND...: in the node's network namespace, and quicker than `lab exec`.
at()
{
	nsenter --net="/run/netns/${LAB_NETNS[$1]}" "${@:2}"
}

# lab_interfaces U V: those of U that lead to V.
lab_interfaces()
{
	local node interface neighbor

	while IFS=$'\t' read -r node _ interface neighbor; do
		[[ $node != "$1" || $neighbor != "$2" ]] || printf '%s\n' "$interface"
	done <<<"$LAB_PORTS"
}

# lab_ip_link U V ARGUMENT...: runs `ip link set` at U's end, without the lab's commands.
lab_ip_link()
{
	local interface

	for interface in $(lab_interfaces "$1" "$2"); do
		ip -n "${LAB_NETNS[$1]}" link set dev "$interface" "${@:3}" || return
	done
}

# lab_path FROM TO: the path of a live packet, as a JSON list.
lab_path()
{
	at "$1" ftroute traceroute --json -- "$2" | pluck path
}

# lab_path_is FROM TO PATH
lab_path_is()
{
	[[ $(lab_path "$1" "$2") == "$3" ]]
}

# Sets from and to, far apart; their path, as an array; and cuts, as U V U V. See far-pair.c.
# shellcheck disable=SC2034 # for the tests
lab_far_pair()
{
	local choice

	choice=$(far-pair "$LAB_NET") || return
	mapfile -t path < <(pluck 'path.*' <<<"$choice")
	mapfile -t cuts < <(pluck 'cuts.*.*' <<<"$choice")
	from=${path[0]} to=${path[-1]}
}

# lab_counter NAME [NODE]: at one node, or summed over all.
lab_counter()
{
	ftroute lab stats --json -- "${@:2}" | pluck "$1"
}

# lab_play LINE...: runs these lines as a scenario, which fails if it misses an expectation. The
# result is left in the file `report`.
lab_play()
{
	local status=0

	printf '%s\n' "$@" 'expect duplicated 0' | ftroute lab run --json - >report || status=$?
	note "$(<report)"
	return $status
}

# traffic_start NAME udp|tcp|udp4|tcp4 FROM TO [FLAG]...: see `traffic --help`.
traffic_start()
{
	local address=${LAB_ADDRESS6[$4]}

	[[ $2 != *4 ]] || address=${LAB_ADDRESS4[$4]}
	rm -f "$1.ready"
	spawn nsenter --net="/run/netns/${LAB_NETNS[$4]}" traffic "${2%4}" "$address" \
		--from "${LAB_NETNS[$3]}" --ready "$1.ready" "${@:5}" >"$1.json"
	traffic_pids[$1]=$!
	wait_for test -e "$1.ready"
}

# traffic_has_reached NAME PACKETS: sets $reached to the count of the receiving node's ftr0.
traffic_has_reached()
{
	[[ $(<"/proc/${traffic_pids[$1]}/net/dev") =~ ftr0:\ *[0-9]+\ +([0-9]+) ]] &&
		reached=${BASH_REMATCH[1]} && ((reached >= $2))
}

# traffic_flows NAME [PACKETS]: waits until so many more have reached its receiver's node.
traffic_flows()
{
	local reached

	traffic_has_reached "$1" 0 && wait_for traffic_has_reached "$1" $((reached + ${2:-100}))
}

# traffic_wait NAME: waits for traffic that has a --count. Its result is then in NAME.json.
traffic_wait()
{
	wait "${traffic_pids[$1]}"
}

traffic_stop()
{
	kill "${traffic_pids[$1]}" && traffic_wait "$1"
}

# assert_stream NAME MOST_LOST: the UDP stream had packets arrive, and none of them twice.
assert_stream()
{
	local received lost duplicated

	read -r received lost duplicated < <(pluck . received lost duplicated <"$1.json")
	note "$1: $(<"$1.json")"
	assert_le 1 "$received" "$1: packets received"
	assert_le "$lost" "$2" "$1: packets lost"
	assert_eq "$duplicated" 0 "$1: packets duplicated"
}
