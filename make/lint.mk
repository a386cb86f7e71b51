# SPDX-License-Identifier: GPL-2.0-only
#
# `make lint` is `make lint-code`, the linters, and `make lint-types`, the type checks.
# A file that has passed leaves a stamp and is not looked at again until it changes.

LINT := $(BUILD)/lint
LINT_KERNELS := 6.1 6.12

find_code = $(sort $(patsubst ./%,%,$(shell \
	find . \( -name build -o -name .git -o -path ./$(BUILD) \) -prune -o -name '$(1)' -print)))
C_FILES := $(call find_code,*.[ch])
SHELL_FILES := $(call find_code,*.sh) .ci/run
PYTHON_FILES := $(call find_code,*.py)
LUA_FILES := $(call find_code,*.lua)
SPEC_FILES := $(wildcard netlink/*.yaml)

# What kbuild compiles, here or for a benchmark, is checked by lint-module.sh.
USERSPACE_SOURCES := $(filter userspace/%.c kmod/core/%.c packaging/%.c,$(C_FILES)) \
	$(wildcard $(patsubst %,selftests/%/*.c,unit support tools fuzz))
LINT_CPPFLAGS = $(TOOL_CPPFLAGS) $(TEST_CPPFLAGS)
KERNEL_TOOLS = $(shell bash -c '. selftests/vm/source.sh && kernel_tools')

# The SPDX checker needs the kernel's tree. Userspace has no kernel helpers to prefer, and its
# strings are help texts and tables, not log messages.
CHECKPATCH_IGNORED := SPDX_LICENSE_TAG,PREFER_DEFINED_ATTRIBUTE_MACRO
CHECKPATCH_IGNORED_IN_USERSPACE := STRCPY,STRNCPY,SSCANF_TO_KSTRTO,NAKED_SSCANF,AVOID_EXTERNS
CHECKPATCH_IGNORED_IN_USERSPACE := $(CHECKPATCH_IGNORED_IN_USERSPACE),SPLIT_STRING,EMBEDDED_FUNCTION_NAME

LINT_JOBS.lint-code := $(C_FILES:%=$(LINT)/%.checkpatch) $(USERSPACE_SOURCES:%=$(LINT)/%.tidy) \
	$(SHELL_FILES:%=$(LINT)/%.shellcheck) $(LUA_FILES:%=$(LINT)/%.luacheck) lint-module-tidy
LINT_JOBS.lint-types := $(USERSPACE_SOURCES:%=$(LINT)/%.sparse) $(LINT_KERNELS:%=lint-module-%) \
	$(PYTHON_FILES:%=$(LINT)/%.mypy) $(SPEC_FILES:%=$(LINT)/%.spec)
LINT_JOBS.lint := $(LINT_JOBS.lint-types) $(LINT_JOBS.lint-code)
LINT_OBJECTS := $(USERSPACE_SOURCES:%=$(LINT)/%.o)
MODULE_LINTS := $(addprefix lint-module-,tidy $(LINT_KERNELS))

.PHONY: lint lint-code lint-types $(MODULE_LINTS)

lint lint-code lint-types:
	@make/packages.sh build lint
	@$(MAKE) -s $(HARNESS)
	@$(MAKE) -s -k -O $(if $(filter -j%,$(MAKEFLAGS)),,-j$$(nproc)) $(LINT_JOBS.$@)
	@echo "$@: no findings"

# The object also stands for the headers that its source includes.
$(LINT_OBJECTS): $(LINT)/%.o: %
	mkdir -p $(@D)
	$(CC) $(LINT_CPPFLAGS) $(TOOL_CFLAGS) -g0 -Werror -MMD -MP -c -o $@ $<

# The C library's byte swaps are not annotated; the module's build checks the core's byte order.
# Sparse does not know C's escapes for Unicode, and the harness is not ours to mend.
$(LINT)/%.sparse: % $(LINT)/%.o
	! { sparse -Wno-bitwise -Wno-non-pointer-null -Wno-transparent-union -std=gnu11 \
		-D__STDC_NO_VLA__ $(LINT_CPPFLAGS) $< || echo "$<: sparse failed"; } 2>&1 | \
		grep -vF -e "unknown escape sequence: '\u'" -e 'note: in included file' \
			-e $(dir $(HARNESS)) -e 'this was the original definition'
	touch $@

$(LINT)/%.tidy: % $(LINT)/%.o .clang-tidy
	clang-tidy --quiet $< -- -std=gnu11 -fno-caret-diagnostics $(LINT_CPPFLAGS) >$@.log || \
		{ grep -A2 ' error: ' $@.log; echo "The reasoning is in $@.log"; false; }
	touch $@

$(LINT)/%.checkpatch: %
	head -n 1 $< | grep -q 'SPDX-License-Identifier: ' || { echo "$<:1: no SPDX line"; false; }
	$(KERNEL_TOOLS)/scripts/checkpatch.pl --no-tree --terse --no-summary --show-types \
		--ignore $(CHECKPATCH_IGNORED) \
		$(if $(filter kmod/%,$<),,--ignore $(CHECKPATCH_IGNORED_IN_USERSPACE)) -f $<
	mkdir -p $(@D) && touch $@

$(LINT)/%.shellcheck: % $(wildcard selftests/lib/*.sh selftests/vm/*.sh)
	shellcheck -x -f gcc $<
	mkdir -p $(@D) && touch $@

$(LINT)/%.luacheck: % .luacheckrc
	luacheck -qqq --formatter plain $<
	mkdir -p $(@D) && touch $@

$(LINT)/%.mypy: %
	/usr/bin/mypy --strict --ignore-missing-imports --no-error-summary --cache-dir $@.cache $<
	touch $@

# YNL validates a spec against its schema as it loads it.
$(LINT)/%.spec: %
	/usr/bin/python3 -B $(KERNEL_TOOLS)/tools/net/ynl/ynl-gen-c.py --mode uapi --header \
		--schema $(KERNEL_TOOLS)/Documentation/netlink/genetlink.yaml --spec $< >/dev/null
	mkdir -p $(@D) && touch $@

$(MODULE_LINTS): lint-module-%:
	BUILD='$(BUILD)' make/lint-module.sh $*

-include $(LINT_OBJECTS:.o=.d)
