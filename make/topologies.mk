# SPDX-License-Identifier: GPL-2.0-only
#
# The readers' benchmark.

.PHONY: bench-read

bench-read: $(BUILD)/ftroute $(BUILD)/tools/read-topology
	@PATH="$(abspath $(BUILD)):$(abspath $(BUILD))/tools:$$PATH" selftests/bench/read.sh
