/*
 * Telling how a PCF8574 backpack is wired. While RS, R/W and E are all high the module drives its
 * data lines, and it lets go of them when E falls. So E is the pin that frees the port.
 */
#pragma once

#include "bus/i2c.h"
#include "common/message.h"

/*
 * False, with the cause and the cure in problem, if the module is on other pins than the configured
 * ones. A module that is on those sees no strobe. The port is left in the state `idle`.
 */
bool backpack_check(struct bus *bus, uint8_t idle, struct message *problem);
/* The same, for a port in any state. It only reads, if that is enough to tell. */
bool backpack_probe(struct bus *bus, struct message *problem);

/* "board = X or board = Y", for the boards whose pins differ from the configured ones. */
struct message backpack_other_boards(const struct bus *bus);
