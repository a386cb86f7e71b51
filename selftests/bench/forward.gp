# SPDX-License-Identifier: GPL-2.0-only
#
# Draws the cost of a transit hop from the file `data` into the file `plot`.

set terminal svg size 640,250 font "sans-serif,13" background "white"
set output plot
set title "Instructions for one transit hop (fewer is better)"
set border 1
set xtics nomirror
set ytics scale 0
set xrange [0:*]
set yrange [4.6:0.4]
set offsets 0, 300, 0, 0
set style fill solid noborder
unset key

array names = ["hop", "hop-detour", "hop-mpls", "hop-ipv6"]
set ytics ("ftroute" 1, "ftroute on a detour" 2, "MPLS swap" 3, "IPv6 forwarding" 4)
only(i) = strcol(1) eq names[i] ? column(2) : NaN

plot for [i = 1:4] data using (only(i) / 2):(i):(only(i) / 2):(0.32) with boxxyerror \
		linecolor rgb (i <= 2 ? "#2a6fb0" : "#a0a6ad"), \
	for [i = 1:4] data using (only(i)):(i):2 with labels left offset 0.5, 0
