/* Device nodes: opening them, and saying what to do when that fails. */
#pragma once

#include "bus/ops.h"

/* Fail the bus because path gave this errno on opening. how_to_enable is for a missing node. */
void device_explain(struct bus *bus, const char *path, int error, const char *how_to_enable);

/*
 * Open the bus's device at this path afresh, in case it was unplugged. If it is open already and
 * cannot be opened again, perhaps because privileges were dropped, the old descriptor stays. But
 * not if the device has gone: the kernel cannot finish removing it while a descriptor is open.
 */
void device_open(struct bus *bus, const char *path, const char *how_to_enable);
void device_close(struct bus *bus);
/* If both buses are set to the same device, move it from the old one to the new, closed one. */
void device_take_over(struct bus *bus, struct bus *old);

/* A counted ioctl(). */
int device_control(struct bus *bus, unsigned long request, uintptr_t argument);
