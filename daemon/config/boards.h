/* How the boards on sale are wired, and the I2C chips that drive their backlights. */
#pragma once

#include "config/values.h"
#include <stdint.h>

struct light_write {
	uint8_t count; /* of registers from reg on that get the value; 0 ends a list */
	uint8_t reg, value;
};

struct light_chip {
	unsigned address;	     /* by default */
	struct light_write reset;    /* sent only at the start, because it puts the light out */
	struct light_write setup[5]; /* can be sent again with no visible effect */
	/* Each letter is one register, from first_level on: r, g or b, or w for a white light. */
	const char *channels;
	uint8_t first_level, level_max;
	/* A chip whose level 0 still glows has this register, with two bits for each channel. */
	uint8_t switches;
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

enum { BOARD_NAMES_MAX = 3, BOARD_KEYS_MAX = 8, I2C_ADDRESS_MAX = 0x77 };

/* The number is an expander's bit, a GPIO line, or what a display's firmware sends for a key. */
struct board_pin {
	bool wired, active_low;
	unsigned number;
};

enum pixel_glass { GLASS_128X64, GLASS_128X32, GLASS_96X16, GLASS_72X40, GLASS_64X48, GLASS_64X32 };

/*
 * A board's texts are arrays, which may be empty. Pointers would have to be relocated at the start,
 * which would turn the whole table into private memory.
 */
struct board {
	char names[BOARD_NAMES_MAX][NAME_SIZE]; /* the first is the usual one */
	enum bus_id bus;
	char device[NAME_SIZE]; /* empty: the bus's default */
	struct board_pin pins[PIN_COUNT];
	struct {
		char name[NAME_SIZE];
		struct board_pin pin;
	} keys[BOARD_KEYS_MAX];

	/* A board with a controller is a whole module, which may also be wired to another bus. */
	char controller[NAME_SIZE], description[2 * NAME_SIZE];
	struct defaults defaults;
	unsigned light_address; /* 0: the light chip's usual one */
	/* These are defaults for a family's own settings. With 0, the controller's applies. */
	unsigned follower;
	enum pixel_glass glass;
	bool lacks_booster, has_sequential_segments, is_flipped;
};

/* The field of this type is a pointer to a board. */
extern const struct value_type board_type;

/* Returns NULL after the last board. */
const struct board *board_at(size_t index);

/* Finds a board by any of its names, in any letter case. Returns NULL if there is none. */
const struct board *board_named(const char *name);

/* Adds a key to the bus. Returns NULL if the bus has KEYS_MAX keys already. */
struct key_wiring *board_add_key(struct bus_settings *bus, const char *name, struct board_pin pin);

/* Fills in a pin that is still all zeros. */
void board_wire(struct pin *pin, struct board_pin wiring);
