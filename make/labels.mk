# SPDX-License-Identifier: GPL-2.0-only
#
# The decoder's benchmarks, and the figures of docs/theorems.md.

# For base64; it comes with the C library.
TOOL_LIBS += -lresolv

DECODES ?= 10000000

.PHONY: bench bench-decode bench-sketches theorems

bench: bench-decode

bench-decode: $(BUILD)/tools/decode-trials
	@$< time

bench-sketches: $(BUILD)/tools/decode-trials
	@$< count $(DECODES)

theorems: $(BUILD)/ftroute $(BUILD)/tools/label-figures
	@make/packages.sh plots
	@PATH="$(abspath $(BUILD)):$(abspath $(BUILD))/tools:$$PATH" \
		selftests/bench/theorems.sh $(BUILD)/theorems docs/img/theorems
