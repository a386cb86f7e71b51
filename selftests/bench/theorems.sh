#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Usage: theorems.sh DATA PLOTS
#
# Measures what docs/theorems.md shows, into tables in DATA, and draws them into PLOTS. It needs
# ftroute and label-figures on PATH. Nothing here is timed, so every run gives the same figures.
set -euo pipefail
shopt -s inherit_errexit

# A network's size is given as the root of its number of nodes.
SIDES='4 6 8 11 16 23 32 45 64 91'
SMALL_SIDES='4 6 8 11 16 23' # for k = 1, whose tables are large
SIDE=32 # where something else varies

here=$(dirname "$(realpath "$0")")
mkdir -p "$1" "$2"
plots=$(realpath "$2")
cd "$1"
trap 'rm -f net edges' EXIT

# network FAMILY SIDE [FLAG]...: compiles a torus, regular or power-law graph of mean degree 4.
network()
{
	local size

	case $1 in
	torus) size=("$2" "$2") ;;
	regular) size=($(($2 * $2)) 4) ;;
	power-law) size=($(($2 * $2)) 2) ;;
	esac
	ftroute generate "$1" "${size[@]}" --max-weight 10 --seed 1 -o edges
	compile "${@:3}"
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

# summary KEY...: the number of nodes, then these figures of info.
summary()
{
	ftroute info net --json |
		jq '.nodes, (.[$ARGS.positional[]] | if type == "object" then .mean, .max else . end | round)' \
			--args "$@"
}

# These four take the arguments of network().
connectivity_labels()
{
	network "$@" -k 3 --direct none
	summary
	label-figures net cycle
	label-figures net sketch
}

paper_alone()
{
	network "$@" --direct none
	summary table_bytes header_bytes node_label_bytes
}

with_distance_labels()
{
	paper_alone "$@"
	label-figures net distance
}

# The last figure is the topology as compressed text.
defaults()
{
	network "$@"
	summary table_bytes directory_bytes
	gzip -9 <edges | wc -c
}

# For each number of faults: the mean, worst and bound of the first packet, then of a settled one.
stretch()
{
	ftroute verify net --cases 9000 --json "$@" |
		jq -r '.dead_links.by_faults[] | select(.first) |
			[.faults, (.first, .settled | .mean, .worst, .bound)] | join(" ")'
}

# The first packet's mean stretch, over which of the f + 1 paths has its last link left.
lower_bound()
{
	local length=16

	ftroute generate lower-bound "$1" $length -o edges
	compile -f "$1" --repair none
	jq -cn --argjson f "$1" --arg last $((length - 1)) 'range($f + 1) as $alive |
		{from: "s", to: "t", fail: [range($f + 1) | select(. != $alive) | ["p\(.)-\($last)", "t"]]}' |
		ftroute trace net --batch |
		jq -s --argjson hops $length 'if all(.delivered) then map(.path | length - 1) |
			add / length / $hops * 100 | round / 100 else error("a packet was lost") end'
}

# sweep NAME 'X...' COMMAND...: for each X a line of X and all that the command prints, when X takes
# the place of @ in it.
sweep()
{
	local command=("${@:3}") figures x

	echo "  MEASURE $1"
	for x in $2; do
		figures=$("${command[@]/#@/$x}")
		echo "$x ${figures//$'\n'/ }"
	done >"$1.dat"
}

sweep connectivity-n "$SIDES" connectivity_labels regular @
sweep connectivity-f '1 2 4 8 16 32 64' connectivity_labels regular $SIDE -f @
for family in regular torus; do
	sweep $family-k1 "$SMALL_SIDES" with_distance_labels $family @ -k 1
	sweep $family-k2 "$SIDES" with_distance_labels $family @ -k 2
	sweep $family-k3 "$SIDES" with_distance_labels $family @ -k 3
done
sweep tables-k '1 2 3 4 5 6' paper_alone torus 23 -k @
sweep tables-f '1 2 4 8 16 32 64' paper_alone power-law $SIDE -k 2 -f @
sweep defaults "$SIDES 128" defaults regular @
sweep lower-bound '1 2 4 8 12 16 24 32' lower_bound @

echo "  MEASURE stretch"
network torus $SIDE -k 2 -f 8 --repair none
label-figures net estimates >estimates.dat
stretch >stretch.dat
stretch --known >stretch-known.dat

gnuplot -e "plots = '${plots//\'/\'\'}'" "$here/theorems.gp"
