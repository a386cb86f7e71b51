# SPDX-License-Identifier: GPL-2.0-only
#
# Builds the tool. Every other job has a file of its own in make/.

VERSION := 0.2.0
BUILD ?= build

CFLAGS ?= -O2 -g
WARNINGS := -Wall -Wextra -Wno-unused-parameter -Wshadow -Wmissing-prototypes -Wformat=2 -Wvla
LIBRARIES := jansson libnl-genl-3.0 libnl-route-3.0 expat yaml-0.1 libcgraph zlib libxxhash \
	libutf8proc libsodium

# SANITIZE=address,undefined instruments everything; give it a BUILD of its own.
ifdef SANITIZE
INSTRUMENT := -fsanitize=$(SANITIZE) -fno-sanitize-recover=all -fno-omit-frame-pointer
endif

# Expanded late, so that the libraries may be installed by an earlier recipe.
LIBRARY_FLAGS = $(patsubst -I%,-isystem %,$(shell pkg-config --cflags $(LIBRARIES) 2>/dev/null))
TOOL_CPPFLAGS = -D_GNU_SOURCE -DFTROUTE_VERSION='"$(VERSION)"' -Iuserspace -Ikmod -Inetlink \
	$(LIBRARY_FLAGS) $(CPPFLAGS)
TOOL_CFLAGS = -std=gnu11 -pthread -fno-strict-aliasing $(WARNINGS) $(INSTRUMENT) $(CFLAGS)
TOOL_LIBS = $(shell pkg-config --libs $(LIBRARIES)) -lcsv -lm -lresolv

COMMAND_SOURCES := userspace/main.c $(sort $(wildcard userspace/cmd/*.c))
LIBRARY_SOURCES := $(filter-out $(COMMAND_SOURCES),\
	$(sort $(shell find kmod/core userspace -name '*.c')))
COMMAND_OBJECTS := $(COMMAND_SOURCES:%.c=$(BUILD)/%.o)
LIBRARY_OBJECTS := $(LIBRARY_SOURCES:%.c=$(BUILD)/%.o)

.PHONY: all clean
.DELETE_ON_ERROR:

all: $(BUILD)/ftroute

# Linking with the archive would hide a function that two files define.
$(BUILD)/ftroute: $(COMMAND_OBJECTS) $(LIBRARY_OBJECTS)
	$(CC) $(TOOL_CFLAGS) $(LDFLAGS) -o $@ $^ $(TOOL_LIBS)

$(BUILD)/libftroute.a: $(LIBRARY_OBJECTS)
	@$(RM) $@
	@$(AR) qcs $@ $^

$(BUILD)/%.o: %.c
	@mkdir -p $(@D)
	@echo "  CC      $<"
	@$(CC) $(TOOL_CPPFLAGS) $(TOOL_CFLAGS) -MMD -MP -c -o $@ $<

clean:
	$(RM) -r $(BUILD) ftroute.ko

-include $(COMMAND_OBJECTS:.o=.d) $(LIBRARY_OBJECTS:.o=.d)
include $(sort $(wildcard make/*.mk))
