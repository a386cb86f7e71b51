# SPDX-License-Identifier: GPL-2.0-only
#
# The compiler's benchmark. EDGES=FILE names a network to use in place of a generated one.

.PHONY: bench bench-compile

bench: bench-compile

bench-compile: $(BUILD)/ftroute
	@make/packages.sh igraph
	@PATH="$(abspath $(BUILD)):$$PATH" selftests/bench/compile.sh $(if $(EDGES),"$(EDGES)")
