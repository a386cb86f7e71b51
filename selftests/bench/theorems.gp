# SPDX-License-Identifier: GPL-2.0-only
#
# Draws the tables of theorems.sh, in the current directory, into the directory `plots`.

set terminal svg size 900,360 font "sans-serif,13" background "white"
set border 3 lc "#555555"
set tics nomirror
set grid lc "#dddddd" lt 1
set key top left Left reverse samplen 2.5 font ",12"
set style data linespoints
set linetype 1 lc "#0072b2" lw 2 pt 7 ps 0.6
set linetype 2 lc "#d55e00" lw 2 pt 5 ps 0.6
set linetype 3 lc "#009e73" lw 2 pt 9 ps 0.8
set linetype 4 lc "#555555" lw 1.5 pt 13 ps 0.7
set format y "%.10g"

two_panels = 'set multiplot layout 1,2'
log_bytes = 'set logscale y 10; set ylabel "bytes"'
against_n = 'set logscale x 2; set xtics autofreq 16,4; set format x "%.0f"; set xlabel "nodes"'
against_faults = 'unset logscale x; set xtics 1; set xlabel "dead links, |F|"'

set output plots . "/connectivity.svg"
@two_panels
@log_bytes
@against_n
set yrange [10:100000]
set title "Largest label of a link, f = 2"
plot "connectivity-n.dat" using 1:9 title "sketch" lt 2, "" using 1:8 title "sketch, mean" lt 2 dt 2 pt 4, \
	"" using 1:5 title "cycle" lt 1
set title "The same at 1,024 nodes"
set xtics autofreq 1,2
set xlabel "f"
plot "connectivity-f.dat" using 1:9 title "sketch" lt 2, "" using 1:8 title "sketch, mean" lt 2 dt 2 pt 4, \
	"" using 1:5 title "cycle" lt 1
unset multiplot

set output plots . "/distance.svg"
@two_panels
@against_n
set yrange [100:1000000]
set title "Mean distance label of a link"
plot for [k = 1:3] "distance-n.dat" using 1:(column(4 * k)) title "k = " . k lt k
@against_faults
set yrange [0.9:3000]
set ylabel "estimate over distance"
set title "Estimates, k = 2"
plot "estimates.dat" using 1:(14 * ($1 + 1)) with lines title "bound" lt 4 dt 2, \
	"" using 1:3 title "worst" lt 2, "" using 1:2 title "mean" lt 1
unset multiplot

set output plots . "/stretch.svg"
@two_panels
set yrange [0.9:100000]
set ylabel "stretch"
set title "Faults unknown to the source, k = 2"
plot "stretch.dat" using 1:(64 * ($1 + 1)**2) with lines title "bound" lt 4 dt 2, \
	"" using 1:3 title "first packet, worst" lt 2, "" using 1:2 title "first packet, mean" lt 1, \
	"" using 1:5 title "settled, mean" lt 3
set title "Faults known to the source, k = 2"
plot "stretch-known.dat" using 1:(14 * ($1 + 1)) with lines title "bound" lt 4 dt 2, \
	"" using 1:3 title "worst" lt 2, "" using 1:2 title "mean" lt 1
unset multiplot

set output plots . "/tables.svg"
set multiplot layout 1,3
@log_bytes
@against_n
set yrange [100:1000000]
set title "Mean table, f = 2"
plot for [k = 1:3] "tables-n.dat" using 1:(column(2 * k)) title "k = " . k lt k
unset logscale x
set xtics 1
set xlabel "k"
set title "1,024 nodes, f = 2"
plot "tables-k.dat" using 1:3 title "largest table" lt 2, "" using 1:2 title "mean table" lt 1
set logscale x 2
set xtics autofreq 1,2
set xlabel "f"
set title "1,024 nodes, k = 2"
plot "tables-f.dat" using 1:3 title "largest table" lt 2, "" using 1:2 title "mean table" lt 1, \
	"" using 1:4 title "header" lt 3
unset multiplot

set terminal svg size 600,360 font "sans-serif,13" background "white"

set output plots . "/topology.svg"
@against_n
set yrange [100:10000000]
set title "What a node holds, with the default flags"
plot "defaults-n.dat" using 1:4 title "directory of all nodes" lt 3, \
	"" using 1:3 title "largest table" lt 2, "" using 1:2 title "mean table" lt 1, \
	"" using 1:5 title "the whole topology, gzipped" lt 4

set output plots . "/lower-bound.svg"
unset logscale
set xtics autofreq
set xrange [0:*]
set yrange [0:*]
set xlabel "f"
set ylabel "mean stretch of the first packet"
set title "f + 1 disjoint paths of 16 links, all but one dead at the far end"
plot "lower-bound.dat" using 1:(1 + $1 * 15.0 / 16) with lines title "the least that any scheme can have" lt 4 dt 2, \
	"" using 1:2 with points title "ftroute" lt 1 ps 0.9
