# The package under a running systemd and udev, in QEMU, on the kernel and the board of tests/kernel.
# It needs a Debian 12 amd64 host, because the package is built against the host's libraries.
SYSTEM := $(abspath $(BUILD))/system
# The commit whose package is upgraded.
PREVIOUS_RELEASE := 966ec1a

$(SYSTEM)/root.cpio: tests/system/make-root
	$< $@

$(SYSTEM)/previous.deb: tests/system/rules.mk
	$(RM) -r $(SYSTEM)/previous
	mkdir -p $(SYSTEM)/previous
	git archive $(PREVIOUS_RELEASE) | tar -x -C $(SYSTEM)/previous
	env -u MAKEFLAGS make -s -C $(SYSTEM)/previous BUILD=build deb
	cp $(SYSTEM)/previous/build/glyphd_*.deb $@

.PHONY: test-system
test-system:
	@.ci/install-packages build deb kernel system
	+@$(REMAKE) deb $(KERNEL)/board.ko $(KERNEL)/gadget $(SYSTEM)/root.cpio $(SYSTEM)/previous.deb
	$(PYTEST) system $(PYTEST_FLAGS)
