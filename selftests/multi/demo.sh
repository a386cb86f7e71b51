#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The first command of the README.

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/../lib/tap.sh"

test_shows_a_path_before_and_after_each_cut()
{
	printf '%s\n' 'a b' 'b c' 'c d' 'd a' 'a c' 'b d' >'my network.txt'
	assert_status 0 make -s -C "$TOP" demo TOPOLOGY="$PWD/my network.txt"
	assert_eq "$(grep '^  path: .* > ' <<<"$stdout" | sort -u | wc -l)" 3 "different paths"
	assert_contains "$stdout" 'duplicated: 0'
}

run_tests
