/* The fixed sequences that start a controller, or resynchronise its 4-bit interface. */
#pragma once

#include "driver/hd44780/plan.h"

/* function is the whole Function Set instruction, which also tells the width of the bus. */
typedef void sequence_fn(struct plan *plan, uint8_t function);

/* The datasheets' start, which works from any state. A healthy LCD would flicker. */
sequence_fn sequence_start_lcd, sequence_start_ws0010, sequence_start_aip31068,
	sequence_start_us2066;
/* Resynchronise after noise or a power cycle. A healthy module shows no effect. */
sequence_fn sequence_resync_lcd, sequence_resync_ws0010, sequence_resync_us2066, sequence_nothing;
