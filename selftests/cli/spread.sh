#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Flows and equal paths in compile, info, trace and draw.

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/../lib/tap.sh"

FABRIC=$SCRATCH/fabric.txt
NET=$SCRATCH/fabric.net
printf '%s\n' l{1,2,3}\ s{1,2,3,4} >"$FABRIC"
ftroute compile "$FABRIC" -o "$NET" || exit

# spines ARGUMENT...: those that flows from l1 to l2 settle on.
spines()
{
	ftroute trace "$@" l1 l2 --all-paths --json | jq -r '[.paths[].path[1]] | sort | join(" ")'
}

test_all_paths_lists_each_with_a_flow_that_takes_it()
{
	local flow spine

	assert_eq "$(spines "$NET")" "s1 s2 s3 s4"
	assert_eq "$(spines "$NET" --fail s2 l2 --fail l1 s3)" "s1 s4"
	ftroute trace "$NET" l1 l2 --all-paths --flows 400 --json >all.json
	assert_eq "$(jq -c '[.flows, .undelivered, ([.paths[].flows] | add, min > 75)]' all.json)" \
		"[400,0,400,true]"
	while read -r flow spine; do
		assert_contains "$(ftroute trace "$NET" l1 l2 --flow "$flow")" "l1 -> $spine -> l2"
		assert_contains "$(ftroute trace "$NET" l1 l2 --flow "$flow" --fail l1 "$spine")" \
			"dead: the link from l1 to $spine"$'\n     rehashed: l1 -> s'
		assert_eq "$(jq -nc "{from: \"l1\", to: \"l2\", flow: $flow}" |
			ftroute trace "$NET" --batch | jq -r '.path[1]')" "$spine"
	done < <(jq -r '.paths[] | "\(.flow) \(.path[1])"' all.json)
	assert_status 1 ftroute trace "$NET" l1 l2 --all-paths --fail-node l2
	assert_contains "$stdout" "Not delivered: 1024 flows."
}

test_spreading_can_be_turned_off_and_version_1_has_none()
{
	local flags

	assert_eq "$(ftroute info "$NET" --json | jq -r .multipath)" equal
	for flags in "--multipath none" "--repair none" "--net-version 1"; do
		# shellcheck disable=SC2086 # they are words
		ftroute compile "$FABRIC" -o one.net $flags
		assert_eq "$(spines one.net) $(ftroute info one.net --json | jq -r .multipath)" \
			"s1 none"
	done
	assert_refused 2 "cannot spread" \
		ftroute compile "$FABRIC" -o n --net-version 1 --multipath equal
	assert_refused 2 "--direct none" \
		ftroute compile "$FABRIC" -o n --direct none --multipath equal
}

# If ties were broken alike, 5 cores would be used, and one would carry two thirds of the traffic.
test_landmark_trees_break_ties_differently()
{
	ftroute generate fat-tree 16 | ftroute compile - -o tree.net --direct landmarks
	ftroute info tree.net --json |
		jq -c '[.names[] | select(startswith("edge"))] | [.[:8], .] | combinations |
		       {from: .[0], to: .[1]}' | ftroute trace tree.net --batch >answers
	assert_eq "$(jq -sc '[.[].path[] | select(startswith("core"))] | group_by(.) | map(length) |
			     [length > 10, max < add / 3]' answers)" "[true,true]"
}

test_draw_shows_the_share_of_each_link()
{
	ftroute draw "$NET" l1 l2 --all-paths --fail s1 l2 -o all.svg
	xmllint --noout all.svg
	assert_eq "$(grep -cE 'class="settled".*<title>3[0-9]\.[0-9]%' all.svg)" 6
}

test_bad_flows_are_refused()
{
	local flow

	for flow in 0 1048576 -1 1.5 '"7"'; do
		assert_refused 2 --flow ftroute trace "$NET" l1 l2 --flow "$flow"
		assert_refused 2 '"flow" must be' ftroute trace "$NET" --batch \
			<<<"{\"from\": \"l1\", \"to\": \"l2\", \"flow\": $flow}"
	done
	ftroute trace "$NET" l1 l2 --flow 1048575
	assert_refused 2 "not both" ftroute trace "$NET" l1 l2 --flow 1 --all-paths
	assert_refused 2 "goes with --all-paths" ftroute trace "$NET" l1 l2 --flows 5
	assert_refused 2 --flows ftroute trace "$NET" l1 l2 --all-paths --flows 65537
	assert_refused 2 "standard input" ftroute trace "$NET" --batch --all-paths
	assert_refused 2 "two nodes" ftroute draw "$NET" --all-paths -o x.svg
}

run_tests
