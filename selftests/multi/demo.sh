#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The first command of the README.

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/../lib/tap.sh"

test_shows_a_path_before_and_after_each_failure()
{
	local paths

	printf '%s\n' 'a b' 'b c' 'c d' 'd a' 'a c' 'b d' >'my network.txt'
	assert_status 0 make -s -C "$TOP" demo TOPOLOGY="$PWD/my network.txt"
	mapfile -t paths < <(grep '^  path: .* > ' <<<"$stdout")
	assert_eq "$(printf '%s\n' "${paths[@]:0:3}" | sort -u | wc -l)" 3 "different paths"
	[[ ${paths[4]} != "${paths[3]}" ]] || fail "the path still has the muted link"
	assert_eq "$(grep -c 'duplicated: 0' <<<"$stdout")" 2 "streams without a duplicate"
}

run_tests
