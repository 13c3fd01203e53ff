/* The WS0010's serial frame (RS, R/W, then eight bits), clocked out on three single pins. */
#pragma once

#include "bus/ops.h"

void three_wire_send(struct bus *bus, const struct transfer *transfers, size_t count);
