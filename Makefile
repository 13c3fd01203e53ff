# `make` builds glyphd, glyphctl and glyphd-mqtt in build/. docs/architecture.md lists the test targets.
VERSION := 1.2.0
BUILD ?= build
PKG_CONFIG ?= pkg-config
CFLAGS ?= -O2 -g
JOBS ?= $(shell nproc)

PREFIX ?= /usr/local
SYSCONFDIR ?= /etc
BINDIR ?= $(PREFIX)/bin
DATADIR ?= $(PREFIX)/share
UNITDIR ?= $(PREFIX)/lib/systemd/system
# An empty one would make a path that starts at the root of the file system.
$(foreach folder,BUILD PREFIX SYSCONFDIR BINDIR DATADIR UNITDIR,\
	$(if $(strip $($(folder))),,$(error $(folder) is empty; give it a folder, or leave it out)))

ask = $(shell $(PKG_CONFIG) $(1) 2>/dev/null)
CLIENT_LIBRARIES := libutf8proc
LIBRARIES := libevent_core inih libevdev $(CLIENT_LIBRARIES)
GPIOD_CFLAGS ?= $(call ask,--cflags libgpiod)
GPIOD_LIBS ?= $(call ask,--libs libgpiod)
GPIOD_MAJOR ?= $(firstword $(subst ., ,$(call ask,--modversion libgpiod)))
# The daemon can do without these two. `make HAS_FREETYPE=0` leaves out one that is installed.
HAS_FREETYPE := $(if $(call ask,--modversion freetype2),1,0)
HAS_FRIBIDI := $(if $(call ask,--modversion fribidi),1,0)
FONT_LIBRARIES := $(if $(filter 1,$(HAS_FREETYPE)),freetype2) $(if $(filter 1,$(HAS_FRIBIDI)),fribidi)
# With -isystem, our warnings and linters skip their headers.
FONT_CPPFLAGS := -DHAS_FREETYPE=$(HAS_FREETYPE) -DHAS_FRIBIDI=$(HAS_FRIBIDI) \
	$(patsubst -I%,-isystem %,$(call ask,--cflags $(FONT_LIBRARIES)))

WARNINGS := -Wall -Wextra -Wconversion -Wshadow -Wformat=2 -Wstrict-prototypes -Wmissing-prototypes
ALL_CPPFLAGS := -D_GNU_SOURCE -DGLYPHD_VERSION='"$(VERSION)"' -DGPIOD_MAJOR=$(GPIOD_MAJOR) \
	-DGLYPHD_SYSCONFDIR='"$(SYSCONFDIR)"' -I. -Idaemon -I$(BUILD)/generated $(GPIOD_CFLAGS) \
	$(foreach library,$(LIBRARIES),$(call ask,--cflags $(library))) $(CPPFLAGS)
ALL_CFLAGS := -std=c11 -pthread $(WARNINGS) $(CFLAGS)
LINK = $(CC) $(ALL_CFLAGS) -Wl,--as-needed $(LDFLAGS)
CLIENT_LIBS := $(call ask,--libs $(CLIENT_LIBRARIES)) $(LDLIBS)
LIBS := $(call ask,--libs $(LIBRARIES) $(FONT_LIBRARIES)) $(GPIOD_LIBS) -lm $(LDLIBS)

objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))
COMMON_OBJECTS := $(call objects,$(wildcard common/*.c))
CORE_OBJECTS := $(call objects,$(wildcard daemon/*/*.c daemon/*/*/*.c))
DAEMON_OBJECTS := $(call objects,$(wildcard daemon/*.c))
MQTT_OBJECTS := $(call objects,$(wildcard client/mqtt/*.c))
CLIENT_OBJECTS := $(filter-out $(MQTT_OBJECTS),$(call objects,$(wildcard client/*.c client/*/*.c)))
HAS_MQTT := $(call ask,--modversion libmosquitto)
PROGRAM_NAMES := glyphd glyphctl $(if $(HAS_MQTT),glyphd-mqtt)
# The daemon without its main(), for the tests too.
CORE := $(BUILD)/libglyphd.a

.PHONY: all clean install uninstall deb install-deb install-mqtt-deb always
.DELETE_ON_ERROR:
.SECONDARY:

