# SPDX-License-Identifier: GPL-2.0-only
#
# Nothing is compiled before the compiler and the libraries are there.

.PHONY: libraries

libraries:
	@{ command -v $(firstword $(CC)) && pkg-config --exists $(LIBRARIES); } >/dev/null 2>&1 || \
		make/packages.sh build

$(COMMAND_OBJECTS) $(LIBRARY_OBJECTS): | libraries
