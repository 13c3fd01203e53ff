# The package under a running systemd and udev, in QEMU, on the kernel and the board of tests/kernel.
# It needs a Debian 12 amd64 host. With SYSTEM_RELEASE=trixie it runs Debian 13, with the packages that
# test-fresh builds there, and has no upgrade, since the previous release does not install on Debian 13.
export SYSTEM_RELEASE ?= bookworm
SYSTEM := $(abspath $(BUILD))/system/$(SYSTEM_RELEASE)
# The commit whose package is upgraded.
PREVIOUS_RELEASE := 966ec1a

ifeq ($(SYSTEM_RELEASE),bookworm)
SYSTEM_PACKAGES := deb $(SYSTEM)/previous.deb
else
SYSTEM_PACKAGES := test-fresh FRESH_RELEASE=$(SYSTEM_RELEASE)
endif

$(SYSTEM)/root.cpio: tests/system/make-root
	$< $(SYSTEM_RELEASE) $@

$(SYSTEM)/previous.deb: tests/system/rules.mk
	$(RM) -r $(SYSTEM)/previous
	mkdir -p $(SYSTEM)/previous
	git archive $(PREVIOUS_RELEASE) | tar -x -C $(SYSTEM)/previous
	env -u MAKEFLAGS make -s -C $(SYSTEM)/previous BUILD=build deb
	cp $(SYSTEM)/previous/build/glyphd_*.deb $@

.PHONY: test-system
test-system:
	@.ci/install-packages build deb kernel system
	+@$(REMAKE) $(SYSTEM_PACKAGES) $(KERNEL)/board.ko $(KERNEL)/gadget $(SYSTEM)/root.cpio
	$(PYTEST) system $(PYTEST_FLAGS)
