# SPDX-License-Identifier: GPL-2.0-only
#
# The demonstration. See docs/lab.md.

.PHONY: demo

# Through the environment, so that the file may have any name.
demo: export TOPOLOGY ?= examples/backbone.gml
demo:
	@test -r "$$TOPOLOGY" || { echo "Cannot read the topology $$TOPOLOGY." >&2; exit 2; }
	@selftests/vm.sh bash selftests/demo.sh "$$TOPOLOGY"
