#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# NET files and labels of format version 1 still give the right answers.

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/../lib/tap.sh"

V1=$DATA/v1
CASES='[
	{"from": "a", "to": "g", "fail": [], "distance": 2},
	{"from": "a", "to": "h", "fail": ["h a"], "distance": 3.5},
	{"from": "a", "to": "h", "fail": ["h a", "a b"]},
	{"from": "g", "to": "h", "fail": ["h g#1"], "distance": 2.5},
	{"from": "g", "to": "f", "fail": ["h g#1", "f g"], "distance": 4},
	{"from": "g", "to": "f", "fail": ["h g", "f g"]},
	{"from": "h", "to": "c", "fail": ["h c"]},
	{"from": "a", "to": "x", "fail": []},
	{"from": "x", "to": "y", "fail": ["h c"], "distance": 1}
]'
CONNECTED=$(jq -c 'map(has("distance"))' <<<"$CASES")

routes()
{
	jq -c '.[] | {from, to, fail: .fail | map(split(" "))}' <<<"$CASES" |
		ftroute trace "$V1/$1.net" --batch >answers
	assert_eq "$(jq -sc 'map(.delivered)' answers)" "$CONNECTED"
	assert_eq "$(jq -sc '.[1].path' answers)" '["a","b","h"]'
	assert_status 0 ftroute verify "$V1/$1.net" --nodes
	assert_status 0 ftroute verify "$V1/$1.net" --known
}

# decodes SCHEME LABELS
decodes()
{
	jq -c --slurpfile of "$2" \
		'.[] | {from: $of[0][.from], to: $of[0][.to], fail: .fail | map($of[0][.])}' \
		<<<"$CASES" | ftroute decode --batch >answers
	assert_eq "$(jq -sc 'map(.connected)' answers)" "$CONNECTED"
	[[ $1 != distance ]] ||
		assert_eq "$(jq -sc 'map(.distance)' answers)" "$(jq -c 'map(.distance)' <<<"$CASES")"
}

# Labels that are made today from the old NET must mix with the old ones. The cycle and sketch
# schemes build their trees anew, so those must never change.
labels()
{
	local old=$V1/$1-$2.json

	decodes "$2" "$old"
	jq -c 'keys[] | split(" ") | if .[1] then {link: .} else {node: .[0]} end' "$old" |
		ftroute label "$V1/$1.net" --scheme "$2" --batch | jq -r .label >new
	assert_eq "$(<new)" "$(jq -r '.[keys[]]' "$old")" "today's labels"
}

# compiles NET FLAG...: today's compiler can still write that very file, for old modules.
compiles()
{
	ftroute compile "$V1/network.txt" -o again.net --net-version 1 "${@:2}"
	cmp again.net "$V1/$1.net"
}

run_test compiles lists
run_test compiles sketches -k 2 --direct landmarks --labels sketch --spares 1
run_test routes lists
run_test routes sketches
run_test labels lists cycle
run_test labels lists sketch
run_test labels lists distance
run_test labels sketches sketch
run_test labels sketches distance
finish