all: $(PROGRAM_NAMES:%=$(BUILD)/%) $(BUILD)/glyphd.conf.5

# This page is made from the manual, so that the keys are listed in only one place.
$(BUILD)/glyphd.conf.5: docs/man/from-markdown.awk docs/configuration.md Makefile
	@mkdir -p $(@D)
	awk -v version=$(VERSION) -f $< docs/configuration.md >$@

$(BUILD)/glyphd: $(DAEMON_OBJECTS) $(CORE)
	$(LINK) -o $@ $^ $(LIBS)

# `make build/glyphctl` needs none of the daemon's libraries.
$(BUILD)/glyphctl: $(CLIENT_OBJECTS) $(COMMON_OBJECTS)
	$(LINK) -o $@ $^ $(CLIENT_LIBS)

$(CORE): $(CORE_OBJECTS) $(COMMON_OBJECTS)
	$(RM) $@
	$(AR) qcs $@ $^

# Name what is missing, before the compiler buries it in errors.
$(BUILD)/.ready-client: needed := $(CLIENT_LIBRARIES)
$(BUILD)/.ready-daemon: needed := $(LIBRARIES) $(FONT_LIBRARIES) $(if $(GPIOD_MAJOR),,libgpiod)
$(BUILD)/.ready-mqtt: needed := libmosquitto
$(BUILD)/.ready-client $(BUILD)/.ready-daemon $(BUILD)/.ready-mqtt:
	@missing=; \
	for tool in $(firstword $(CC)) $(PKG_CONFIG); do \
		command -v $$tool >/dev/null || missing="$$missing $$tool"; done; \
	for library in $(needed); do \
		$(PKG_CONFIG) --exists $$library 2>/dev/null || missing="$$missing $$library"; done; \
	[ -z "$$missing" ] || { echo "Cannot build. Missing:$$missing"; \
		echo "On Debian, '.ci/install-packages build$(if $(findstring mqtt,$(@F)), mqtt)' installs them."; exit 1; } >&2
	@mkdir -p $(@D) && touch $@

# This file changes only when one of the two libraries comes or goes, which rebuilds the daemon.
$(BUILD)/.font-libraries: always | $(BUILD)/.ready-daemon
	@[ $(HAS_FREETYPE) = 1 ] || echo "Without FreeType (libfreetype-dev), glyphd has only its built-in font."
	@[ $(HAS_FRIBIDI) = 1 ] || echo "Without FriBidi (libfribidi-dev), glyphd draws all text from left to right."
	@echo $(FONT_LIBRARIES) | cmp -s - $@ || echo $(FONT_LIBRARIES) >$@

