# make fuzz runs each libFuzzer target for FUZZ_SECONDS, under ASan and UBSan. What it learns stays
# in build/fuzz/corpus, beside any input that fails.
FUZZ_SECONDS ?= 300
FUZZ_RUNS ?= protocol state glyphd-conf lcdd-conf pbm packets pages large
FUZZ_SEED ?= 1

$(BUILD)/fuzzers/%: $(BUILD)/obj/tests/fuzz/%.o $(call objects,tests/unit/stage.c tests/unit/model.c client/pbm.c) $(CORE)
	@mkdir -p $(@D)
	$(LINK) -fsanitize=fuzzer $(if $(filter protocol,$*),-Xlinker --wrap=bus_send) -o $@ $^ $(LIBS)

$(BUILD)/fuzzers/pages: $(BUILD)/obj/tests/fuzz/pages.o $(COMMON_OBJECTS) \
		$(call objects,$(wildcard client/system/*.c) client/args.c client/cli.c client/input.c)
	@mkdir -p $(@D)
	$(LINK) -fsanitize=fuzzer -Xlinker --wrap=cli_note -Xlinker --wrap=meter_use -o $@ $^ $(CLIENT_LIBS)

.PHONY: fuzz fuzz-seeds
fuzz:
	@.ci/install-packages build fuzz
	+@$(FIXED_ADDRESSES) $(REMAKE) $(FUZZ_RUNS:%=fuzz-run-%) BUILD=$(BUILD)/fuzz CC=clang \
		CFLAGS='-O1 -g -fsanitize=fuzzer-no-link $(ASAN_FLAGS)'

fuzz-seeds:
	@$(PYTHON) tests/fuzz/seeds.py $(BUILD)/corpus

# One program reads both formats of configuration; each has a corpus of its own.
fuzz-run-%: fuzz-seeds $(addprefix $(BUILD)/fuzzers/,protocol state config pbm packets pages large)
	@cd $(BUILD)/corpus && ../fuzzers/$(if $(findstring conf,$*),config,$*) $* -dict=$*.words \
		-seed=$(FUZZ_SEED) -max_total_time=$(FUZZ_SECONDS) -timeout=20 -artifact_prefix=$*- \
		>$*.log 2>&1 || { tail -n 60 $*.log; exit 1; }
	@echo "fuzz $*: $$(tail -n 1 $(BUILD)/corpus/$*.log)"
