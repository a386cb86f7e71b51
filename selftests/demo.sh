#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Usage: demo.sh TOPOLOGY
#
# What `make demo` runs in the guest: a stream across a network, with two cuts under it, and
# then a link that falls silent.

set -euo pipefail

# shellcheck source=selftests/lib/lab.sh
source "$(dirname "$0")/lib/lab.sh"

FTROUTE_LAB=demo
work=$(mktemp -d) stream=''

clean_up()
{
	[[ -z $stream ]] || { kill "$stream" && wait "$stream"; }
	ftroute lab down
	rm -r "$work"
}

show_path()
{
	local hops text

	mapfile -t hops < <(at "$from" ftroute traceroute --json -- "$to" | pluck 'path.*')
	printf -v text '%s > ' "${hops[@]}"
	echo "  path: ${text% > }"
}

# cut U V: with plain `ip link`, so that only the kernel tells ftroute.
cut()
{
	printf '\nCutting %s - %s with "ip link set %s down".\n' "$1" "$2" \
		"$(lab_interfaces "$1" "$2" | paste -sd,)"
	lab_ip_link "$1" "$2" down
	sleep 1.5
	show_path
}

start_stream()
{
	printf '\nSending 1,000 UDP packets a second from %s to %s.\n' "$from" "$to"
	repaired=$(lab_counter repaired) turned=$(lab_counter returned "$from")
	traffic udp "${LAB_ADDRESS6[$to]}" --from "${LAB_NETNS[$from]}" --to "${LAB_NETNS[$to]}" \
		>"$work/stream" &
	stream=$!
	sleep 1.5
	show_path
}

stop_stream()
{
	local sent lost duplicated gap

	kill "$stream" && wait "$stream"
	stream=''
	read -r sent lost duplicated gap < <(pluck . sent lost duplicated longest_gap_ms \
					     <"$work/stream")
	cat <<END

Packets sent: $sent
    repaired: $(($(lab_counter repaired) - repaired))  (sent round a dead link by the node that met it)
      turned: $(($(lab_counter returned "$from") - turned))  (came back from a dead link, and were sent again)
        lost: $lost
  duplicated: $duplicated
 longest gap: $gap ms
END
}

trap clean_up EXIT
echo "Linux $(uname -r), in a guest. Building $1 out of namespaces."
# With one path for all flows, the stream is sure to use the links that fail.
ftroute lab up --multipath none -- "$1"
lab_refresh
lab_far_pair

start_stream
for ((i = 0; i < ${#cuts[@]}; i += 2)); do
	cut "${cuts[@]:i:2}"
done
((${#cuts[@]} == 4)) || printf '\nCutting any other link of that path would split the network.\n'
stop_stream
((${#cuts[@]})) || exit 0

printf '\nMending the cuts.\n'
for ((i = 0; i < ${#cuts[@]}; i += 2)); do
	lab_ip_link "${cuts[@]:i:2}" up
done
sleep 2
start_stream
printf '\nMuting %s - %s: it drops every packet, and keeps its carrier.\n' "${cuts[@]:0:2}"
ftroute lab link -- "${cuts[@]:0:2}" mute
sleep 1.5
show_path
stop_stream
