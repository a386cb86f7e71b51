#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# A machine that was booted without IPv6 still carries it, and must not call on the stack for it.
#
# vm.sh: --append ipv6.disable=1

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/../lib/tap.sh"
# shellcheck source=selftests/lib/module.sh
source "$TOP/selftests/lib/module.sh"

test_ipv4_is_routed_round_a_cut()
{
	network a-b b-c a-c-5
	reaches a 100.64.0.3
	ip_on b 'link set to-c down'
	reaches a 100.64.0.3
}

# No node here can send IPv6, so this relabels the IPv4 payload behind the 96 bytes of header.
test_ipv6_that_is_too_big_gets_no_answer()
{
	network a-b b-c
	record_ping seed a b 100.64.0.3 -s 1300
	ip_on b 'link set to-c mtu 1400'
	on a mangle seed to-b repeat 2 40=41 46=0 96=0x60
	assert_eq "$(drops b)" drop_too_big=2
}

test_ipv4_is_fragmented_and_reassembled()
{
	network a-b --mtu 1280
	reaches a 100.64.0.2 -s 1252 -W "$WAIT_SECONDS"
	counted b reassembled
}

run_tests
