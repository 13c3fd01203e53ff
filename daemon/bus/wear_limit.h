/*
 * The one limit on writes to a display's EEPROM, which lasts about 100,000 of them. Whoever would
 * send a setting that the display saves claims the write here first.
 *
 * Each setting has an allowance of writes that are made at once, and each hour gives one back.
 * Beyond that, a value must stay the same for a while before it is written, and that while doubles
 * with each write. So a flood of changes costs little more than the allowance, its last value still
 * arrives, and in the long run a setting is written about once an hour.
 *
 * The limit belongs to the process, so neither a reconnection nor a reload resets it.
 */
#pragma once

#include "bus/ops.h"

/* These are the settings that a display may save. */
enum display_setting {
	SETTING_CONTRAST,
	SETTING_BRIGHTNESS,
	SETTING_COLOR,
	/* Its value is LIGHT_IS_ON, or the level of a light that is off. Blinking is held back. */
	SETTING_LIGHT,
	SETTING_CURSOR,
	SETTING_MODES,
	SETTING_SIZE,
	SETTING_COUNT
};

enum { LIGHT_IS_ON = UINT8_MAX + 1 };

/*
 * Returns true if the caller must now send *value. Otherwise *value becomes the one that the
 * display was last sent. If the wanted one has to wait, that is logged, and the bus's levels_due_ns
 * says when to claim it again.
 */
bool wear_limit_claim(struct bus *bus, enum display_setting setting, unsigned *value,
		      int64_t now_ns);

/*
 * Records that a start has succeeded, so its writes have arrived. A later write can still be lost
 * without an error.
 */
void wear_limit_confirm(void);

/*
 * Records that the bus has failed or is new. Unconfirmed writes may then have been lost, and the
 * display may be a different one.
 */
void wear_limit_doubt(void);
