#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Usage: theorems.sh DATA PLOTS
#
# Measures what docs/theorems.md shows, into tables in DATA, and draws them into PLOTS. It needs
# ftroute and label-figures on PATH. Nothing here is timed, so every run gives the same figures.
set -euo pipefail
shopt -s inherit_errexit

SIZES=(16 32 64 128 256 512 1024 2048 4096 8192)
NODES=1024 # where something else varies

here=$(dirname "$(realpath "$0")")
mkdir -p "$1" "$2"
plots=$(realpath "$2")
cd "$1"
trap 'rm -f net edges' EXIT

# network NODES [FLAG]...: compiles the random regular graph of that size.
network()
{
	ftroute generate regular "$1" 4 --max-weight 10 --seed 1 -o edges
	compile "${@:2}"
}

# Warnings about the MTU, for a large f, don't bear on the figures.
compile()
{
	local said

	said=$(ftroute compile edges -o net "$@" 2>&1) || {
		echo "$said" >&2
		return 1
	}
}

# row X COMMAND...: X, then all that the command prints, on one line.
row()
{
	local figures

	figures=$("${@:2}")
	echo "$1 ${figures//$'\n'/ }"
}

table_bytes()
{
	ftroute info net --json | jq -r '.table_bytes | "\(.mean | round) \(.max)"'
}

connectivity_labels()
{
	network "$@" -k 3 --direct none
	label-figures net cycle
	label-figures net sketch
}

distance_labels()
{
	for k in 1 2 3; do
		network "$1" -k $k --direct none
		label-figures net distance
	done
}

tables()
{
	for k in 1 2 3; do
		network "$1" -k $k --direct none
		table_bytes
	done
}

# The default table, the directory, and the topology as compressed text.
defaults()
{
	network "$1"
	table_bytes
	ftroute info net --json | jq .directory_bytes
	gzip -9 <edges | wc -c
}

table_and_header()
{
	network $NODES --direct none "$@"
	table_bytes
	ftroute info net --json | jq .header_bytes
}

# For each number of faults: the mean, worst and bound of the first packet, then of a settled one.
stretch()
{
	ftroute verify net --cases 18000 --json "$@" |
		jq -r '.dead_links.by_faults[] | select(.first) |
			[.faults, (.first, .settled | .mean, .worst, .bound)] | join(" ")'
}

# The first packet's mean stretch, over which of the f + 1 paths has its last link left.
lower_bound()
{
	local length=16

	ftroute generate lower-bound "$1" $length -o edges
	compile -f "$1"
	jq -cn --argjson f "$1" --arg last $((length - 1)) 'range($f + 1) as $alive |
		{from: "s", to: "t", fail: [range($f + 1) | select(. != $alive) | ["p\(.)-\($last)", "t"]]}' |
		ftroute trace net --batch |
		jq -s --argjson hops $length 'if all(.delivered) then map(.path | length - 1) |
			add / length / $hops * 100 | round / 100 else error("a packet was lost") end'
}

# sweep NAME 'X...' COMMAND...: a row for each X, which is the command's last argument.
sweep()
{
	echo "  MEASURE $1"
	for x in $2; do
		row "$x" "${@:3}" "$x"
	done >"$1.dat"
}

sweep connectivity-n "${SIZES[*]}" connectivity_labels
sweep connectivity-f '1 2 4 8 16 32 64' connectivity_labels $NODES -f
sweep distance-n "${SIZES[*]:0:8}" distance_labels
sweep tables-n "${SIZES[*]:0:8}" tables
sweep tables-k '1 2 3 4 5 6' table_and_header -k
sweep tables-f '1 2 3 4 6 8 12 16' table_and_header -f
sweep defaults-n "${SIZES[*]} 16384" defaults
sweep lower-bound '1 2 3 4 6 8 12 16 24 32' lower_bound

echo "  MEASURE stretch"
network $NODES -k 2 -f 8
label-figures net estimates >estimates.dat
stretch >stretch.dat
stretch --known >stretch-known.dat

gnuplot -e "plots = '${plots//\'/\'\'}'" "$here/theorems.gp"
