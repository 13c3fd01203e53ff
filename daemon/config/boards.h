/* What each type of bus can carry, and how the boards on sale are wired. */
#pragma once

#include "config/values.h"

#define ROLE(role) (UINT32_C(1) << (role))

enum link { LINK_NONE, LINK_GPIO, LINK_I2C, LINK_SPI, LINK_SERIAL, LINK_USB };

enum { BUS_KEYS_MAX = 4 };

struct bus_traits {
	enum link link;
	uint32_t needed, allowed; /* sets of ROLE() */
	unsigned bits;		  /* of an expander */
	unsigned address;	  /* by default */
	uint32_t top_speed_hz;	  /* 0: it has no clock to set */
	bool has_inputs;
	/* For an adapter with firmware of its own. */
	bool has_levels, has_second_enable;
	const char *keys[BUS_KEYS_MAX]; /* the usual names of its keys, which count from 1 */
	const char *settings;		/* as in struct board */
};

extern const struct bus_traits bus_traits[BUS_COUNT];

enum { BOARD_KEYS_MAX = 8, I2C_ADDRESS_MAX = 0x77 };

struct board {
	const char *names[4]; /* the first is the usual one */
	enum bus_type type;
	const char *device; /* NULL: the bus's default */
	/* A board with these is a whole module, which may also be wired to another type of bus. */
	const char *description, *controller;
	const char *settings; /* defaults of other keys, as "KEY=VALUE KEY=VALUE" */
	const char *pins[PIN_COUNT];
	struct {
		const char *name, *pin;
	} keys[BOARD_KEYS_MAX];
};

/* Its field is a pointer to a board. */
extern const struct value_type board_type;

/* NULL after the last. */
const struct board *board_at(size_t index);

/* By any of its names, in any letter case. NULL if there is none. */
const struct board *board_named(const char *name);

/* The board whose wiring an adapter has when none is given. NULL for the other buses. */
const struct board *board_usual(enum bus_type type);

/* Add a key that the display knows by its number. NULL if the table is full. */
struct key_wiring *board_add_key(struct bus_settings *bus, const char *name, unsigned number);

/* Wire a pin as one of a board's texts says. */
void board_pin(const char *text, struct pin *pin);
