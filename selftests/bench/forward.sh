#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Usage: forward.sh KERNEL DATA PLOTS [TOPOLOGY]
#
# What forwarding costs, in instructions, beside the kernel's own MPLS, IPv6 and SRv6. The figures
# go to DATA/forward.dat and the plot to PLOTS. It fails if a target is missed.
set -euo pipefail

here=$(dirname "$(realpath "$0")")
mkdir -p "$2" "$3"
data=$(realpath "$2")

if [[ -n ${4-} ]]; then
	ftroute compile "$4" -o "$data/large.net"
else
	ftroute generate power-law 26475 | ftroute compile - -o "$data/large.net"
fi >/dev/null
largest-table "$data/large.net" >"$data/large.path"

# Node i of the star is fd00::1:i, and node 0 its hub.
seq 0 10001 | awk '{ printf "%d fd00::1:%x\n", $1, $1 }' >"$data/star.addresses"
ftroute generate star 10002 |
	ftroute compile - -o "$data/star.net" --addresses "$data/star.addresses" \
		--pool6 fd00::/64 >/dev/null

: >"$data/forward.dat"
"$here/../vm.sh" --kernel "$1" --icount --share "$data" bash "$here/forward-guest.sh" "$data" \
	>"$data/forward.log" || {
	cat "$data/forward.log" >&2
	exit 1
}
gnuplot -e "data = '$data/forward.dat'; plot = '$3/forward.svg'" "$here/forward.gp"

awk '
	function row(title, ours, theirs, whose, most) {
		ratio = figure[ours] / figure[theirs]
		met = !most || ratio <= most
		missed += !met
		printf "%-38s %7d %7d %-14s %5.3f  %s\n", title, figure[ours], figure[theirs],
		       whose, ratio, !most ? "" : met ? "met" : "MISSED"
	}
	{ figure[$1] = $2 }
	END {
		printf "%-38s %7s %7s %-14s %5s\n", "Instructions", "ftroute", "beside", "", "ratio"
		row("A transit hop", "hop", "hop-mpls", "MPLS", 0.80)
		row("A transit hop", "hop", "hop-ipv6", "IPv6", 1)
		row("A hop that chooses", "hop-choose", "hop-mpls", "MPLS", 0.85)
		figure["hop-rehash"] = figure["hop-choose"] + figure["rehash-extra"]
		row("A hop that rehashes", "hop-rehash", "hop-mpls", "MPLS", 1.5)
		row("A hop of a detour", "hop-detour", "hop-mpls", "MPLS", 0.95)
		figure["hop-repair"] = figure["hop"] + figure["repair-extra"]
		row("A hop that repairs", "hop-repair", "hop-mpls", "MPLS", 1.5)
		figure["hop-rejoin"] = figure["hop"] + figure["rejoin-extra"]
		row("A hop that ends a repair", "hop-rejoin", "hop-mpls", "MPLS", 0)
		row("A hop, largest table", "hop-large", "hop-small", "a small one", 1.05)
		row("A packet between neighbours", "ends", "ends-srv6", "SRv6", 1)
		row("Sending among 10,000 destinations", "many", "few", "among 10", 1.01)
		row("TCP over five links, for 100 kB", "tcp", "tcp-ipv6", "IPv6", 1)
		exit missed > 0
	}' "$data/forward.dat"
