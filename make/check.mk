# SPDX-License-Identifier: GPL-2.0-only
#
# Runs tests: all of them, or the files and directories in TESTS. See docs/testing.md.

FUZZ_SECONDS ?= 600

.PHONY: check check-debug check-deb check-lab fuzz

check:
	@selftests/run.sh $(TESTS)

check-debug:
	@selftests/run.sh --kernel debug $(or $(TESTS),selftests/guest $(wildcard selftests/debug))

fuzz:
	@selftests/run.sh --fuzz-seconds $(FUZZ_SECONDS) $(or $(TESTS),selftests/fuzz)

check-deb:
	@selftests/run.sh selftests/slow/deb.sh

check-lab:
	@FTROUTE_LONG=1 selftests/run.sh selftests/guest/lab-churn.sh
