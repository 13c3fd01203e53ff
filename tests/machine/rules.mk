TEST_HELPERS += $(BUILD)/machine.so

# It is preloaded into programs of every build, so it takes none of their flags.
$(BUILD)/machine.so: tests/machine/machine.c tests/standin/next.h
	@mkdir -p $(@D)
	$(CC) -std=c11 -O2 -g $(WARNINGS) -D_GNU_SOURCE -U_FORTIFY_SOURCE -shared -fPIC -o $@ $< -ldl
