#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# These tests run the label, decode and query commands. unit/labels.c compares the answers of the
# labels with a search of the graph.

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/../lib/tap.sh"

SCHEMES=(cycle sketch distance)
NET=$SCRATCH/campus.net
ftroute compile "$TOP/examples/campus.txt" -o "$NET" >/dev/null || exit

# label_of NET SCHEME U [V] prints the label of node U, or of the link between U and V.
label_of()
{
	jq -cn 'if $ARGS.positional[1] then {link: $ARGS.positional} else {node: $ARGS.positional[0]} end' \
		--args "${@:3}" | ftroute label "$1" --scheme "$2" --batch | jq -r .label
}

# question FROM TO [FAULT]... prints a line for `decode --batch`. Every argument is a label.
question()
{
	jq -cn '$ARGS.positional | {from: .[0], to: .[1], fail: .[2:]}' --args "$@"
}

decode()
{
	question "$@" | ftroute decode --batch
}

decodes_without_the_network()
{
	local from to near far

	cp "$NET" own.net
	from=$(label_of own.net "$1" core1)
	to=$(label_of own.net "$1" library)
	near=$(label_of own.net "$1" core1 library)
	far=$(label_of own.net "$1" library core2)
	rm own.net
	{
		question "$from" "$to" "$near"
		question "$from" "$to" "$near" "$far"
		question "$from" "$to" "$near" "$near" "$near"
		question "$to" "$to" "$near" "$far"
	} | ftroute decode --batch >answers
	assert_eq "$(jq -sc 'map(.connected)' answers)" '[true,false,true,true]'
	assert_eq "$(jq -sc 'map(.distance)' answers)" "$2"
}

one_label_stands_for_parallel_links()
{
	local query=(ftroute query net a b --scheme "$1")

	printf '%s\n' 'a b 1' 'a b 2' 'a b 3' >edges
	ftroute compile edges -o net -f 3
	assert_status 1 "${query[@]}" --fail a b
	assert_status 0 "${query[@]}" --fail a 'b#1' --fail 'a#3' b --fail b 'a#1'
	assert_status 1 "${query[@]}" --fail a 'b#1' --fail a 'b#2' --fail a 'b#3'
	assert_status 1 "${query[@]}" --fail a 'b#1' --fail a b
}

query_answers()
{
	assert_status 0 ftroute query "$NET" core1 "student union" --fail core1 core2 --json
	assert_eq "$(jq -c '[.connected, .scheme, .distance]' <<<"$stdout")" '[true,"distance",6]'
	assert_status 1 ftroute query "$NET" core1 observatory --fail physics observatory --json
	assert_eq "$(jq -c '[.connected, .distance, .succinct_path]' <<<"$stdout")" '[false,null,null]'
	assert_status 1 ftroute query "$NET" core1 observatory --fail physics observatory
	assert_contains "$stdout" "core1 and observatory are not connected."
}

query_shows_the_succinct_path()
{
	ftroute generate ring 7 >edges
	ftroute compile edges -o net
	assert_status 0 ftroute query net 1 2 --fail 1 2 --scheme sketch --json
	assert_eq "$(jq -c '.succinct_path | map([.by, .from, .to])' <<<"$stdout")" \
		'[["tree","1","4"],["link","4","3"],["tree","3","2"]]'
	assert_status 0 ftroute query net 2 1 --fail 1 2 --scheme sketch
	assert_contains "$stdout" "over the link from 3 to 4"
}

too_many_faults_for_cycle_labels()
{
	local faults=(--fail core1 library --fail core1 physics --fail physics observatory)

	assert_refused 2 "3 faults, but these cycle labels are made for f = 2" \
		ftroute query "$NET" core1 library "${faults[@]}" --scheme cycle
	assert_status 0 ftroute query "$NET" core1 library "${faults[@]}" --scheme sketch
}

decode_refuses_mixtures_and_damage()
{
	local node link

	node=$(label_of "$NET" cycle core1)
	link=$(label_of "$NET" cycle core1 library)
	ftroute compile "$TOP/examples/campus.txt" -o other.net --seed 9
	assert_refused 2 'line 1: "to": the label is of network' \
		decode "$node" "$(label_of other.net cycle library)"
	assert_refused 2 '"fail", label 2: the label is of the sketch scheme, but "from" is of the cycle' \
		decode "$node" "$node" "$link" "$(label_of "$NET" sketch core1 library)"
	assert_refused 2 "\"from\": this is a link's label, not a node's" decode "$link" "$node"
	assert_refused 2 "this is a node's label, not a link's" decode "$node" "$node" "$node"
	assert_refused 2 "its checksum is wrong" decode "$node" "$node" "${link:0:36}"
	assert_refused 2 "this is not a label" decode "$node" ""
	assert_refused 2 "this is not base64" decode "$node" '*'
	assert_refused 2 "format version 2" decode "$node" "$(printf 'FTRL\2' | base64)"
	assert_refused 2 '"to": a label must be given' ftroute decode --batch <<<"{\"from\": \"$node\"}"
	assert_refused 2 'line 2: "fail" must be a list' ftroute decode --batch \
		< <(question "$node" "$node" && question "$node" "$node" | jq -c '.fail = "x"')
	assert_eq "$stdout" '{"connected": true}'
}

label_refuses_bad_questions()
{
	local label=(ftroute label "$NET" --scheme distance --batch)

	assert_refused 2 "did you mean 'library'" "${label[@]}" <<<'{"node": "librery"}'
	assert_refused 2 "observatory" "${label[@]}" <<<'{"link": ["core1", "observatory"]}'
	assert_refused 2 "a list of two names" "${label[@]}" <<<'{"link": ["core1"]}'
	assert_refused 2 "as a JSON string" "${label[@]}" <<<'{"node": 17}'
	assert_refused 2 'either "node" or "link"' "${label[@]}" <<<'{}'
	assert_refused 2 "needs --scheme" ftroute label "$NET" --batch
	assert_refused 2 "must be one of cycle, sketch, distance" ftroute query "$NET" a b --scheme x
}

sketches_agree_with_a_search()
{
	assert_status 0 decode-trials count 8000
	assert_contains "$stdout" " 0 undecided, 0 wrong"
	assert_lacks "$stdout" " 0 disconnected"
}

run_test decodes_without_the_network cycle '[null,null,null,null]'
run_test decodes_without_the_network sketch '[null,null,null,null]'
run_test decodes_without_the_network distance '[3.5,null,3.5,0]'
for scheme in "${SCHEMES[@]}"; do
	run_test one_label_stands_for_parallel_links "$scheme"
done
run_test query_answers
run_test query_shows_the_succinct_path
run_test too_many_faults_for_cycle_labels
run_test decode_refuses_mixtures_and_damage
run_test label_refuses_bad_questions
run_test sketches_agree_with_a_search
finish
