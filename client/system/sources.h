/* Finds what the figures of this machine are read from: its disks, interfaces and sensors. */
#pragma once

#include "common/message.h"

/*
 * Returns how full a file system is, given a path on it or its device. Returns -1 if there is no
 * such file system or it is not mounted. This blocks for as long as the mount hangs.
 */
int disk_percent_used(const char *path);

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
 * Returns the path of the temperature file of the thermal zone or hwmon chip with this name. An
 * empty name means the processor. The path is empty if there is no such sensor.
 */
struct message temperature_find_sensor(const char *name);
