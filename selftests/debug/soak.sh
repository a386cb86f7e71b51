#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Ten minutes (FTROUTE_SOAK_SECONDS) of seeded disruptions under traffic, with the module's
# allocations failing. The debug kernel reports any leak, hang, or misuse of memory or locks.

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/../lib/tap.sh"
# shellcheck source=selftests/lib/module.sh
source "$TOP/selftests/lib/module.sh"

SOAK_SECONDS=${FTROUTE_SOAK_SECONDS:-600}
LINKS=(a-b b-c c-d d-a a-c-3 b-d-3)
FAILSLAB=/sys/kernel/debug/failslab
DISRUPTIONS=(flap flap flap mute_briefly lose_packets reload reload restage remake_link
	     remake_node unload_node drain change_mac query remove_module)

# A failed vmalloc prints a stack trace, which would be mistaken for a kernel report.
exempt_vmalloc()
{
	local start end

	read -r start end < <(grep -m 1 -A 1 ' T __vmalloc_node_range' /proc/kallsyms |
		cut -d' ' -f1 | xargs)
	echo "0x$start" >$FAILSLAB/reject-start
	echo "0x$end" >$FAILSLAB/reject-end
}

# fail_allocations PERCENT: fails this share of the allocations that the module causes.
fail_allocations()
{
	local size start

	echo 0 >$FAILSLAB/probability
	size=$(</sys/module/ftroute/coresize)
	start=$(</sys/module/ftroute/sections/.text)
	printf '%#x\n' "$start" >$FAILSLAB/require-start
	printf '%#x\n' $((start + size)) >$FAILSLAB/require-end
	echo 12 >$FAILSLAB/stacktrace-depth
	echo N >$FAILSLAB/ignore-gfp-wait
	echo 0 >$FAILSLAB/verbose
	echo -1 >$FAILSLAB/times
	echo "$1" >$FAILSLAB/probability
}

start_traffic()
{
	spawn nsenter --net=/run/netns/a ping -q -i 0.3 fd00::3
	spawn nsenter --net=/run/netns/a ping -q -i 1 -s 3000 100.64.0.2
	spawn nsenter --net=/run/netns/a ftroute monitor
}

# Each disruption is given a link's ends. Any of its steps may fail.
flap()
{
	ip_on "$1" "link set to-$2 down" "link set to-$2 up" "link set to-$2 down"
	sleep 0.3
	ip_on "$1" "link set to-$2 up"
}

mute_briefly()
{
	mute "$1" "to-$2"
	sleep 9
	unmute "$1" "to-$2"
}

lose_packets()
{
	on "$1" tc qdisc replace dev "to-$2" root netem loss 20%
	on "$1" ping -q -c 200 -i 0.005 -w 3 "$(address_of "$2" 6)"
	on "$1" tc qdisc delete dev "to-$2" root
}

reload()
{
	local nets=(loaded second third) node

	for node in "${NODES[@]}"; do
		load "${nets[round / 7 % 3]}" "$node"
	done
}

restage()
{
	load third "$1" --stage
	on "$1" ftroute activate
	load third "$1" --peers "$2"
	on "$1" ftroute rollback
}

remake_link()
{
	ip_on "$1" "link delete to-$2"
	wire "$1" "$2"
}

# The traffic keeps a's namespace alive, so this always deletes another node's.
remake_node()
{
	local node=${1/a/$2} other

	ip netns delete "$node"
	ip netns add "$node"
	for other in "${NODES[@]}"; do
		[[ $other != "$node" ]] || continue
		ip_on "$other" "link delete to-$node"
		wire "$node" "$other"
	done
	load loaded "$node"
}

unload_node()
{
	ip_on "$1" 'link delete ftr0'
	load loaded "$1"
}

drain()
{
	on a ftroute avoid loaded.net "$1" "$2"
	on a ftroute traceroute c
	on a ftroute avoid --clear
}

change_mac()
{
	ip_on "$1" "link set to-$2 address 02:00:00:00:00:$((10 + round % 90))"
}

query()
{
	on "$1" ftroute show
	on "$1" ftroute traceroute "$2"
}

remove_module()
{
	echo 0 >$FAILSLAB/probability
	rmmod ftroute || fail "the module cannot be removed"
	modprobe ftroute || fail "the module cannot be loaded again"
	fail_allocations 5
	reload
}

test_soak()
{
	local end=$((SECONDS + SOAK_SECONDS)) round=0 ends disruption node starved=0
	local kinds=${#DISRUPTIONS[@]}

	network "${LINKS[@]}" --direct none
	cp loaded.addresses second.addresses
	cp loaded.addresses third.addresses
	compile second "${LINKS[@]}" --pool6 fd00::/64 --protect all
	compile third "${LINKS[@]}" --pool6 fd00::/64 --direct none --labels sketch
	start_traffic &>/dev/null
	exempt_vmalloc
	defer fail_allocations 0
	fail_allocations 5
	RANDOM=1
	# The first rounds go through the list in order, so that even a short run tries all.
	for (( ; SECONDS < end || round < kinds; round++)); do
		IFS=- read -ra ends <<<"${LINKS[RANDOM % ${#LINKS[@]}]}"
		disruption=${DISRUPTIONS[round < kinds ? round : RANDOM % kinds]}
		"$disruption" "${ends[@]:0:2}" &>>disruptions.log || :
		! counted a drop_no_memory 2>/dev/null || starved=1
	done
	fail_allocations 0
	note "$round rounds; at a: $(drops a)"
	assert_eq $starved 1 "whether an allocation failed"

	load second "${NODES[@]}"
	for node in 2 3 4; do
		wait_for reaches a fd00::$node
	done
	wait_for path_is a b a b
	stream_start udp a b fd00::2 --rate $RATE
	flows b
	traffic_stop udp
	assert_stream udp 0
}

run_tests
