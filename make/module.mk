# SPDX-License-Identifier: GPL-2.0-only
#
# `make module` builds ftroute.ko against KDIR, by default for the running kernel.

.PHONY: module

module:
	@BUILD='$(BUILD)' make/module.sh '$(KDIR)'
