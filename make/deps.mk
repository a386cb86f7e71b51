# SPDX-License-Identifier: GPL-2.0-only
#
# Nothing is compiled before the compiler and the libraries are there. On Debian they are installed.
# Elsewhere the build stops and lists what is missing, in the form that dnf and zypper accept.

.PHONY: libraries

# The headers of libraries that are not in LIBRARIES.
OTHER_HEADERS := csv.h unicode/ucsdet.h

LIST_MISSING = for program in $(firstword $(CC)) pkg-config; do \
		command -v $$program >/dev/null || echo $$program; \
	done; \
	for library in $(LIBRARIES); do \
		pkg-config --exists $$library 2>/dev/null || echo "'pkgconfig($$library)'"; \
	done; \
	for header in $(OTHER_HEADERS); do \
		$(CC) $(CPPFLAGS) -E -include $$header -x c /dev/null >/dev/null 2>&1 || \
			echo /usr/include/$$header; \
	done

libraries:
	@[ -z "$$($(LIST_MISSING))" ] || make/packages.sh build
	@missing=$$($(LIST_MISSING)); [ -z "$$missing" ] || \
		{ echo "The build needs these, with their headers:" $$missing >&2; exit 3; }

$(COMMAND_OBJECTS) $(LIBRARY_OBJECTS): | libraries
