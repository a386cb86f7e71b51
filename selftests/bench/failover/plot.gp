# SPDX-License-Identifier: GPL-2.0-only
#
# failover.tsv as failover.svg: a bar for each router in each failure.

set terminal svg size 720,400 font "sans-serif,13" background "white"
set output "failover.svg"
set datafile separator tab
set title "Packets lost at 1,000 a second (median)" font ",15"
set border 1
set xtics nomirror
set ytics nomirror scale 0
set grid xtics linecolor "#dddddd"
unset key
set xrange [0:*]
set yrange [*:*] reverse
set offsets 0, graph 0.08, 0.7, 0.7
set style fill solid noborder

caption(name) = name eq "one_cut" ? "one cut" : name eq "two_cuts" ? "two cuts" : \
	name eq "ospf_default" ? "OSPFv3, default" : name eq "ospf_tuned" ? "OSPFv3, tuned, BFD" : name
row(failure) = $0 + (failure eq "one_cut" ? 0 : failure eq "two_cuts" ? 0.7 : 1.4)
colour(router) = router eq "ftroute" ? 0x1f6fb4 : 0x9aa3ab

plot "failover.tsv" skip 1 using ($3 / 2):(row(strcol(1))):($3 / 2):(0.38):(colour(strcol(2))): \
	ytic(caption(strcol(1)) . ": " . caption(strcol(2))) with boxxyerror linecolor rgb variable, \
     "" skip 1 using 3:(row(strcol(1))):3 with labels left offset 0.5,0
