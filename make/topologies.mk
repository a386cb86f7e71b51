# SPDX-License-Identifier: GPL-2.0-only
#
# The readers' benchmark, and the pictures of the example network in the docs.

.PHONY: bench-read pictures

bench-read: $(BUILD)/ftroute $(BUILD)/tools/read-topology
	@PATH="$(abspath $(BUILD)):$(abspath $(BUILD))/tools:$$PATH" selftests/bench/read.sh

pictures: $(BUILD)/ftroute
	@mkdir -p docs/img
	$< compile examples/backbone.gml -o $(BUILD)/backbone.net
	$< draw $(BUILD)/backbone.net Madrid Warsaw --fail Milan Vienna --fail Paris Frankfurt \
		-o docs/img/detour.svg
	$< compile examples/backbone.gml -k 2 -o $(BUILD)/backbone.net
	$< draw $(BUILD)/backbone.net --scale 1 -o docs/img/cover.svg
