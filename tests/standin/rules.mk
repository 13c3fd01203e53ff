# The stand-in is preloaded into programs of every build, so it takes none of their flags.
STANDIN_SOURCES := $(wildcard tests/standin/*.c)

$(BUILD)/standin.so: $(STANDIN_SOURCES) $(wildcard tests/standin/*.h)
	@mkdir -p $(@D)
	$(CC) -std=c11 -O2 -g $(WARNINGS) -D_GNU_SOURCE -U_FORTIFY_SOURCE -Idaemon -pthread -shared \
		-fPIC -fvisibility=hidden -Wl,-Bsymbolic -o $@ $(STANDIN_SOURCES) -ldl

.PHONY: standin
standin: $(BUILD)/standin.so
