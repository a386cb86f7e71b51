#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Usage: demo.sh TOPOLOGY
#
# What `make demo` runs in the guest: a stream across a network, and two cuts under it.

set -euo pipefail

# shellcheck source=selftests/lib/lab.sh
source "$(dirname "$0")/lib/lab.sh"

work=$(mktemp -d) stream=''

clean_up()
{
	[[ -z $stream ]] || { kill "$stream" && wait "$stream"; }
	ftroute lab down
	rm -r "$work"
}

show_path()
{
	at "$from" ftroute traceroute --json -- "$to" |
		jq -r '"  path: " + if .delivered then .path | join(" > ") else "none" end' || true
}

# cut U V: behind ftroute's back.
cut()
{
	printf '\nCutting %s - %s with "ip link set %s down".\n' "$1" "$2" \
		"$(lab_interfaces "$1" "$2" | paste -sd,)"
	lab_ip_link "$1" "$2" down
	sleep 1.5
	show_path
}

trap clean_up EXIT
echo "Linux $(uname -r), in a guest. Building $1 out of namespaces."
ftroute lab up -- "$1"
lab_refresh
lab_far_pair

printf '\nSending 1,000 UDP packets a second from %s to %s.\n' "$from" "$to"
traffic udp "${LAB_ADDRESS6[$to]}" --from "${LAB_NETNS[$from]}" --to "${LAB_NETNS[$to]}" \
	>"$work/stream" &
stream=$!
sleep 1.5
show_path
for ((i = 0; i < ${#cuts[@]}; i += 2)); do
	cut "${cuts[@]:i:2}"
done
((${#cuts[@]} == 4)) || printf '\nCutting any other link of that path would split the network.\n'
kill "$stream" && wait "$stream"
stream=''

jq -r --arg turned "$(lab_counter returned "$from")" '"
Packets sent: \(.sent)
      turned: \($turned)  (came back from a dead link, and were sent again)
        lost: \(.lost)
  duplicated: \(.duplicated)
 longest gap: \(.longest_gap_ms) ms"' "$work/stream"
