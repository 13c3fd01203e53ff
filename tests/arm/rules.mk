# Cross builds, with the unit tests under qemu-user. On both, char is unsigned; armhf has 32-bit longs.
TRIPLET_arm64 := aarch64-linux-gnu
TRIPLET_armhf := arm-linux-gnueabihf
QEMU_arm64 := qemu-aarch64
QEMU_armhf := qemu-arm

.PHONY: test-arm test-arm64 test-armhf
test-arm: test-arm64 test-armhf

# Unpacked, because libevent-dev cannot be installed for two architectures at once.
$(BUILD)/%/sysroot:
	.ci/unpack-packages $@ current $* libevdev-dev libevent-dev libgpiod-dev libinih-dev libutf8proc-dev \
		libcmocka-dev

test-arm64 test-armhf: sysroot = $(abspath $(BUILD))/$*/sysroot
test-arm64 test-armhf: libraries = $(sysroot)/usr/lib/$(TRIPLET_$*)
test-arm64 test-armhf: test-%: | $(BUILD)/%/sysroot
	@.ci/install-packages build arm
	+@PKG_CONFIG_LIBDIR=$(libraries)/pkgconfig PKG_CONFIG_SYSROOT_DIR=$(sysroot) \
		$(REMAKE) all units BUILD=$(BUILD)/$* CC=$(TRIPLET_$*)-gcc AR=$(TRIPLET_$*)-ar \
		CFLAGS='-O2 -Werror' CPPFLAGS='-isystem $(sysroot)/usr/include' LDFLAGS=-L$(libraries) \
		EMULATOR='$(QEMU_$*) -L /usr/$(TRIPLET_$*) -E LD_LIBRARY_PATH=$(libraries):/usr/$(TRIPLET_$*)/lib'
