# A second make builds, because this one asked pkg-config before the packages were there.
.PHONY: demo
demo:
	@.ci/install-packages build
	@echo "Building glyphd and glyphctl"
	@$(MAKE) --silent --no-print-directory $(if $(filter -j%,$(MAKEFLAGS)),,-j$(JOBS)) all
	@client/demo $(BUILD)

# Plain `make` builds it only if libmosquitto is there.
$(BUILD)/glyphd-mqtt: $(MQTT_OBJECTS) $(call objects,$(filter-out client/main.c,$(wildcard client/*.c))) $(COMMON_OBJECTS)
	$(LINK) -o $@ $^ $(CLIENT_LIBS) $(call ask,--libs libmosquitto)

$(MQTT_OBJECTS): ALL_CPPFLAGS += $(call ask,--cflags libmosquitto)
$(MQTT_OBJECTS): | $(BUILD)/.ready-mqtt

$(BUILD)/unit/test_pbm: $(call objects,client/pbm.c)

# Or a 32-bit system could not measure a large disk, nor open a large file.
$(call objects,client/system/disk.c client/system/figures.c): ALL_CPPFLAGS += -D_FILE_OFFSET_BITS=64
