# `make` builds build/glyphd and build/glyphctl. The README lists the other targets.
VERSION := 1.0.0
BUILD ?= build
PKG_CONFIG ?= pkg-config
CFLAGS ?= -O2 -g
SYSCONFDIR ?= /etc

LIBRARIES := libevent_core inih libutf8proc
GPIOD_CFLAGS ?= $(shell $(PKG_CONFIG) --silence-errors --cflags libgpiod)
GPIOD_LIBS ?= $(shell $(PKG_CONFIG) --silence-errors --libs libgpiod)
GPIOD_MAJOR ?= $(firstword $(subst ., ,$(shell $(PKG_CONFIG) --silence-errors --modversion libgpiod)))

WARNINGS := -Wall -Wextra -Wconversion -Wshadow -Wformat=2 -Wstrict-prototypes -Wmissing-prototypes
ALL_CPPFLAGS := -D_GNU_SOURCE -DGLYPHD_VERSION='"$(VERSION)"' -DGPIOD_MAJOR=$(GPIOD_MAJOR) \
	-DGLYPHD_SYSCONFDIR='"$(SYSCONFDIR)"' -Idaemon -I$(BUILD)/generated $(GPIOD_CFLAGS) \
	$(shell $(PKG_CONFIG) --silence-errors --cflags $(LIBRARIES)) $(CPPFLAGS)
ALL_CFLAGS := -std=c11 -pthread $(WARNINGS) $(CFLAGS)
LINK = $(CC) $(ALL_CFLAGS) -Wl,--as-needed $(LDFLAGS)
LIBS := $(shell $(PKG_CONFIG) --silence-errors --libs $(LIBRARIES)) $(GPIOD_LIBS) -lm $(LDLIBS)

objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))
CORE_OBJECTS := $(call objects,$(wildcard daemon/*/*.c))
DAEMON_OBJECTS := $(call objects,$(wildcard daemon/*.c))
CLIENT_OBJECTS := $(call objects,$(wildcard client/*.c))
CORE := $(BUILD)/libglyphd.a

.PHONY: all clean
.DELETE_ON_ERROR:
.SECONDARY:

all: $(BUILD)/glyphd $(BUILD)/glyphctl

$(BUILD)/glyphd: $(DAEMON_OBJECTS) $(CORE)
	$(LINK) -o $@ $^ $(LIBS)

$(BUILD)/glyphctl: $(CLIENT_OBJECTS) $(CORE)
	$(LINK) -o $@ $^ $(LIBS)

$(CORE): $(CORE_OBJECTS)
	$(RM) $@
	$(AR) qcs $@ $^

$(BUILD)/obj/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(ALL_CPPFLAGS) $(ALL_CFLAGS) -MMD -MP -c -o $@ $<

clean:
	$(RM) -r $(BUILD)

# A folder with generated sources, tools or targets of its own describes them in a rules.mk.
include $(wildcard daemon/*/rules.mk client/rules.mk tests/*/rules.mk)
-include $(wildcard $(BUILD)/obj/*/*.d $(BUILD)/obj/*/*/*.d)
