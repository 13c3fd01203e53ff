/* The strobes of the 6800 and 8080 interfaces, on any bus that reaches single pins. */
#pragma once

#include "bus/ops.h"

size_t parallel_send(struct bus *bus, const struct transfer *transfers, size_t count);
uint8_t parallel_read_status(struct bus *bus, unsigned chip, uint32_t busy_ns);
