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
TRIALS=${FTROUTE_TRIALS:-3}
WAIT_SECONDS=120
# Every router's back-off has run out after this long.
SETTLE_SECONDS=6

sent_by_a()
{
	at a cat /proc/net/dev | awk '$1 == "p1:" { print $11 }'
}

takes_the_best_path()
{
	local before

	sleep 2
	before=$(sent_by_a)
	printf '%s\n' 'stream s t' 'end 50ms' 'expect lost 0' | ftroute lab run - >/dev/null &&
		(($(sent_by_a) - before >= 50))
}

# trial DELAY SUBJECT FAILURE REPAIR NUMBER END_MS
trial()
{
	local start=$((200 + 100 * $5 / TRIALS)) before lost reordered gap added

	before=$(sent_by_a)
	# Each trial meets the hellos at another phase.
	printf '%s\n' 'stream s t' "at ${start}ms $2 $3" "end ${6}ms" 'expect duplicated 0' |
		ftroute lab run - --json --csv "$RESULTS/$ROUTER-$1-${2%% *}-$3.csv" >run.json
	read -r _ lost reordered gap added < <(pluck 'events.*' lost reordered gap_ms \
					       added_latency_us <run.json)
	assert_le $((start - 20)) $(($(sent_by_a) - before)) "packets on the link that fails"
	assert_le $((start + gap + 100)) "$6" "the end of the outage"
	printf '%s\t' "$1" "${2%% *}" "$3" "$lost" "$reordered" "$gap" >>"$RESULTS/$ROUTER.tsv"
	echo "$added" >>"$RESULTS/$ROUTER.tsv"
	# shellcheck disable=SC2086 # the subject is several words
	ftroute lab $2 "$4"
	wait_for takes_the_best_path
	sleep $SETTLE_SECONDS
}

# measure DELAY
measure()
{
	local flags=(--router "$ROUTER") subject failure number trials end

	[[ $ROUTER != ospf-bfd-10ms ]] || flags=(--router ospf-bfd --hello-interval 10)
	printf '%s\n' 's a 1' 'a b 1' 'b t 1' 's c 2' 'c d 2' 'd t 2' >network.txt
	lab_up network.txt --delay "$1" "${flags[@]}"
	for subject in 'link b a' 'node b'; do
		for failure in 'down up' 'cut up' 'mute unmute'; do
			trials=$TRIALS end=1200
			# With its default timers OSPF takes up to 40 seconds to notice silence.
			[[ "$ROUTER $failure" != 'ospf mute unmute' ]] || trials=1 end=41000
			for ((number = 0; number < trials; number++)); do
				trial "$1" "$subject" "${failure% *}" "${failure#* }" $number $end
			done
		done
	done
}

[[ $ROUTER == ftroute ]] || rivals_install
run_test measure 0
run_test measure 10ms
finish
