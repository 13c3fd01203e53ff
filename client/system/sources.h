/* Finds what the figures of this machine are read from: its disks, interfaces and sensors. */
#pragma once

#include "common/message.h"

struct disk_space {
	uint64_t size_bytes, used_bytes, free_bytes;
	int percent_used;
};

/*
 * Measures a file system, given a path on it or its device. Returns false if there is no such file
 * system or it is not mounted. This blocks for as long as the mount hangs.
 */
bool disk_measure(const char *path, struct disk_space *space);

/* Returns the interface of the default route, or else the one with the best address, or else "". */
struct message network_default_interface(void);
/*
 * Finds the best address of the interface, or of the whole machine if the name is empty. IPv4 is
 * preferred. Returns false if there is no address.
 */
bool network_address(const char *interface, struct message *address);
/* Returns whether the interface exists, even if it is down or has no address. */
bool network_has_interface(const char *interface);
/*
 * Returns a time just after the network's last change. An address that was found later than that is
 * still true, which matters because finding one costs more than any other figure.
 */
int64_t network_settles_us(void);

/*
 * Returns the path of the temperature file of the thermal zone, hwmon chip or drive with this name.
 * NAME#2 is the second of that name, and an empty name means the processor. The path is empty if
 * there is no such sensor.
 */
struct message temperature_find_sensor(const char *name);
