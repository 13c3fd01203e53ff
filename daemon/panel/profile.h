/* What differs between controllers. */
#pragma once

#include "config/hardware.h"

/* How long a controller may be busy. */
struct timing {
	uint32_t command_ns, data_ns;
	uint32_t clear_ns; /* also Home */
};

struct profile {
	struct timing timing;
	uint32_t power_on_ms;
	/* The WS0010's family: five-zero resync, font tables, mode and power, no display shift. */
	bool oled;
	/* The default controller, which many who have a Winstar OLED never change. */
	bool may_be_oled;
	uint32_t oled_clear_ns;
};

/* The controller's row of the table, with its times stretched to the configured oscillator. */
struct profile profile_for(const struct display_settings *display);
