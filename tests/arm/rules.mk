# Cross builds, with the unit tests under qemu-user. On both, char is unsigned; armhf has 32-bit longs.
TRIPLET_arm64 := aarch64-linux-gnu
TRIPLET_armhf := arm-linux-gnueabihf
QEMU_arm64 := qemu-aarch64
QEMU_armhf := qemu-arm

.PHONY: test-arm test-arm64 test-armhf
test-arm: test-arm64 test-armhf

# Unpacked, because libevent-dev cannot be installed for two architectures at once.
$(BUILD)/%/sysroot: tests/arm/rules.mk
	.ci/unpack-packages $@ current $* libevdev-dev libevent-dev libgpiod-dev libinih-dev libutf8proc-dev \
		libfreetype-dev libfribidi-dev zlib1g-dev zlib1g libcmocka-dev
	touch $@

test-arm64 test-armhf: sysroot = $(abspath $(BUILD))/$*/sysroot
test-arm64 test-armhf: libraries = $(sysroot)/usr/lib/$(TRIPLET_$*)
# Debian 12 keeps zlib, which FreeType needs, outside /usr.
test-arm64 test-armhf: search_path = $(libraries):$(sysroot)/lib/$(TRIPLET_$*)
test-arm64 test-armhf: test-%: | $(BUILD)/%/sysroot
	@.ci/install-packages build arm
	+@PKG_CONFIG_LIBDIR=$(libraries)/pkgconfig PKG_CONFIG_SYSROOT_DIR=$(sysroot) \
		$(REMAKE) all units BUILD=$(BUILD)/$* CC=$(TRIPLET_$*)-gcc AR=$(TRIPLET_$*)-ar \
		CFLAGS='-O2 -Werror' CPPFLAGS='-isystem $(sysroot)/usr/include' HAS_FREETYPE=1 HAS_FRIBIDI=1 \
		LDFLAGS='-L$(libraries) -Wl,-rpath-link,$(search_path)' \
		EMULATOR='$(QEMU_$*) -L /usr/$(TRIPLET_$*) -E LD_LIBRARY_PATH=$(search_path):/usr/$(TRIPLET_$*)/lib'
