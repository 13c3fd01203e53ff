# The real daemon on a real kernel's GPIO, I2C, SPI and USB drivers, under QEMU. It needs an amd64
# host. The kernel is always Debian 12's, since modules have no stable interface to build against.
KERNEL := $(abspath $(BUILD))/kernel

$(KERNEL)/unpacked:
	.ci/unpack-packages $@ bookworm amd64 linux-image-amd64 linux-headers-amd64
	sed -i 's| /usr/src/| $@/usr/src/|' $@/usr/src/linux-headers-*-amd64/Makefile

$(KERNEL)/board.ko: tests/kernel/board.c | $(KERNEL)/unpacked
	cp $< $(KERNEL)
	echo 'obj-m := board.o' >$(KERNEL)/Kbuild
	env -u MAKEFLAGS make -s -C $(KERNEL)/unpacked/usr/src/linux-headers-*-amd64 M=$(KERNEL) CC=gcc modules

$(KERNEL)/gadget: tests/kernel/gadget.c | $(KERNEL)/unpacked
	$(CC) -std=c11 -O2 $(WARNINGS) -D_GNU_SOURCE -o $@ $<

.PHONY: test-kernel
test-kernel:
	@.ci/install-packages build kernel
	+@$(REMAKE) all $(KERNEL)/board.ko $(KERNEL)/gadget
	$(PYTEST) kernel
