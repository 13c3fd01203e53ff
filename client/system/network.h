/* Which interface and address a person would reach this machine by. */
#pragma once

#include "common/message.h"

/* That of the default route, or else the one with the best address. Empty if there is none. */
struct message network_default_interface(void);
/* Of this interface, or with an empty name of the machine. IPv4 comes first. False if none. */
bool network_address(const char *interface, struct message *address);
/* Whether it exists, even if it is down or has no address. */
bool network_has_interface(const char *interface);
