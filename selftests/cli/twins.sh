#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# compile --protect, and what trace, info and diff say of twins.

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/../lib/tap.sh"

compile_square()
{
	printf '%s\n' 'a b 1' 'b c 1' 'c d 2' 'd a 2' 'c e 1' | ftroute compile - -o square.net "$@"
}

# twins TO [KEYS]: the two walks from a, sorted.
twins()
{
	ftroute trace square.net --batch <<<"{\"from\": \"a\", \"to\": \"$1\", \"protect\": true${2-}}" |
		jq -c '.twin_paths | map(join("")) | sort'
}

test_the_copies_share_only_a_bridge()
{
	compile_square --protect all
	assert_eq "$(twins e)" '["abce","adce"]'
	assert_eq "$(twins c ', "fail": [["b", "c"]]')" '["abadc","adc"]'
	assert_status 0 ftroute trace square.net a c --protect
	assert_contains "$stdout" 'Copy 2'
}

test_classes_go_by_name_or_number()
{
	compile_square
	mv square.net plain.net
	compile_square --protect 'EF, af41,cs1,0x3f,010'
	assert_eq "$(ftroute info square.net --json | jq -c .protected_dscp)" '[8,10,34,46,63]'
	assert_contains "$(ftroute diff plain.net square.net)" 8,10,34,46,63
}

test_only_the_named_destinations_are_protected()
{
	compile_square --protect ef --protect-to e --protect-to b
	assert_eq "$(twins b)" '["ab","adcb"]'
	assert_refused 2 "traffic to 'c' is not protected" ftroute trace square.net a c --protect
}

test_bad_flags_are_refused()
{
	local classes

	for classes in 64 af44 -1 '' ','; do
		assert_refused 2 'from 0 to 63' compile_square --protect="$classes"
	done
	assert_refused 2 "no node 'z'" compile_square --protect all --protect-to z
	assert_refused 2 'needs --protect' compile_square --protect-to a
	assert_refused 2 'cannot hold twins' compile_square --protect all --net-version 1
	ftroute generate ring 1025 >ring.txt
	assert_refused 2 --protect-to ftroute compile ring.txt -o square.net --protect all
	[[ ! -e square.net ]]
	ftroute compile ring.txt -o square.net --protect all --protect-to 7
}

run_tests
