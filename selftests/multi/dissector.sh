#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The Wireshark dissector reads what today's module sends. Tshark is too slow for the guest.

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/../lib/tap.sh"
# shellcheck source=selftests/lib/dissect.sh
source "$TOP/selftests/lib/dissect.sh"

test_reads_a_capture_from_the_lab()
{
	"$TOP/selftests/vm.sh" --share out bash "$TOP/selftests/lib/capture.sh" out/lab.pcap
	assert_shows_the_cut out/lab.pcap
	assert_eq "$(dissect out/lab.pcap 'ftroute.kind == 7' poll | head -n 1)" \
		"$(dissect out/lab.pcap 'ftroute.poll > 0 && ftroute.kind != 7' poll | head -n 1)" \
		'the first poll that is answered'
	assert_contains "$(dissect out/lab.pcap 'ftroute.kind >= 7' _ws.col.Info)" answer
}

run_tests
