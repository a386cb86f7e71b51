#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Failover beside FRR's OSPFv3 and babeld, in a guest whose clock counts instructions.
# Prints the figures, and leaves them and their plot in build/bench/failover.

set -euo pipefail

# shellcheck source=make/lib/debian.sh
source "$(dirname "$0")/../../../make/lib/debian.sh"

HERE=$TOP/selftests/bench/failover
RESULTS=$BUILD_DIR/bench/failover

fetch_peers()
{
	local package packages=(frr babeld libyang2 libc-ares2 libjson-c5 libb2-1 libpcre2-8-0)

	say "Fetching FRR and babeld into $CACHE; they are not installed."
	download "${packages[@]}" && printf '%s\n' frr_* babeld_* >versions || return
	for package in "${packages[@]}"; do
		unpack "$package" || return
	done
}

in_guest()
{
	"$TOP/selftests/vm.sh" --icount --share "$RESULTS" -- \
		env RESULTS="$RESULTS" PEERS="$CACHE/routing-peers" bash "$HERE/$1"
}

# From a line a trial to a line a case: the median and the worst loss, and the median gap.
summarise()
{
	jq -rs 'def median: sort | .[length / 2 | floor];
		["failure", "router", "lost", "worst", "gap_ms"],
		(group_by(.case)[] | [.[0].failure, .[0].router, (map(.lost) | median, max),
				      (map(.longest_gap_ms) | median)]) | @tsv' "$RESULTS/trials.json"
}

# Names each failure in which another router loses less.
judge()
{
	awk -F '\t' '$2 == "ftroute" { ours = $3 }
		NR > 1 && $3 < ours { print "MISSED: " $2 " loses less in " $1; missed = 1 }
		END { exit missed }' "$RESULTS/failover.tsv"
}

tabulate()
{
	awk -F '\t' '{ printf "%-16s %-16s", $1, $2; for (i = 3; i <= NF; i++) printf " %9s", $i; print "" }' "$1"
}

"$TOP/make/packages.sh" plots
cached routing-peers fetch_peers
rm -rf "$RESULTS"
in_guest peers.sh
in_guest flood.sh
summarise >"$RESULTS/failover.tsv"
(cd "$RESULTS" && gnuplot "$HERE/plot.gp")
cat "$CACHE/routing-peers/versions"
tabulate "$RESULTS/failover.tsv"
echo
tabulate "$RESULTS/flood.tsv"
judge
