/* How the boards on sale are wired. */
#pragma once

#include "config/values.h"

enum { BOARD_KEYS_MAX = 8, I2C_ADDRESS_MAX = 0x77 };

/* An expander's bit or a GPIO line. For a key of a display's firmware, it is that key's number. */
struct board_pin {
	bool wired, active_low;
	unsigned number;
};

enum pixel_glass { GLASS_128X64, GLASS_128X32 };

struct board {
	const char *names[4]; /* the first is the usual one */
	enum bus_id bus;
	const char *device; /* NULL: the bus's default */
	struct board_pin pins[PIN_COUNT];
	struct {
		const char *name;
		struct board_pin pin;
	} keys[BOARD_KEYS_MAX];

	/* A board with a controller is a whole module, which may also be wired to another type of
	 * bus. */
	const char *controller, *description;
	struct defaults defaults;
	unsigned light_address; /* 0: the light chip's usual one */
	/* The defaults of a family's own keys. Zero leaves each to the controller. */
	unsigned follower;
	enum pixel_glass glass;
	bool lacks_booster, has_sequential_segments, is_flipped;
};

/* Its field is a pointer to a board. */
extern const struct value_type board_type;

/* NULL after the last. */
const struct board *board_at(size_t index);

/* By any of its names, in any letter case. NULL if there is none. */
const struct board *board_named(const char *name);

/* Add a key to the bus. NULL if the table is full. */
struct key_wiring *board_add_key(struct bus_settings *bus, const char *name, struct board_pin pin);

/* Fill in a pin that is still zero. */
void board_wire(struct pin *pin, struct board_pin wiring);
