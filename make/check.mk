# SPDX-License-Identifier: GPL-2.0-only
#
# Runs tests: all of them, or the files and directories in TESTS. See docs/testing.md.

FUZZ_SECONDS ?= 600

.PHONY: check check-quick check-kernels check-debug check-deb check-lab fuzz bench-machines

check:
	@selftests/run.sh $(TESTS)

check-quick:
	@selftests/run.sh --no-sanitizers $(or $(TESTS),selftests/unit selftests/cli)

check-kernels:
	@selftests/run.sh --kernel 6.1 --kernel 6.12 --kernel newest $(or $(TESTS),selftests/guest)

check-debug:
	@selftests/run.sh --kernel debug $(or $(TESTS),selftests/guest $(wildcard selftests/debug))

fuzz:
	@selftests/run.sh --fuzz-seconds $(FUZZ_SECONDS) $(or $(TESTS),selftests/fuzz)

check-deb:
	@selftests/run.sh selftests/slow/deb.sh

check-lab:
	@FTROUTE_LONG=1 selftests/run.sh selftests/guest/lab-churn.sh

# How many packets are lost depends on the real clock, so the bounds hold only on an idle host.
bench-machines:
	@FTROUTE_LOSS_BOUNDS=1 selftests/run.sh selftests/multi/network.sh
