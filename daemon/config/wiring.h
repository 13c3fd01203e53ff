/* Completing and checking the pins and keys. */
#pragma once

#include "config/draft.h"

/* One controller holds 80 characters. */
static inline bool needs_two_controllers(const struct display_settings *display)
{
	return display->cols * display->rows > 80;
}

/* Once the type of bus is settled, give an adapter its usual wiring and report what cannot work. */
void wiring_complete(struct draft *draft);
