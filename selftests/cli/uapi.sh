#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The netlink spec is valid, and the uapi header is what it describes.

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/../lib/tap.sh"

# Versions of the generator differ in comments and layout.
declarations()
{
	gcc -fpreprocessed -dD -E -P -x c - | tr -s ' \t\n' '\n'
}

test_header_agrees_with_the_spec()
{
	"$TOP/netlink/uapi.sh" | declarations >expected
	assert_contains "$(<expected)" FTROUTE_CMD_LOAD
	declarations <"$TOP/netlink/ftroute.h" | diff expected -
}

run_tests
