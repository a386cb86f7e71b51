# SPDX-License-Identifier: GPL-2.0-only
#
# Builds the programs of the tests: selftests/KIND/NAME.c becomes $(BUILD)/KIND/NAME.

programs_of = $(patsubst selftests/%.c,$(BUILD)/%,$(wildcard selftests/$(1)/*.c))

TEST_TOOLS := $(call programs_of,tools)
UNIT_TESTS := $(call programs_of,unit)
FUZZERS := $(call programs_of,fuzz)
TEST_PROGRAMS := $(TEST_TOOLS) $(UNIT_TESTS) $(FUZZERS)
SUPPORT_OBJECTS := $(patsubst %.c,$(BUILD)/%.o,$(wildcard selftests/support/*.c))
TEST_OBJECTS := $(TEST_PROGRAMS:$(BUILD)/%=$(BUILD)/selftests/%.o) $(SUPPORT_OBJECTS)
TEST_CPPFLAGS := -Iselftests -isystem $(BUILD)/kselftest
HARNESS := $(BUILD)/kselftest/kselftest_harness.h

.PHONY: harness tools unit-tests fuzzers

harness: $(HARNESS)
tools: $(TEST_TOOLS)
unit-tests: $(UNIT_TESTS)
fuzzers: $(FUZZERS)

$(TEST_PROGRAMS): $(BUILD)/%: $(BUILD)/selftests/%.o $(BUILD)/libsupport.a $(BUILD)/libftroute.a
	@mkdir -p $(@D)
	@$(CC) $(TOOL_CFLAGS) $(LDFLAGS) $(if $(filter $@,$(FUZZERS)),-fsanitize=fuzzer) \
		-o $@ $^ $(TOOL_LIBS)

$(BUILD)/libsupport.a: $(SUPPORT_OBJECTS)
	@mkdir -p $(@D)
	@$(RM) $@
	@$(AR) qcs $@ $^

$(TEST_OBJECTS): TOOL_CPPFLAGS += $(TEST_CPPFLAGS)
$(TEST_OBJECTS): | libraries $(HARNESS)

# The copy of the kernel's harness has a longer timeout, since on a busy machine even a short test
# can take 30 seconds. Its fixture functions become static, because they have no prototypes.
$(HARNESS): make/tests.mk | libraries
	@mkdir -p $(@D)
	@from="$$(bash -c '. make/lib/source.sh && kernel_tools')/tools/testing/selftests" && \
		cp "$$from/kselftest.h" $(@D) && \
		sed -e 's/\(define TEST_TIMEOUT_DEFAULT\) .*/\1 300/' \
			-e 's/^\tvoid fixture_name##_/static &/' "$$from/$(@F)" >$@

-include $(TEST_OBJECTS:.o=.d)
