#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Usage: compile.sh [EDGES]
#
# Compiling a network of the size of the Internet's AS graph (or EDGES, lines of 'u v weight'),
# beside igraph's breadth-first search from every node of it, and beside compiling a power-law graph
# of 265,000 nodes. Fails if a target is missed.

set -euo pipefail

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# measure EDGES: prints seconds and peak kilobytes.
measure()
{
	rm -f "$scratch/net"
	command time -f '%e %M' -o "$scratch/time" ftroute compile "$1" -o "$scratch/net" 2>/dev/null
	cat "$scratch/time"
}

all_pairs_seconds()
{
	/usr/bin/python3 - "$1" <<'END'
import sys
import time

import igraph

graph = igraph.Graph.Read_Ncol(sys.argv[1], weights=False, directed=False)
start = time.monotonic()
graph.average_path_length(directed=False)
print(f"{time.monotonic() - start:.2f}")
END
}

edges=${1:-$scratch/small.txt}
[[ $# -gt 0 ]] || ftroute generate power-law 26475 >"$edges"
ftroute generate power-law 265000 >"$scratch/large.txt"

read -r small small_kb < <(for _ in 1 2 3; do measure "$edges"; done | sort -n | sed -n 2p)
search=$(all_pairs_seconds "$edges")
read -r large large_kb < <(measure "$scratch/large.txt")

awk -v small="$small" -v small_kb="$small_kb" -v search="$search" -v large="$large" \
	-v large_kb="$large_kb" '
	function row(what, value, unit, target, met) {
		printf "%-44s %9.1f %-5s %s%s\n", what, value, unit, target, met ? "" : "  MISSED"
		missed += !met
	}
	BEGIN {
		printf "compile %s s; igraph %s s; compile of 265,000 nodes %s s\n", small, search, large
		row("all-pairs search / compile", search / small, "", "at least 10", search >= 10 * small)
		row("memory", small_kb / 1000, "MB", "at most 1000", small_kb <= 1e6)
		row("265,000 nodes: time / the smaller compile", large / small, "", "at most 30",
		    large <= 30 * small)
		row("265,000 nodes: memory", large_kb / 1000, "MB", "at most 8000", large_kb <= 8e6)
		exit missed > 0
	}'
