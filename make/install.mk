# SPDX-License-Identifier: GPL-2.0-only
#
# `make install`, `make uninstall` and `make deb`. See docs/installing.md.

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
DATADIR ?= $(PREFIX)/share
UNITDIR ?= $(PREFIX)/lib/systemd/system
NETWORKDDIR ?= $(PREFIX)/lib/systemd/network
NMDIR ?= $(PREFIX)/lib/NetworkManager/conf.d
WIRESHARKDIR ?= $(PREFIX)/lib/wireshark/plugins

MANUAL_PATH := $(DATADIR)/man/man8/ftroute.8
COMPLETION_PATH := $(DATADIR)/bash-completion/completions/ftroute
DOC_PATH := $(DATADIR)/doc/ftroute
SOURCE_PATH := $(PREFIX)/src/ftroute-$(VERSION)
MODULE_SOURCES := Kbuild $(shell find kmod netlink -name '*.[ch]')

# $(call target,PATH): under DESTDIR, and quoted for the shell.
target = '$(subst ','\'',$(DESTDIR)$(1))'

.PHONY: install uninstall manual deb

manual: $(BUILD)/ftroute.8

$(BUILD)/ftroute.8: $(BUILD)/ftroute $(wildcard packaging/manual/*)
	packaging/manual/generate.sh $< >$@

install: $(BUILD)/ftroute $(BUILD)/ftroute.8
	install -D $(BUILD)/ftroute $(call target,$(BINDIR)/ftroute)
	install -Dm644 $(BUILD)/ftroute.8 $(call target,$(MANUAL_PATH))
	install -Dm644 packaging/completion.sh $(call target,$(COMPLETION_PATH))
	sed 's|^\(Exec[A-Za-z]*=\)ftroute|\1$(BINDIR)/ftroute|' \
		packaging/systemd/ftroute.service | \
		install -Dm644 /dev/stdin $(call target,$(UNITDIR)/ftroute.service)
	install -Dm644 -t $(call target,$(NETWORKDDIR)) packaging/systemd/05-ftroute.network
	install -Dm644 -t $(call target,$(NMDIR)) packaging/networkmanager/05-ftroute.conf
	install -Dm644 -t $(call target,$(WIRESHARKDIR)) packaging/wireshark/ftroute.lua
	install -Dm644 -t $(call target,$(DOC_PATH)/examples) packaging/systemd/ftroute.conf \
		$(wildcard examples/*.*)
	@for file in $(wildcard README.md docs/*.* docs/*/*.* docs/*/*/*.* netlink/*.yaml); do \
		install -Dm644 $$file $(call target,$(DOC_PATH))/$$file || exit; \
	done
	@for file in $(MODULE_SOURCES); do \
		install -Dm644 $$file $(call target,$(SOURCE_PATH))/$$file || exit; \
	done
	sed 's/@VERSION@/$(VERSION)/' packaging/dkms.conf | \
		install -m644 /dev/stdin $(call target,$(SOURCE_PATH)/dkms.conf)

uninstall:
	$(RM) $(call target,$(BINDIR)/ftroute) $(call target,$(MANUAL_PATH)) \
		$(call target,$(COMPLETION_PATH)) $(call target,$(UNITDIR)/ftroute.service) \
		$(call target,$(NETWORKDDIR)/05-ftroute.network) \
		$(call target,$(NMDIR)/05-ftroute.conf) $(call target,$(WIRESHARKDIR)/ftroute.lua)
	$(RM) -r $(call target,$(DOC_PATH)) $(call target,$(SOURCE_PATH))

deb:
	@make/packages.sh build deb
	@packaging/deb.sh $(VERSION) $(BUILD)
