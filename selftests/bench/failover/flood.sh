#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# In the guest: one source sends to many nodes as fast as it can, and a link that they all
# use is cut. Its first link has a delay, so that packets are under way when that happens.

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/../../lib/tap.sh"
# shellcheck source=selftests/lib/lab.sh
source "$TOP/selftests/lib/lab.sh"

LEAVES=100

# flood DELAY SIZE
flood()
{
	{
		printf '%s\n' 's a 1' 'a b 1' 'b hub 1' 's c 2' 'c d 2' 'd hub 2'
		seq -f 'hub leaf%g 1' $LEAVES
	} >network.txt
	{
		seq -f "stream s leaf%g rate 1000000 size $2" $LEAVES
		printf '%s\n' 'at 300ms link a b down' 'end 600ms'
	} >scenario
	lab_up network.txt
	ftroute lab link s a delay "$1"
	ftroute lab run scenario --json >streams.json
	ftroute lab stats --json | tee counters.json
	jq -r --arg delay "$1" --arg size "$2" --slurpfile counters counters.json '.streams |
		[$delay, $size, (map(.sent) | add) * 1000 / .[0].duration_ms, $counters[0].turned,
		 $counters[0].held,
		 ($counters[0] | with_entries(select(.key | test("^drop_hold"))) | add),
		 (map(.lost) | add), (map(.duplicated) | add)] |
		map(numbers |= floor) | @tsv' streams.json >>"$RESULTS/flood.tsv"
}

# All nodes share one CPU's receive queue, which would otherwise be what overflows.
sysctl -qw net.core.netdev_max_backlog=100000
printf 'delay\tbytes\tpackets/s\tturned\theld\tby_hold\tlost\ttwice\n' >"$RESULTS/flood.tsv"
run_test flood 1ms 64
run_test flood 20ms 64
run_test flood 20ms 1200
finish
