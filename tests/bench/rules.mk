$(BUILD)/plan-time: $(BUILD)/obj/tests/bench/plan_time.o $(CORE)
	$(LINK) -o $@ $^ $(LIBS)

# Built with the tests, so that it keeps compiling.
TEST_HELPERS += $(BUILD)/plan-time

.PHONY: bench
bench:
	@.ci/install-packages build test
	+@$(REMAKE) --silent all standin $(BUILD)/ports.so $(BUILD)/machine.so $(BUILD)/plan-time
	@cd tests && GLYPHD_BUILD=$(abspath $(BUILD)) $(PYTHON) -m bench
