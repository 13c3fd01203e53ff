# A second make builds, because this one asked pkg-config before the packages were there.
.PHONY: demo
demo:
	@.ci/install-packages build
	@echo "Building glyphd and glyphctl"
	@$(MAKE) --silent --no-print-directory $(if $(filter -j%,$(MAKEFLAGS)),,-j$(JOBS)) all
	@client/demo $(BUILD)

$(BUILD)/unit/test_pbm: $(call objects,client/pbm.c)
