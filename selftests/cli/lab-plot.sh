#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# `lab plot`, which needs no lab.

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/../lib/tap.sh"

SERIES=$DATA/fuzz/scenario/series

texts()
{
	xmllint --xpath '//*[local-name() = "text"]/text()' "$1"
}

test_runs_are_named_after_their_routers_or_else_their_files()
{
	sed 's/^ftroute/ospf/; s/,10,10,/,10,7,/' "$SERIES" >ospf.csv
	ftroute lab plot "$SERIES" ospf.csv -o two.svg
	assert_contains "$(texts two.svg)" $'ftroute: 10 lost\nospf: 7 lost'
	assert_contains "$(texts two.svg)" 'TCP goodput'
	assert_eq "$(texts two.svg | grep -c '0.01 s: link c "New York" cut')" 1 "the shared event"
	cp ospf.csv again.csv
	ftroute lab plot ospf.csv again.csv -o same.svg
	assert_contains "$(texts same.svg)" 'again.csv: 7 lost'
}

test_a_name_stays_text()
{
	sed 's|New York|<script>\&,</script>|' "$SERIES" >odd.csv
	ftroute lab plot odd.csv -o odd.svg
	assert_contains "$(texts odd.svg)" '&lt;script&gt;&amp;,'
}

test_another_file_is_refused_with_its_line()
{
	tr , ';' <"$SERIES" >bad.csv
	assert_refused 2 "bad.csv:1: expected the header" ftroute lab plot bad.csv -o out.svg
	sed '3s/9.100/fast/' "$SERIES" >bad.csv
	assert_refused 2 "bad.csv:3: 'fast' is not a number" ftroute lab plot bad.csv -o out.svg
	{ cat "$SERIES" && tail -n +2 "$SERIES"; } >bad.csv
	assert_refused 2 "bad.csv:6: the rows must be in" ftroute lab plot bad.csv -o out.svg
	assert_refused 2 missing.csv ftroute lab plot missing.csv -o out.svg
	assert_status 2 ftroute lab plot "$SERIES"{,,,,,,,,} -o out.svg
	assert_status 1 test -e out.svg
}

run_tests
