#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Usage, in the guest: upgrade.sh OLD_MODULE OLD_TOOL
#
# A stream runs from a to c while the nodes that it passes get the new module, one by one, and then
# a generation of version 2. An end of a stream cannot change its module without losing packets, so
# a second stream from b to d is running when it is the turn of a and c.

OLD_MODULE=$1 OLD_TOOL=$2

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/tap.sh"
# shellcheck source=selftests/lib/module.sh
source "$TOP/selftests/lib/module.sh"

declare -A TOOL=([a]=$OLD_TOOL [b]=$OLD_TOOL [c]=$OLD_TOOL [d]=$OLD_TOOL)

# tool NODE ARGUMENT...: the tool for the module that the node has now.
tool()
{
	on "$1" "${TOOL[$1]}" "${@:2}"
}

load_node()
{
	tool "$1" load "$2" "$1" --on "$(wires_of "$1")" "${HELLO_FLAGS[@]}" "${@:3}"
}

all_ports_are_up()
{
	local node

	for node in a b c d; do
		[[ $(tool "$node" show --json) != *'"up": false'* ]] || return
	done
}

# goes FROM TO NODE...: a live packet takes this path.
goes()
{
	[[ $(tool "$1" traceroute --json "$2" | pluck 'path.*' | xargs) == "${*:3}" ]]
}

# upgrade NODE: while the stream runs.
upgrade()
{
	tool "$1" unload
	traffic_flows stream
	TOOL[$1]=ftroute
	load_node "$1" old.net
	wait_for all_ports_are_up
	traffic_flows stream
}

# stream FROM TO ADDRESS
stream()
{
	rm -f stream.ready
	spawn nsenter --net="/run/netns/$2" traffic udp "$3" --from "$1" --rate "$RATE" \
		--ready stream.ready >stream.json
	# shellcheck disable=SC2034 # lab.sh reads it
	traffic_pids[stream]=$!
	wait_for test -e stream.ready
	traffic_flows stream
}

test_an_upgrade_loses_nothing()
{
	local node

	insmod "$OLD_MODULE"
	printf '%s\n' 'a fd00::1' 'b fd00::2' 'c fd00::3' 'd fd00::4' | tee new.addresses >old.addresses
	compile old a-b b-c c-d-2 d-a-3 --pool6 fd00::/64 --net-version 1
	compile new a-b b-c c-d-2 d-a-3 --pool6 fd00::/64
	nodes_add a b c d
	wire a b && wire b c && wire c d && wire d a
	for node in a b c d; do
		load_node "$node" old.net
	done
	wait_for all_ports_are_up
	assert_refused 3 'upgrade the module, or compile with --net-version 1' \
		load_node a new.net --stage

	stream a c fd00::3
	upgrade b
	wait_for goes a c a b c
	# The new module turns an old one's packets, and reports to it.
	ip_on b 'link set to-c down'
	wait_for goes a c a d c
	ip_on b 'link set to-c up'
	wait_for goes a c a b c
	wait_for all_ports_are_up
	upgrade d
	assert_eq "$(counter b tests_sent) $(counter b suspicions)" '0 0' 'polls of old neighbours'
	traffic_stop stream
	assert_stream stream 0
	assert_refused 0 'module of c is too old to heed a drain' tool b drain to-c
	tool b drain --clear
	tool b health --all

	# An old module turns a new one's packets.
	stream b d fd00::4
	ip_on c 'link set to-d down'
	wait_for goes b d b a d
	ip_on c 'link set to-d up'
	wait_for goes b d b c d
	wait_for all_ports_are_up
	upgrade c
	wait_for goes b d b c d
	upgrade a
	for node in a b c d; do
		load_node "$node" new.net --stage
	done
	wait_for all_ports_are_up
	for node in a b c d; do
		tool "$node" activate
		traffic_flows stream 20
	done
	ip_on c 'link set to-d down'
	wait_for counted c repaired
	traffic_flows stream
	traffic_stop stream
	assert_stream stream 0
}

run_tests
