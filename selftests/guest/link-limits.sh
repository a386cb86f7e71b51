#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Many links, mute neighbours and full queues must neither stall the machine nor take a port down.
#
# vm.sh: --icount --append preempt=full

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/../lib/tap.sh"
# shellcheck source=selftests/lib/module.sh
source "$TOP/selftests/lib/module.sh"

MAX_PARALLEL=512
MAX_INTERFACES=4096
MAX_STALL_US=1800	# 2 ms, less the interval of link-latency
GOODBYE_WAIT_MS=100
GROUP=64

# without_stall WHAT COMMAND...
without_stall()
{
	local probe longest

	rm -f latency
	spawn link-latency >latency
	probe=$!
	wait_for test -s latency
	"${@:2}"
	kill $probe
	wait $probe
	longest=$(tail -n 1 latency)
	note "$1: the longest stall was $longest us"
	# The debug kernel's checks make every instruction count several times.
	[[ $FTROUTE_KERNEL == debug ]] || assert_le "$longest" $MAX_STALL_US "$1: the longest stall"
}

# names COUNT: p0,p1,...
names()
{
	seq -s, -f 'p%g' 0 $(($1 - 1))
}

# compile_parallel NAME COUNT
compile_parallel()
{
	local links

	mapfile -t links < <(yes a-b | head -n "$2")
	compile "$1" "${links[@]}"
}

# wire_parallel COUNT: a's ends are in device groups of GROUP each, numbered from 1.
wire_parallel()
{
	local i node

	nodes_add a b
	for node in a b; do
		on $node sysctl -q net.ipv6.conf.default.disable_ipv6=1
	done
	for ((i = 0; i < $1; i++)); do
		echo "link add p$i up group $((1 + i / GROUP)) numtxqueues 1 numrxqueues 1" \
			"type veth peer name p$i numtxqueues 1 numrxqueues 1 netns b"
	done | ip -n a -batch -
	ip -n b link set group default up
	for node in a b; do
		on $node sysctl -q net.ipv6.conf.default.disable_ipv6=0
	done
}

# load_both NAME COUNT [FLAG]...
load_both()
{
	on a ftroute load "$1.net" a --on "$(names "$2")" "${@:3}"
	on b ftroute load "$1.net" b --on "$(names "$2")" "${@:3}"
	wait_for ports_up a b
}

# time_ms COMMAND...: prints how long it took. An idle guest's clock jumps to the next timer,
# even while it waits for a file of the host, so a loop at the lowest priority keeps it busy.
time_ms()
{
	local start spinner

	chrt --idle 0 sh -c 'while :; do :; done' >/dev/null &
	spinner=$! start=${EPOCHREALTIME/./}
	"$@" >&2
	echo $(((${EPOCHREALTIME/./} - start) / 1000))
	kill $spinner
}

# waits_about_once WHAT BASELINE_MS COMMAND...: the pause lets the credit for waits grow back.
waits_about_once()
{
	local taken

	sleep 1
	taken=$(time_ms "${@:3}")
	note "$1: $taken ms, against $2 ms with neighbours that answer"
	assert_le "$taken" $(($2 + $2 / 4 + 2 * GOODBYE_WAIT_MS)) "$1: ms"
}

reload_a()
{
	on a ftroute load most.net a --on "$(names $((GROUP * $1)))"
}

test_the_most_parallel_links()
{
	local down delete reload

	compile_parallel most $MAX_PARALLEL
	compile_parallel more $((MAX_PARALLEL + 1))
	wire_parallel $MAX_PARALLEL
	assert_refused 2 "over $MAX_PARALLEL parallel links" on a ftroute load more.net a --on p0
	without_stall "$MAX_PARALLEL parallel links come up" load_both most $MAX_PARALLEL
	without_stall 'a second of hellos' sleep 1
	reaches a "$(address_of b 6)"
	assert_eq "$(on a ftroute show --json | pluck 'ports.*.flaps' | sort -u)" 0 'flaps'

	# With these timers b stays heard for minutes after it has been muted.
	load_both most $MAX_PARALLEL --hello-interval 1000 --hello-multiplier 200
	reload=$(time_ms reload_a 7)
	down=$(time_ms ip -n a link set group 7 down)
	delete=$(time_ms ip -n a link delete group 6)
	reload_a 5
	seq -f 'qdisc add dev p%g root blackhole' 0 $((5 * GROUP - 1)) | tc -n b -batch -
	waits_about_once "a load without $GROUP mute links" "$reload" reload_a 4
	waits_about_once "taking $GROUP mute links down" "$down" ip -n a link set group 4 down
	waits_about_once "deleting $GROUP mute links" "$delete" ip -n a link delete group 3
	without_stall 'unloading' on b ftroute unload
}

load_and_unload()
{
	on a ftroute load pair.net a --on "$(names $MAX_INTERFACES)" --allow-missing 2>/dev/null
	ip_on a 'link add p7 up type dummy'
	wait_for shows a 'no neighbour is heard on p7'
	on a ftroute unload
}

test_the_most_interfaces()
{
	compile pair a-b
	nodes_add a
	without_stall "$MAX_INTERFACES interfaces" load_and_unload
}

# The queue takes a tenth of what is offered, and drops hellos like any other packet.
test_a_full_queue_is_not_a_dead_link()
{
	network a-b
	tc -n a qdisc add dev to-b root netem rate 1mbit limit 4
	traffic udp fd00::2 --from a --to b --rate 1000 --size 1200 --count 4000 >/dev/null
	counted a drop_transmit 3000
	assert_eq "$(on a ftroute show --json | pluck 'ports.*.flaps')" 0 'flaps at a'
	assert_eq "$(on b ftroute show --json | pluck 'ports.*.flaps')" 0 'flaps at b'
}

run_tests
