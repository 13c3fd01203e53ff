# The test suite and the linters. Each target installs what it needs, then calls make again, because
# the first make looked for the libraries before they were there.
PYTHON ?= /usr/bin/python3
PYTEST = cd tests && GLYPHD_BUILD=$(abspath $(BUILD)) $(PYTHON) -m pytest
REMAKE = $(MAKE) --no-print-directory -j$(JOBS)

.PHONY: test test-sanitizers test-asan test-tsan test-gpiod2 test-package test-programs run-tests
.PHONY: lint tidy warnings

# Other rules.mk files add to TEST_HELPERS, so it is read only once all of them are in.
.SECONDEXPANSION:
test-programs: all standin $$(TEST_HELPERS) $$(UNIT_TESTS)

# The scenarios mostly wait, so more of them run at once than there are cores.
WORKERS_PER_CORE := 5
run-tests: test-programs
	@$(MAKE) --no-print-directory units
	$(PYTEST) -n $$(($(WORKERS_PER_CORE) * $(JOBS))) $(PYTEST_FLAGS)

test-sanitizers:
	@set -e; for build in asan tsan; do $(MAKE) --no-print-directory test-$$build WORKERS_PER_CORE=3; done

test:
	@.ci/install-packages build test
	+@$(REMAKE) run-tests

# A shared runtime insists on being loaded first, but the device stand-in is. Clang's are static.
static_runtimes = $(if $(findstring clang,$(shell $(CC) --version)),,$(1:%=-static-lib%))
sanitized = BUILD=$(BUILD)/$(1) CFLAGS='-O1 -g -fno-omit-frame-pointer $(2)' \
	LDFLAGS='$(LDFLAGS) $(call static_runtimes,$(3))'
ASAN_FLAGS := -fsanitize=address,undefined -fno-sanitize-recover=all
# The sanitizers of gcc 12 crash where the kernel randomises more address bits than they expect.
FIXED_ADDRESSES = $(shell setarch -R true 2>/dev/null && echo setarch -R)

test-asan:
	@.ci/install-packages build test
	+@$(FIXED_ADDRESSES) $(REMAKE) run-tests $(call sanitized,asan,$(ASAN_FLAGS),asan ubsan)

test-tsan:
ifeq ($(shell getconf LONG_BIT),64)
	@.ci/install-packages build test
	+@$(FIXED_ADDRESSES) $(REMAKE) run-tests $(call sanitized,tsan,-fsanitize=thread,tsan)
else
	@echo "Skipped: ThreadSanitizer exists for 64-bit systems only."
endif

GPIOD2 := $(abspath $(BUILD))/gpiod2/libgpiod
$(GPIOD2):
	.ci/unpack-packages $@ trixie $$(dpkg --print-architecture) libgpiod-dev

test-gpiod2: | $(GPIOD2)
	@.ci/install-packages build test
	+@$(REMAKE) run-tests BUILD=$(BUILD)/gpiod2 CFLAGS='$(CFLAGS) -Werror' GPIOD_MAJOR=2 \
		GPIOD_CFLAGS=-I$(GPIOD2)/usr/include GPIOD_LIBS=$$(echo $(GPIOD2)/usr/lib/*/libgpiod.a) \
		PYTEST_FLAGS="$$(cd tests && grep -rl --include='test_*.py' gpio scenarios | xargs)"

test-package: deb
	@.ci/install-packages test package
	$(PYTEST) suite

warnings:
	@.ci/install-packages build lint
	+@set -e; for compiler in gcc clang; do \
		$(REMAKE) --keep-going test-programs BUILD=$(BUILD)/$$compiler CC=$$compiler \
			CFLAGS='-O2 -Werror'; \
		$(REMAKE) --keep-going $(BUILD)/$$compiler-no-fonts/glyphd BUILD=$(BUILD)/$$compiler-no-fonts \
			CC=$$compiler CFLAGS='-O2 -Werror' HAS_FREETYPE=0 HAS_FRIBIDI=0; done

C_FILES := $(shell find common daemon client tests -name '*.[ch]')
SCRIPTS = $(shell grep -rlIE '^.!/.*\b(ba)?sh$$' .ci client debian tests) $(wildcard client/*.bash)
# The kernel module needs the kernel's headers, which only test-kernel fetches.
TIDY_STAMPS = $(patsubst %,$(BUILD)/tidy/%.ok,$(filter-out tests/kernel/%,$(filter %.c,$(C_FILES))))

$(BUILD)/tidy/%.ok: % .clang-tidy $(filter %.h,$(C_FILES)) | all
	@mkdir -p $(@D)
	@clang-tidy --quiet $< -- $(ALL_CPPFLAGS) $(FONT_CPPFLAGS) -std=c11 >$@ 2>&1 || { cat $@; exit 1; }

tidy: $(TIDY_STAMPS)

lint:
	@.ci/install-packages build lint
	@clang-format --dry-run --Werror $(C_FILES)
	$(PYTHON) -m flake8
	shellcheck $(SCRIPTS)
	+@$(REMAKE) --keep-going tidy
