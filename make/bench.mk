# SPDX-License-Identifier: GPL-2.0-only
#
# The benchmarks, and the figures and pictures of the docs. `make bench` runs all that measure speed.

BENCH_KERNEL ?= 6.12
DECODES ?= 10000000
BENCHMARKS := $(addprefix bench-,read compile decode forward spread failover)
WITH_TOOLS = PATH="$(abspath $(BUILD)):$(abspath $(BUILD))/tools:$$PATH"

.PHONY: bench $(BENCHMARKS) bench-sketches theorems pictures

# They run one at a time, and the others still run after one has failed.
bench:
	@$(MAKE) --no-print-directory -k -j1 $(BENCHMARKS)

bench-read: $(BUILD)/ftroute $(BUILD)/tools/read-topology
	@$(WITH_TOOLS) selftests/bench/read.sh

# EDGES=FILE names a network to use in place of a generated one.
bench-compile: $(BUILD)/ftroute
	@make/packages.sh igraph
	@$(WITH_TOOLS) selftests/bench/compile.sh $(if $(EDGES),"$(EDGES)")

bench-decode: $(BUILD)/tools/decode-trials
	@$< time

# LARGE=FILE names the topology whose largest table is loaded, and PLOTS=DIRECTORY takes the plot.
bench-forward: all tools
	@make/packages.sh plots check
	@$(WITH_TOOLS) selftests/bench/forward.sh \
		$(BENCH_KERNEL) $(BUILD)/bench '$(or $(PLOTS),$(BUILD)/bench)' '$(LARGE)'

bench-spread: all tools
	@make/packages.sh check
	@$(WITH_TOOLS) selftests/vm.sh --kernel $(BENCH_KERNEL) --icount \
		bash selftests/bench/spread-guest.sh

# ONLY="ftroute flood" reruns only those parts.
bench-failover:
	@BUILD=$(BUILD) selftests/bench/failover/run.sh $(ONLY)

bench-sketches: $(BUILD)/tools/decode-trials
	@$< count $(DECODES)

theorems: $(BUILD)/ftroute $(BUILD)/tools/label-figures
	@make/packages.sh plots
	@$(WITH_TOOLS) selftests/bench/theorems.sh $(BUILD)/theorems docs/img/theorems

pictures: $(BUILD)/ftroute
	$< compile examples/backbone.gml -o $(BUILD)/backbone.net
	$< draw $(BUILD)/backbone.net Madrid Warsaw --fail Milan Vienna --fail Paris Frankfurt \
		-o docs/img/detour.svg
	$< generate fat-tree 4 | $< compile - -o $(BUILD)/fat-tree.net
	$< draw $(BUILD)/fat-tree.net edge0-0 edge3-1 --all-paths --fail core0 agg3-0 \
		-o docs/img/spread.svg
	$< compile examples/backbone.gml -k 2 -o $(BUILD)/backbone.net
	$< draw $(BUILD)/backbone.net --scale 1 -o docs/img/cover.svg
