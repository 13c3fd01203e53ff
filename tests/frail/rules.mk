TEST_HELPERS += $(BUILD)/glyphd-frail

$(BUILD)/glyphd-frail: $(DAEMON_OBJECTS) $(call objects,tests/frail/allocations.c) $(CORE)
	$(LINK) -Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=open_memstream -o $@ $^ $(LIBS)
