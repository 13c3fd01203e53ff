/* From what a serial display holds and what it should show, to the fewest bytes that get it there.
 */
#pragma once

#include "driver/serial/state.h"

void serial_clear(struct serial_state *state);

/* Send what differs from the frame that was last encoded. */
void serial_draw(struct serial_state *state);
