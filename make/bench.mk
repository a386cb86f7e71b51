# SPDX-License-Identifier: GPL-2.0-only
#
# `make bench` runs every benchmark; other files add theirs to it.

BENCH_KERNEL ?= 6.12

.PHONY: bench bench-forward

bench: bench-forward

# LARGE=FILE names the topology whose largest table is loaded, and PLOTS=DIRECTORY takes the plot.
bench-forward: all tools
	@make/packages.sh plots check
	@PATH="$(abspath $(BUILD)):$(abspath $(BUILD))/tools:$$PATH" selftests/bench/forward.sh \
		$(BENCH_KERNEL) $(BUILD)/bench '$(or $(PLOTS),$(BUILD)/bench)' '$(LARGE)'
