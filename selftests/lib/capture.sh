#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Usage, in the guest: capture.sh FILE
#
# Captures the link from a to b while a sends to c and the link from b to c fails and returns.
# The way round is through d. selftests/data/v1/lab.pcap was made so.

output=$(realpath "$1")

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/tap.sh"
# shellcheck source=selftests/lib/lab.sh
source "$TOP/selftests/lib/lab.sh"

ping_c()
{
	at a ping -q -c 1 -w "$WAIT_SECONDS" "${LAB_ADDRESS4[c]}"
}

back_on_the_short_way()
{
	ping_c && lab_path_is a c '["a","b","c"]'
}

test_captures_a_cut_and_a_repair()
{
	printf '%s\n' 'a b 1' 'b c 1' 'c d 2' 'd a 2' >square.txt
	lab_up square.txt --direct none --hello-interval 1000 --hello-multiplier 10
	spawn nsenter --net="/run/netns/${LAB_NETNS[a]}" \
		tcpdump -Z root -U --immediate-mode -i "$(lab_interfaces a b)" -w - >"$output" 2>log
	wait_for grep -q listening log
	wait_for back_on_the_short_way
	lab_ip_link b c down
	ping_c
	lab_ip_link b c up
	wait_for back_on_the_short_way
	ping_c
}

run_tests
