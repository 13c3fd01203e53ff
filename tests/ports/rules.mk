TEST_HELPERS += $(BUILD)/ports.so

# It is preloaded into programs of every build, so it takes none of their flags.
$(BUILD)/ports.so: tests/ports/ports.c tests/standin/next.h
	@mkdir -p $(@D)
	$(CC) -std=c11 -O2 -g $(WARNINGS) -D_GNU_SOURCE -U_FORTIFY_SOURCE -shared -fPIC -o $@ $< -ldl
