/* The fewest bytes that take a serial display from what it holds to what it should show. */
#pragma once

#include "driver/serial/state.h"

void serial_clear(struct serial_state *state);

/* Send what differs from the frame that was last encoded. */
void serial_draw(struct serial_state *state);
