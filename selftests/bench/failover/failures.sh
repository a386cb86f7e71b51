#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Usage: failures.sh ROUTER
#
# In the guest: the router carries 1,000 packets a second from s to t through each failure.
# Writes a line for each trial to $RESULTS/ROUTER.tsv.

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/../../lib/tap.sh"
# shellcheck source=selftests/lib/lab.sh
source "$TOP/selftests/lib/lab.sh"
# shellcheck source=selftests/lib/rivals.sh
source "$TOP/selftests/lib/rivals.sh"

ROUTER=$1
LINKS=('s a 1' 'a b 1' 'b t 1' 's c 2' 'c d 2' 'd t 2')
WAIT_SECONDS=120

# Emulating the daemons is slow, so each router runs for as few seconds as it needs. After a
# repair, SETTLE seconds let a hold-down or a back-off run out.
TRIALS=1 SETTLE=0 FAILURES=(mute down cut) FLAGS=(--router "$ROUTER")
case $ROUTER in
ftroute) TRIALS=3 SETTLE=6 ;;
ospf) SETTLE=6 ;;
# BFD plays no part when the carrier goes.
ospf-bfd-10ms) FAILURES=(mute) FLAGS=(--router ospf-bfd --hello-interval 10) ;;
esac
TRIALS=${FTROUTE_TRIALS:-$TRIALS}

sent_by_a()
{
	at a cat /proc/net/dev | awk '$1 == "p1:" { print $11 }'
}

takes_the_best_path()
{
	local before

	before=$(sent_by_a)
	ftroute lab run - <<<$'stream s t\nend 50ms\nexpect lost 0' >/dev/null &&
		(($(sent_by_a) - before >= 50)) && return
	sleep 1
	false
}

# trial DELAY SUBJECT FAILURE NUMBER
trial()
{
	local start=$((100 + 100 * $4 / TRIALS)) end=1000 scale=1 repair=up
	local before lost reordered gap added

	[[ $3 != mute ]] || repair=unmute
	# With its default timers OSPF takes up to 40 s to notice silence, so fewer packets do.
	[[ "$ROUTER $3" != 'ospf mute' ]] || end=41000 scale=20
	before=$(sent_by_a)
	printf '%s\n' "stream s t rate $((1000 / scale))" "at ${start}ms $2 $3" \
		"at ${end}ms $2 $repair" "end ${end}ms" 'expect duplicated 0' |
		ftroute lab run - --json --csv "$RESULTS/$ROUTER-$1-${2%% *}-$3.csv" >run.json
	read -r _ lost reordered gap added < <(pluck 'events.*' lost reordered gap_ms \
					       added_latency_us <run.json)
	assert_le $(((start - 20) / scale)) $(($(sent_by_a) - before)) "packets on the best path"
	assert_le $((start + gap + 100)) $end "the end of the outage"
	printf '%s\t%s\t%s\t%s\t%s\t%s\t%s\n' "$1" "${2%% *}" "$3" $((lost * scale)) \
		$((reordered * scale)) "$gap" "$added" >>"$RESULTS/$ROUTER.tsv"
}

# Each trial meets the hellos at another phase.
trials()
{
	local number

	for ((number = 0; number < TRIALS; number++)); do
		wait_for takes_the_best_path
		sleep $SETTLE
		# A BFD session starts at one packet a second.
		[[ "$ROUTER $3" != ospf-bfd*\ mute ]] || sleep 2
		trial "$@" $number
	done
}

measure()
{
	local directory delay link subject failure

	printf '%s\n' "${LINKS[@]}" >network.txt
	lab_up network.txt "${FLAGS[@]}"
	# The stream is IPv6, and all nodes share one CPU, so OSPFv2 and its BFD sessions go.
	for directory in $(pluck 'nodes.*.router_directory' <<<"$LAB_JSON"); do
		[[ $ROUTER != ospf* ]] || kill "$(<"$directory/frr/ospfd.pid")"
	done
	for delay in 0 10ms; do
		for link in "${LINKS[@]}"; do
			[[ $delay == 0 ]] ||
				ftroute lab link "${link:0:1}" "${link:2:1}" delay $delay
		done
		for subject in 'link b a' 'node b'; do
			for failure in "${FAILURES[@]}"; do
				trials $delay "$subject" "$failure"
			done
		done
	done
}

[[ $ROUTER == ftroute ]] || rivals_install
run_test measure
finish
