#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# These tests run `ftroute draw` and check what the SVG contains.

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/../lib/tap.sh"

# draw ARGUMENT... draws the file `net`. It strips the XML namespace to keep XPath queries short.
draw()
{
	ftroute draw net "$@" -o picture.svg
	sed 's/ xmlns="[^"]*"//' picture.svg >plain.xml
}

query()
{
	xmllint --xpath "$1" plain.xml
}

# count CLASS prints how many elements outside the legend have that class.
count()
{
	query "count(//g[@id='network']//*[contains(concat(' ', @class, ' '), ' $1 ')])"
}

# place NODE cx|cy prints one coordinate of the node.
place()
{
	query "round(//circle[title='$1']/@$2)"
}

# This prints the smallest distance between any two nodes.
least_gap()
{
	query '//circle[title]/@cx | //circle[title]/@cy' | tr -dc '0-9.\n-' | paste - - | awk '
		{ x[NR] = $1; y[NR] = $2 }
		END {
			least = 1e9
			for (i = 1; i <= NR; i++)
				for (j = 1; j < i; j++)
					if ((gap = sqrt((x[i] - x[j])^2 + (y[i] - y[j])^2)) < least)
						least = gap
			print int(least)
		}'
}

compile()
{
	ftroute compile "$@" -o net >/dev/null
}

test_a_map()
{
	compile "$TOP/examples/backbone.gml"
	draw --fail-node Lisbon
	assert_eq "$(count node) $(count name) $(count link) $(count dead)" '12 12 17 3'
	assert_le "$(($(place Paris cx) + 200))" "$(place Warsaw cx)" 'west is left'
	assert_le "$(($(place London cy) + 200))" "$(place Madrid cy)" 'north is up'
	ftroute draw net --fail-node Lisbon -o - | cmp - picture.svg
}

test_the_walk_is_that_of_trace()
{
	local question=(Lisbon Warsaw --fail Paris Frankfurt) hops bounces settled

	compile "$TOP/examples/backbone.gml"
	draw "${question[@]}"
	assert_eq "$(count repair) $(count back) $(count turn) $(count settled)" '1 0 0 1'
	ftroute compile "$TOP/examples/backbone.gml" -o net --repair none
	read -r hops bounces settled < <(ftroute trace net "${question[@]}" --json |
		jq -r '"\(.path | length - 1) \(.bounces) \(.settled_path | length - 1)"')
	assert_le 1 "$bounces"
	draw "${question[@]}"
	assert_eq "$(($(count walk) + $(count back)))" "$hops"
	assert_eq "$(count back)" $((2 * bounces)) 'Paris is two hops from Lisbon'
	assert_eq "$(query "string(//g[@id='network']/*[@class='count'])")" "$(seq -s, "$bounces")"
	assert_eq "$(query "string(//g[@id='network']/*[@class='settled']/@d)" | tr -dc Q | wc -c)" \
		"$settled"
	draw "${question[@]}" --show settled
	assert_eq "$(count walk) $(count settled)" '0 1'
	draw "${question[@]}" --show first --known
	assert_eq "$(count back) $(count turn) $(count settled)" '0 0 0'
}

test_a_packet_that_is_not_delivered()
{
	compile "$TOP/examples/campus.txt"
	draw core1 observatory --fail physics observatory
	assert_eq "$(count settled) $(count turn)" '0 1'
	assert_contains "$(<picture.svg)" 'not delivered'
}

test_a_scale_of_the_cover()
{
	ftroute generate ring 12 | compile - -k 1
	draw 0 --scale 1
	assert_eq "$(count member) $(count tree) $(count root)" '5 4 1' 'a ball of radius 2'
	draw --scale 0
	assert_eq "$(count member) $(count reach) $(count root)" '12 24 12' 'a ball for each node'
	compile - <<<$'a b 1\nb c 2'
	draw --scale 0
	assert_eq "$(count heavy) $(count member)" '1 2'
}

test_names_stay_text()
{
	local name='<a href="x">R&D</a> ]]> Łódź'

	compile - <<<"'$name' b"
	draw "$name" b
	assert_eq "$(query 'string(//circle/title)')" "$name"
	assert_eq "$(query 'string(/svg/title)')" "From $name to b"
	assert_eq "$(query 'count(//a)')" 0
}

test_nodes_without_coordinates_join_their_neighbours()
{
	compile - <<<'graph { a [lon=170 lat=0] b [lon=-170 lat=0] c [lon=-170 lat=0]; a -- x -- b -- c }'
	draw
	assert_eq "$(count guessed)" 1
	assert_le "$(($(place a cx) + 200))" "$(place x cx)" 'across the date line'
	assert_le "$(($(place x cx) + 200))" "$(place b cx)"
	assert_le 30 "$(least_gap)"
	draw --ignore-coordinates
	assert_eq "$(count guessed)" 0
}

test_two_hundred_nodes_stay_apart_and_named()
{
	ftroute generate power-law 200 | compile -
	draw
	assert_le 30 "$(least_gap)"
	assert_eq "$(count name)" 200
}

test_the_smallest_and_a_large_network()
{
	compile - <<<'graph { alone }'
	draw alone alone
	assert_eq "$(count node)" 1
	assert_lacks "$(<picture.svg)" nan
	ftroute generate grid 40 40 | compile -
	draw 0 1
	assert_eq "$(count node) $(count name)" '1600 2'
}

test_refusals_leave_no_file()
{
	compile "$TOP/examples/backbone.gml"
	assert_refused 2 '-o FILE.svg' ftroute draw net
	assert_refused 2 'two nodes' ftroute draw net Paris -o out
	assert_refused 2 "did you mean 'Paris'" ftroute draw net Pariss Milan -o out
	assert_refused 2 '--scale must be a whole number from 0 to' ftroute draw net --scale 60 -o out
	[[ ! -e out ]]
	assert_refused 3 'No space' ftroute draw net -o /dev/full
}

run_tests