# The tests in C include the daemon's headers, so they count as a part of it here.
$(BUILD)/obj/daemon/%.o $(BUILD)/obj/tests/%.o: ALL_CPPFLAGS += $(FONT_CPPFLAGS)
$(CORE_OBJECTS) $(DAEMON_OBJECTS) $(call objects,$(wildcard tests/*/*.c)): $(BUILD)/.font-libraries
$(CLIENT_OBJECTS) $(COMMON_OBJECTS): | $(BUILD)/.ready-client

# Objects depend on the Makefile, because it holds the version.
$(BUILD)/obj/%.o: %.c Makefile
	@mkdir -p $(@D)
	$(CC) $(ALL_CPPFLAGS) $(ALL_CFLAGS) -MMD -MP -c -o $@ $<

clean:
	$(RM) -r $(BUILD)

# The files of glyphd-mqtt go with that program.
existing = $(filter-out $(if $(HAS_MQTT),,%/glyphd-mqtt.1 %/glyphd-mqtt.service),$(wildcard $(1)))
UNITS := $(call existing,systemd/*.service systemd/*.socket)
# SOURCE:DESTINATION
into = $(foreach file,$(2),$(file):$(1)/$(notdir $(file)))
PROGRAMS := $(call into,$(BINDIR),$(PROGRAM_NAMES:%=$(BUILD)/%))
DATA := $(foreach n,1 8,$(call into,$(DATADIR)/man/man$(n),$(call existing,docs/man/*.$(n)))) \
	$(call into,$(DATADIR)/man/man5,$(BUILD)/glyphd.conf.5) \
	$(call into,$(UNITDIR),$(UNITS)) \
	$(call into,$(DATADIR)/doc/glyphd,$(wildcard *.md) LICENSE) \
	$(call into,$(DATADIR)/doc/glyphd/docs,$(wildcard docs/*.*)) \
	$(call into,$(DATADIR)/doc/glyphd/conf,$(wildcard conf/*.conf)) \
	client/glyphctl.bash:$(DATADIR)/bash-completion/completions/glyphctl \
	systemd/glyphd.sysusers:$(PREFIX)/lib/sysusers.d/glyphd.conf \
	systemd/glyphd.rules:$(PREFIX)/lib/udev/rules.d/60-glyphd.rules
# An install into a private prefix has no business in the machine's /etc.
OWNS_CONFIGURATION := $(or $(DESTDIR),$(filter /usr /usr/local,$(PREFIX)),$(filter-out /etc,$(SYSCONFDIR)))
CONFIGURATION := $(DESTDIR)$(SYSCONFDIR)/glyphd.conf
copy = for pair in $(2); do install -D -m $(1) "$${pair%%:*}" "$(DESTDIR)$${pair\#*:}" || exit; done

install: all
	@echo "Installing into $(DESTDIR)$(PREFIX)"
	@$(call copy,755,$(PROGRAMS))
	@$(call copy,644,$(DATA))
	@cd "$(DESTDIR)$(UNITDIR)" && sed -i -e 's|=/usr/bin/|=$(BINDIR)/|' \
		-e 's|--pages -/etc/|--pages -$(SYSCONFDIR)/|' $(notdir $(UNITS))
ifneq ($(OWNS_CONFIGURATION),)
	@[ -d "$(DESTDIR)$(SYSCONFDIR)/glyphd" ] || install -d -m 755 "$(DESTDIR)$(SYSCONFDIR)/glyphd"
	@[ -e "$(CONFIGURATION)" ] || [ -L "$(CONFIGURATION)" ] || \
		install -D -m 644 conf/glyphd.conf "$(CONFIGURATION)"
endif

uninstall:
	@echo "Removing from $(DESTDIR)$(PREFIX)"
	@for pair in $(PROGRAMS) $(DATA); do $(RM) "$(DESTDIR)$${pair#*:}"; done
	@for folder in /docs /conf ""; do \
		rmdir "$(DESTDIR)$(DATADIR)/doc/glyphd$$folder" 2>/dev/null || true; done
ifneq ($(OWNS_CONFIGURATION),)
	@[ -L "$(CONFIGURATION)" ] || ! cmp -s conf/glyphd.conf "$(CONFIGURATION)" || \
		$(RM) "$(CONFIGURATION)"
	@rmdir "$(DESTDIR)$(SYSCONFDIR)/glyphd" 2>/dev/null || true
endif

# In a copy, because dpkg-buildpackage writes into the source tree and the folder above it.
deb:
	@.ci/install-packages build mqtt deb
	$(RM) -r $(BUILD)/deb $(BUILD)/glyphd*.deb
	mkdir -p $(BUILD)/deb/glyphd
	cp -R Makefile LICENSE $(wildcard *.md) client common conf daemon debian docs systemd $(BUILD)/deb/glyphd
	cd $(BUILD)/deb/glyphd && env -u MAKEFLAGS -u MAKELEVEL -u BUILD dpkg-buildpackage -b -uc
	cp $(BUILD)/deb/glyphd_*.deb $(BUILD)/deb/glyphd-mqtt_*.deb $(BUILD)

# The fonts are installed by name, because apt may be set to skip what a package only recommends.
install-deb: packages := glyphd
install-mqtt-deb: packages := glyphd glyphd-mqtt
install-deb install-mqtt-deb: deb
	@.ci/install-packages fonts
	$(if $(filter 0,$(shell id -u)),,sudo) apt-get install --yes --reinstall \
		$(packages:%=$(abspath $(BUILD))/%_*.deb)

# A folder with generated sources, tools or targets of its own describes them in a rules.mk.
include $(wildcard daemon/*/rules.mk client/rules.mk tests/*/rules.mk)
-include $(wildcard $(BUILD)/obj/*/*.d $(BUILD)/obj/*/*/*.d $(BUILD)/obj/*/*/*/*.d)
