#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Usage: run.sh [PART]...
#
# Measures failover beside FRR and babeld, in guests whose clock counts instructions. A part is a
# router or "flood", and by default all are run. The tables show the results of earlier runs too,
# which stay in build/bench/failover.

set -euo pipefail

# shellcheck source=selftests/lib/rivals.sh
source "$(dirname "$0")/../../lib/rivals.sh"

HERE=$TOP/selftests/bench/failover
RESULTS=$BUILD_DIR/bench/failover
ROUTERS=(ftroute ospf ospf-bfd ospf-bfd-10ms babel)

measure()
{
	local script=failures.sh

	[[ " ${ROUTERS[*]} flood " == *" $1 "* ]] || die "'$1' is not one of: ${ROUTERS[*]} flood"
	case $1 in
	flood) script=flood.sh ;;
	ftroute) ;;
	*) rivals_fetch && cat "$RIVALS/versions" ;;
	esac
	rm -f "$RESULTS/$1.tsv"
	"$TOP/selftests/vm.sh" --icount --share "$RESULTS" -- env RESULTS="$RESULTS" \
		RIVALS="${RIVALS-}" bash "$HERE/$script" "$1" ||
		die "$1 has failed, and its rows are incomplete"
}

# table TITLE COLUMN DIVISOR: for each router and failure, the median of the trials and the worst.
table()
{
	local router

	printf '\n%s\n\n| Router | Delay |' "$1"
	printf ' %s |' {Link,Node}\ {down,cut,mute}
	printf '\n| --- | --- | ---: | ---: | ---: | ---: | ---: | ---: |\n'
	for router in "${ROUTERS[@]}"; do
		[[ -e $RESULTS/$router.tsv ]] || continue
		jq -Rrs --arg router "$router" --argjson column "$2" --argjson by "$3" '
			def cell: map(.[$column] | tonumber / $by | round) | sort |
				  if length > 1 then "\(.[length / 2 | floor]) (\(max))"
				  else "\(.[0] // "")" end;
			split("\n")[:-1] | map(split("\t")) | group_by(.[0])[] |
			[$router, .[0][0], (("link", "node") as $subject |
					    ("down", "cut", "mute") as $failure |
					    map(select(.[1:3] == [$subject, $failure])) | cell)] |
			"| \(join(" | ")) |"
		' "$RESULTS/$router.tsv"
	done
}

(($#)) || set -- "${ROUTERS[@]}" flood
"$TOP/make/packages.sh" plots
for part; do
	measure "$part"
done
table 'Packets lost' 3 1
table 'Packets reordered' 4 1
table 'Longest gap, ms' 5 1
table 'Added latency, ms' 6 1000
[[ ! -e $RESULTS/flood.tsv ]] || { echo && cat "$RESULTS/flood.tsv"; }
