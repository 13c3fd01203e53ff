# make soak runs the plain build for its memory figures, then the same under ASan for leaks.
.PHONY: soak run-soak
soak:
	@.ci/install-packages build test
	+@$(REMAKE) run-soak
	+@$(FIXED_ADDRESSES) $(REMAKE) run-soak $(call sanitized,asan,$(ASAN_FLAGS),asan ubsan)

run-soak: all standin
	$(PYTEST) -s soak
