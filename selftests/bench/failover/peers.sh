#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# In the guest: each router in turn carries 1,000 packets a second from s to t through each
# failure. Three paths join the two, and the links that fail are next to neither.

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/../../lib/tap.sh"
# shellcheck source=selftests/lib/lab.sh
source "$TOP/selftests/lib/lab.sh"
# shellcheck source=selftests/lib/nodes.sh
source "$TOP/selftests/lib/nodes.sh"
# shellcheck source=selftests/bench/failover/routers.sh
source "$TOP/selftests/bench/failover/routers.sh"

NODES=(s a b c d e f t)
LINKS=(s-a-1 a-b-1 b-t-1 s-c-2 c-d-2 d-t-2 s-e-3 e-f-3 f-t-3)
SOURCE=2001:db8::1
TARGET=2001:db8::2
TRIALS=${FTROUTE_TRIALS:-3}
WAIT_SECONDS=120
# Long enough for every router's back-off to have run out.
SETTLE_SECONDS=6

# With one index at both ends, the kernel tells of a veth's lost carrier only once a second.
build_network()
{
	local node from to index=10

	printf '%s\n' "s $SOURCE" "t $TARGET" >network.addresses
	compile network "${LINKS[@]}"
	nodes_add "${NODES[@]}"
	for node in "${NODES[@]}"; do
		on "$node" sysctl -qw net.ipv6.conf.all.forwarding=1 net.ipv6.conf.default.accept_dad=0
	done
	while read -r from to _; do
		ip_on "$from" 'link set lo up' \
			"link add to-$to index $index up type veth peer name to-$from index $((index + 1)) netns $to"
		ip_on "$to" 'link set lo up' "link set to-$from up"
		index=$((index + 2))
	done <network.txt
	ip_on s "address add $SOURCE dev lo"
	ip_on t "address add $TARGET dev lo"
}

# The downstream end goes down, so the upstream one has only its carrier to go by.
one_cut()
{
	ip -n b link set to-a "$1"
}

two_cuts()
{
	one_cut "$1" &
	ip -n d link set to-c "$1"
	wait $!
}

silence()
{
	local verb=mute

	[[ $1 == down ]] || verb=unmute
	$verb a to-b
	$verb b to-a
}

sent_by_a()
{
	on a cat /proc/net/dev | awk '$1 == "to-b:" { print $11 }'
}

takes_the_best_path()
{
	local before

	before=$(sent_by_a)
	reaches s $TARGET -c 100 -i 0.002 && (($(sent_by_a) - before >= 100))
}

# trial ROUTER CASE FAILURE NUMBER
trial()
{
	wait_for takes_the_best_path
	sleep $SETTLE_SECONDS
	takes_the_best_path
	rm -f stream.ready
	stream_start stream s t $TARGET
	# Each trial meets the hellos at another phase.
	sleep "0.$((200 + 100 * $4 / TRIALS))"
	"$3" down
	wait_for reaches s $TARGET
	sleep 1
	traffic_stop stream
	"$3" up
	sed "s/^{/{\"router\": \"$1\", \"case\": $2, \"failure\": \"$3\", /" stream.json \
		>>"$RESULTS/trials.json"
}

# measure RANK ROUTER FAILURE...
measure()
{
	local node failure number rank=0

	build_network
	for node in "${NODES[@]}"; do
		"start_$2" "$node"
	done
	for failure in "${@:3}"; do
		rank=$((rank + 1))
		for ((number = 0; number < TRIALS; number++)); do
			trial "$2" "$rank.$1" "$failure" "$number"
		done
	done
}

run_test measure 1 ftroute one_cut two_cuts silence
# Its default timers would take 40 seconds to notice silence.
run_test measure 2 ospf_default one_cut two_cuts
run_test measure 3 ospf_tuned one_cut two_cuts silence
run_test measure 4 babeld one_cut two_cuts silence
finish
