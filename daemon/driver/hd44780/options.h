/* This driver's own keys in [display], and what it can and cannot drive. */
#pragma once

#include "config/family.h"
#include "driver/hd44780/layout.h"

enum {
	OPTION_LAYOUT,
	OPTION_ROM,
	OPTION_FONT,
	OPTION_MODE,
	OPTION_OSCILLATOR,
	OPTION_BYTE_WAIT,
	OPTION_GLYPHS,
	OPTION_BIAS,
	OPTION_BOOSTER,
	OPTION_FOLLOWER,
	OPTION_REGULATOR,
	OPTION_SEGMENTS,
	OPTION_FLIP,
	OPTION_COUNT
};

extern const struct key options_keys[OPTION_COUNT];

struct module_options options_from(const struct display_settings *display);

/* As in struct family. */
unsigned options_buses_of(unsigned controller);
bool options_has_size(unsigned cols, unsigned rows);
void options_fill_defaults(struct draft *draft);
void options_check(struct draft *draft);
