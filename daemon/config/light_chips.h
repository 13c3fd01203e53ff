/* The I2C chips that drive a module's backlight: a row for each. */
#pragma once

#include <stdint.h>

struct light_write {
	uint8_t count; /* of registers from this one on; 0 ends a list */
	uint8_t reg, value;
};

struct light_chip {
	unsigned address;	     /* by default */
	struct light_write reset;    /* sent only at the start, because it puts the light out */
	struct light_write setup[5]; /* may be repeated unseen */
	/* A register for each letter, from first_level on: red, green, blue, or white for all. */
	const char *channels;
	uint8_t first_level, level_max;
	uint8_t switches; /* if not 0: level 0 is not dark, and this register has 2 bits a channel
			   */
	struct light_write apply; /* makes the levels take effect */
};

enum light_chip_id {
	NO_LIGHT_CHIP,
	PCA9633,
	SGM31323,
	SN3193,
	SN3193_RGB,
	DFROBOT_V2,
	SN3218_3000,
	SN3218_HAT,
	LIGHT_CHIP_COUNT
};

extern const char *const light_chip_names[LIGHT_CHIP_COUNT];
extern const struct light_chip light_chips[LIGHT_CHIP_COUNT];
