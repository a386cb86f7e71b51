# SPDX-License-Identifier: GPL-2.0-only
#
# `make lint` is `make lint-code`, the linters, and `make lint-types`, the type checks.
# A file that has passed leaves a stamp and is not checked again until it changes.

LINT := $(BUILD)/lint
LINT_KERNELS := 6.1 6.12 newest

# FILES=PATH... limits the checks to these files and directories.
CODE = $(sort $(patsubst ./%,%,$(shell find $(or $(FILES),.) \
	\( -name build -o -name .git -o -path ./$(BUILD) \) -prune -o -type f -print)))
CODE := $(if $(filter lint%,$(MAKECMDGOALS)),$(CODE))

# $(call stamps,PATTERNS,CHECK)
stamps = $(patsubst %,$(LINT)/%.$(2),$(filter $(1),$(CODE)))

TOOL := userspace/%.c kmod/core/%.c
USERSPACE := $(TOOL) $(foreach kind,unit support tools fuzz,selftests/$(kind)/%.c)
MODULE := $(filter-out kmod/core/%,$(filter kmod/%.c,$(CODE)))
LINT_CPPFLAGS = $(TOOL_CPPFLAGS) $(TEST_CPPFLAGS)
KERNEL_TOOLS = $(shell bash -c '. make/lib/source.sh && kernel_tools')

# The SPDX checker needs the kernel's tree, and a macro that is a list or a loop cannot stand in
# parentheses.
CHECKPATCH_IGNORED := SPDX_LICENSE_TAG COMPLEX_MACRO PREFER_DEFINED_ATTRIBUTE_MACRO
# Userspace has no kernel helpers to prefer, and its strings are texts and data, not log messages.
CHECKPATCH_IGNORED_IN_USERSPACE := STRCPY STRNCPY SSCANF_TO_KSTRTO NAKED_SSCANF AVOID_EXTERNS \
	SPLIT_STRING STRING_FRAGMENTS QUOTED_WHITESPACE_BEFORE_NEWLINE REPEATED_WORD \
	EMBEDDED_FUNCTION_NAME
# Headers for older kernels test the version, and their stubs use no arguments.
CHECKPATCH_IGNORED_IN_COMPAT := LINUX_VERSION_CODE CONSTANT_COMPARISON MACRO_ARG_UNUSED

MODULE_LINTS := $(LINT_KERNELS:%=$(LINT)/module-%)
LINT_OBJECTS := $(call stamps,$(USERSPACE),o)

.PHONY: lint lint-code lint-types lint-jobs lint-code-jobs lint-types-jobs lint-layers

lint lint-code lint-types:
	@make/packages.sh build lint
	@$(MAKE) -s -k -O $(if $(filter -j%,$(MAKEFLAGS)),,-j$$(nproc)) $@-jobs
	@echo "$@: no findings"

lint-jobs: lint-code-jobs lint-types-jobs

lint-code-jobs: $(call stamps,%.c %.h,checkpatch) $(call stamps,%.sh .ci/run,shellcheck) \
	$(call stamps,%.lua,luacheck) $(call stamps,$(USERSPACE) $(MODULE),tidy) lint-layers

lint-types-jobs: $(call stamps,$(TOOL),sparse) $(call stamps,%.py,mypy) \
	$(call stamps,netlink/%.yaml,spec) $(if $(filter kmod/%,$(CODE)),$(MODULE_LINTS))

# The object's dependency file makes the checks below run again when a header changes.
$(LINT_OBJECTS): $(LINT)/%.o: % | harness
	mkdir -p $(@D)
	$(CC) $(LINT_CPPFLAGS) $(TOOL_CFLAGS) -g0 -Werror -MMD -MP -c -o $@ $<

# The C library's byte swaps are not annotated; the module's build checks the core's byte order.
# Sparse does not know C's escapes for Unicode. Both libnl and the C library define IFNAMSIZ.
$(LINT)/%.sparse: % $(LINT)/%.o
	! { sparse -Wno-bitwise -Wno-non-pointer-null -Wno-transparent-union -std=gnu11 \
		-D__STDC_NO_VLA__ $(LINT_CPPFLAGS) $< || echo "$<: sparse failed"; } 2>&1 | \
		grep -vF -e "unknown escape sequence: '\u'" -e 'note: in included file' \
			-e 'token IFNAMSIZ redefined' -e 'this was the original definition'
	touch $@

# The steps that the analyzer may take in one function. Its default of 225,000 is five times slower.
ANALYZER_STEPS ?= 50000

TIDY_FLAGS = -std=gnu11 $(LINT_CPPFLAGS)
$(call stamps,$(USERSPACE),tidy): %.tidy: %.o
$(call stamps,$(MODULE),tidy): TIDY_FLAGS = $$(cat $(LINT)/module.flags)
$(call stamps,$(MODULE),tidy): $(LINT)/module.flags $(shell find kmod netlink -name '*.h')

$(LINT)/module.flags: Kbuild make/lint-module.sh
	mkdir -p $(@D)/kmod
	BUILD='$(BUILD)' make/lint-module.sh --flags >$@

$(LINT)/%.tidy: % .clang-tidy
	clang-tidy --quiet $< -- -fno-caret-diagnostics $(TIDY_FLAGS) \
		-Xclang -analyzer-config -Xclang max-nodes=$(ANALYZER_STEPS) >$@.log || \
		{ grep -A2 ' error: ' $@.log; echo "The reasoning is in $@.log"; false; }
	touch $@

$(LINT)/%.checkpatch: %
	head -n 1 $< | grep -q 'SPDX-License-Identifier: ' || { echo "$<:1: no SPDX line"; false; }
	$(KERNEL_TOOLS)/scripts/checkpatch.pl --no-tree --terse --no-summary --show-types \
		$(addprefix --ignore=,$(CHECKPATCH_IGNORED) \
			$(if $(filter kmod/compat/%,$<),$(CHECKPATCH_IGNORED_IN_COMPAT)) \
			$(if $(filter kmod/%,$<),,$(CHECKPATCH_IGNORED_IN_USERSPACE))) -f $<
	mkdir -p $(@D) && touch $@

$(LINT)/%.shellcheck: % $(wildcard selftests/lib/*.sh selftests/vm/*.sh make/lib/*.sh)
	shellcheck -x -f gcc $<
	mkdir -p $(@D) && touch $@

$(LINT)/%.luacheck: % .luacheckrc
	luacheck -qqq --formatter plain $<
	mkdir -p $(@D) && touch $@

$(LINT)/%.mypy: %
	/usr/bin/mypy --strict --ignore-missing-imports --no-error-summary --cache-dir $@.cache $<
	touch $@

# The generator validates the spec against the kernel's schema.
$(LINT)/%.spec: %
	netlink/uapi.sh >/dev/null
	mkdir -p $(@D) && touch $@

$(MODULE_LINTS): $(LINT)/module-%: make/lint-module.sh $(MODULE_SOURCES)
	BUILD='$(BUILD)' make/lint-module.sh $*
	mkdir -p $(@D) && touch $@

lint-layers:
	make/check-layers.sh

-include $(LINT_OBJECTS:.o=.d)
