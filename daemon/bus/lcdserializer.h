/* An HD44780 behind a serial adapter that takes FE as the sign of an instruction. */
#pragma once

#include "bus/serial_port.h"

void lcdserializer_open(struct bus *bus);

/* Send one instruction, or a run of data. Returns the number of transfers that this was. */
size_t lcdserializer_send_some(struct bus *bus, const struct transfer *transfers, size_t count);
