# SPDX-License-Identifier: GPL-2.0-only
#
# The demonstration, and the lab's long tests. See docs/lab.md.

.PHONY: demo check-lab

# Through the environment, so that the file may have any name.
demo: export TOPOLOGY ?= examples/backbone.gml
demo:
	@test -r "$$TOPOLOGY" || { echo "Cannot read the topology $$TOPOLOGY." >&2; exit 2; }
	@selftests/vm.sh bash selftests/demo.sh "$$TOPOLOGY"

check-lab:
	@FTROUTE_LONG=1 selftests/run.sh selftests/guest/lab-churn.sh
