# SPDX-License-Identifier: GPL-2.0-only
#
# Failover beside FRR and babeld.

.PHONY: bench bench-failover

bench: bench-failover

bench-failover:
	@BUILD=$(BUILD) selftests/bench/failover/run.sh
