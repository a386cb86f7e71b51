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
against_n = 'set logscale x 2; set xtics autofreq 16,4; set xrange [16:*]; set xlabel "nodes"'
against_f = 'set logscale x 2; set xtics autofreq 1,2; set xrange [1:64]; set xlabel "f"'
against_faults = 'unset logscale x; set xtics 1; set xrange [0:8]; set xlabel "dead links, |F|"'
set logscale y 10
set ylabel "bytes"
set format x "%.0f"

set output plots . "/connectivity.svg"
@two_panels
@against_n
set yrange [10:100000]
set title "A link's label, f = 2"
plot "connectivity-n.dat" using 2:10 title "sketch, largest" lt 2, \
	"" using 2:9 title "sketch, mean" lt 1, "" using 2:6 title "cycle, largest" lt 3
@against_f
set title "A link's label, 1,024 nodes"
plot "connectivity-f.dat" using 1:10 title "sketch, largest" lt 2, \
	"" using 1:9 title "sketch, mean" lt 1, "" using 1:6 title "cycle, largest" lt 3
unset multiplot

set output plots . "/tables-n.svg"
@two_panels
@against_n
set yrange [100:1000000]
do for [family in "regular torus"] {
	set title "Mean table, " . family . ", f = 2"
	plot for [k = 1:3] family . "-k" . k . ".dat" using 2:3 title "k = " . k lt k
}
unset multiplot

set output plots . "/tables-k-f.svg"
@two_panels
unset logscale x
set xtics 1
set xrange [1:6]
set xlabel "k"
set yrange [100:10000000]
set key top right Right noreverse
set title "Torus of 529 nodes, f = 2"
plot "tables-k.dat" using 1:4 title "largest table" lt 2, "" using 1:3 title "mean table" lt 1
@against_f
set yrange [10:10000000]
set key top left Left reverse
set title "Power law, 1,024 nodes, k = 2"
plot "tables-f.dat" using 1:4 title "largest table" lt 2, "" using 1:3 title "mean table" lt 1, \
	"" using 1:5 title "header" lt 3, "" using 1:7 title "largest node label" lt 4
unset multiplot

set output plots . "/distance.svg"
@two_panels
@against_n
set yrange [10:1000000]
set title "Mean distance label of a link, torus"
plot for [k = 1:3] "torus-k" . k . ".dat" using 2:10 title "k = " . k lt k
@against_faults
set yrange [0.8:1000]
set ylabel "estimate over distance"
set title "Estimates, k = 2"
plot "estimates.dat" using 1:(14 * ($1 + 1)) with lines title "bound" lt 4 dt 2, \
	"" using 1:3 title "worst" lt 2, "" using 1:2 title "mean" lt 1
unset multiplot

set output plots . "/stretch.svg"
@two_panels
set yrange [0.8:100000]
set ylabel "stretch"
set title "Faults unknown to the source, k = 2"
plot "stretch.dat" using 1:(64 * ($1 + 1)**2) with lines title "bound" lt 4 dt 2, \
	"" using 1:3 title "first packet, worst" lt 2, "" using 1:2 title "first packet, mean" lt 1, \
	"" using 1:5 title "settled, mean" lt 3
set title "Faults known to the source, k = 2"
plot "stretch-known.dat" using 1:(14 * ($1 + 1)) with lines title "bound" lt 4 dt 2, \
	"" using 1:3 title "worst" lt 2, "" using 1:2 title "mean" lt 1
unset multiplot

set terminal svg size 600,360 font "sans-serif,13" background "white"

set output plots . "/topology.svg"
@against_n
set yrange [100:100000000]
set ylabel "bytes"
set title "What a node holds, with the default flags"
plot "defaults.dat" using 2:5 title "directory of all nodes" lt 3, \
	"" using 2:4 title "largest table" lt 2, "" using 2:3 title "mean table" lt 1, \
	"" using 2:6 title "the whole topology, gzipped" lt 4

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
