#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Prefixes with several owners in compile, info, diff, trace and verify.

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/../lib/tap.sh"

# A ring of eight. Nodes 2 and 6 are equally far from 0.
compile_ring()
{
	ftroute generate ring 8 >ring.txt
	printf '%s\n' '2 10.0.0.0/8' '6 10.0.0.0/8' '4 10.4.0.0/16' '4 ::/0 preference 200 dev up' \
		'1 ::/0' >addresses.txt
	assert_status 0 ftroute compile ring.txt --addresses addresses.txt -o ring.net "$@"
}

# ends QUESTION...: for each, where the first packet and a later one end, and the shortest way.
ends()
{
	printf '{"from": "0", %s}\n' "$@" | ftroute trace ring.net --batch |
		jq -r '.reason // "\(.path[-1]) \(.settled_path[-1]) \(.shortest)"'
}

test_compile_info_and_diff_list_the_owners()
{
	compile_ring
	assert_contains "$stderr" "10.0.0.0/8 is shared by 2, 6"
	assert_contains "$stderr" "::/0 is shared by 4 (dev up); then 1"
	assert_lacks "$stderr" 10.4.0.0
	assert_eq "$(ftroute info --json ring.net | jq -c '.owners | map(select(.node == "4"))')" \
		'[{"prefix":"::/0","node":"4","preference":200,"interface":"up"}]'
	sed -i 's/200/300/; s|1 ::/0|1 ::/1|' addresses.txt
	assert_status 0 ftroute compile ring.txt --addresses addresses.txt -o new.net
	assert_contains "$stderr" "only '4' has ::/0, so its preference and dev have no effect"
	assert_contains "$(ftroute diff ring.net new.net || true)" "4 (preference 200, dev up)"
	assert_refused 2 "--net-version 1 cannot hold one with several owners" \
		ftroute compile ring.txt --addresses addresses.txt --net-version 1 -o old.net
}

test_trace_follows_an_address()
{
	compile_ring
	assert_eq "$(ends '"address": "10.4.0.1"' '"address": "2001:db8::1"' \
		'"address": "2001:db8::1", "withdrawn": ["4"]' \
		'"address": "10.0.0.1", "fail_nodes": ["2"]' \
		'"address": "10.0.0.1", "fail_nodes": ["6"]' \
		'"address": "10.0.0.1", "fail_nodes": ["2"], "withdrawn": ["6"]' \
		'"address": "192.0.2.1"')" \
		"$(printf '%s\n' '4 4 4' '4 4 4' '1 1 1' '6 6 2' '2 2 2' disconnected 'no owner')"
	assert_eq "$(seq -f '{"from": "0", "address": "10.0.0.1", "flow": %g}' 20 |
		ftroute trace ring.net --batch | jq -r '.path[-1]' | sort -u | xargs)" "2 6"
	assert_status 0 ftroute trace ring.net 0 2001:db8::1 --withdrawn 4
	assert_contains "$stdout" "declined: 4 has withdrawn the prefix"
	assert_contains "$stdout" "2. To 1, by the direct tree of 1"
	assert_eq "$(ftroute trace ring.net 1 2001:db8::1 --json | jq -c .path)" '["1"]'
	assert_status 1 ftroute trace ring.net 0 192.0.2.1
	assert_refused 2 "not an IPv4 or IPv6 address" ftroute trace ring.net 0 10.0.0.256
	assert_refused 2 "'3' cannot withdraw" ftroute trace ring.net 0 10.0.0.1 --withdrawn 3
	assert_refused 2 "not both" ftroute trace ring.net --batch \
		<<<'{"from": "0", "to": "1", "address": "10.0.0.1"}'
}

test_verify_tries_owners()
{
	local direct

	for direct in exact landmarks none; do
		compile_ring --direct $direct
		assert_status 0 ftroute verify ring.net --nodes --cases 8000 --json
		assert_eq "$(jq '[.owners_dead_links.by_faults[], .owners_dead_nodes] |
			all(.delivered > 0) and any(.split > 0)' <<<"$stdout")" true "with --direct $direct"
	done
}

run_tests
