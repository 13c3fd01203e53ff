/* What a client or a screen asks of the backlight. */
#pragma once

#include "config/settings.h"

enum pulse { PULSE_NONE, PULSE_BLINK, PULSE_FLASH };

struct backlight_wish {
	enum choice state;
	enum pulse pulse; /* briefly inverts the state, which counts as on while it is open */
};

/* Apply on, off, open, toggle, blink or flash. False for any other mode. */
bool backlight_wish_set(struct backlight_wish *wish, const char *mode);
