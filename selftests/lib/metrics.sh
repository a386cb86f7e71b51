#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Usage, in the guest: metrics.sh DIRECTORY
#
# Writes the metrics of a machine with no node, and of a node with awkward names, parallel links, a
# dead port and a drained one.

output=$(realpath "$1")

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/tap.sh"
# shellcheck source=selftests/lib/lab.sh
source "$TOP/selftests/lib/lab.sh"

test_writes_metrics()
{
	local own='São "P"' other='back\slash} 1'

	ftroute stats --prometheus >"$output/empty.prom"
	printf '%s\n' source,target '"São ""P""",back\slash} 1'{,} '"São ""P""",c' >odd.csv
	lab_up odd.csv
	at "$own" ping -q -c 3 -i 0.01 "${LAB_ADDRESS6[$other]}"
	ftroute lab link "$own" c down
	at "$own" ftroute drain "$(lab_interfaces "$own" "$other" | tail -n 1)"
	assert_status 1 at "$own" ping -q -c 1 "${LAB_ADDRESS4[c]}"
	mkdir collector
	echo stale >collector/node.prom
	at "$own" ftroute stats --prometheus -o collector/node.prom
	assert_eq "$(ls -A collector)" node.prom
	cp collector/node.prom "$output"
	assert_refused 2 missing/node.prom at "$own" ftroute stats --prometheus -o missing/node.prom
	assert_refused 2 'either' at "$own" ftroute stats --prometheus --json
}

run_tests
