#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Prometheus's own promtool accepts the metrics of a live node. It is too slow for the guest.

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/../lib/tap.sh"

test_promtool_accepts_the_metrics_and_names_stay_text()
{
	local file line node='node="São \"P\""' other='neighbor="back\\slash} 1"'

	"$TOP/selftests/vm.sh" --share out bash "$TOP/selftests/lib/metrics.sh" out
	for file in out/{empty,node}.prom; do
		assert_status 0 "$CACHE/promtool/usr/bin/promtool" check metrics <"$file"
		assert_eq "$stdout$stderr" "" "what promtool says of $file"
	done
	assert_eq "$(grep -v '^#' out/empty.prom | xargs)" "ftroute_loaded 0 ftroute_problems 1"
	# promtool does not notice a series that comes twice, but node_exporter refuses it.
	assert_eq "$(sed '/^#/d; s/ [^ ]*$//' out/node.prom | sort | uniq -d)" "" "repeated series"
	for line in "problems{$node} 1" "delivered_total{$node} 3" \
		    "drops_total{$node,cause=\"unreachable\"} 1" \
		    "port_up{$node,neighbor=\"c\",link=\"1\"} 0" \
		    "port_drained{$node,$other,link=\"1\"} 0" \
		    "port_drained{$node,$other,link=\"2\"} 1" \
		    "port_dropped_total{$node,$other,link=\"2\"} 0"; do
		grep -Fxq "ftroute_$line" out/node.prom || fail "no '$line' in: $(<out/node.prom)"
	done
}

run_tests
