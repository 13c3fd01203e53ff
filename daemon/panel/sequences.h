/* The fixed sequences that bring controllers into step and set their modes. */
#pragma once

#include "panel/plan.h"

/* What they need to know of the module. */
struct interface {
	bool oled, four_bit;
	uint8_t function; /* the whole Function Set instruction */
};

struct interface interface_for(const struct display_settings *display, bool oled, bool four_bit);

/* The datasheets' start, which works from any state. A healthy LCD would flicker. */
void sequence_start(struct plan *plan, const struct interface *interface);

/* Regain step, after noise or a power cycle, in a way that a healthy module does not show. */
void sequence_resync(struct plan *plan, const struct interface *interface);

/* Set the function and the entry mode, which never change. */
void sequence_fixed_modes(struct plan *plan, const struct interface *interface);
