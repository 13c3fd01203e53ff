# A second make builds, because this one asked pkg-config before the packages were there.
.PHONY: demo
demo:
	@.ci/install-packages build
	@echo "Building glyphd and glyphctl"
	@$(MAKE) --silent --no-print-directory $(if $(filter -j%,$(MAKEFLAGS)),,-j$(JOBS)) all
	@client/demo $(BUILD)

$(BUILD)/unit/test_pbm: $(call objects,client/pbm.c)

# Or a 32-bit system could not measure a large disk.
$(call objects,client/system/meters.c): ALL_CPPFLAGS += -D_FILE_OFFSET_BITS=64
