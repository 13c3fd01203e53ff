/* This driver's own keys in [display], and what it can and cannot drive. */
#pragma once

#include "common/frame.h"
#include "config/family.h"
#include "driver/pixel/chips.h"

enum {
	PIXEL_HEIGHT,
	PIXEL_FLIP,
	PIXEL_WANDER,
	PIXEL_COLUMN_OFFSET,
	PIXEL_DEEP_DIMMING,
	PIXEL_OPTION_COUNT
};

extern const struct key pixel_keys[PIXEL_OPTION_COUNT];

/* The cells are centred, and as large as fits. */
struct pixel_grid pixel_grid_of(const struct display_settings *display);

/* As in struct family. */
const char *const *pixel_names(unsigned controller);
unsigned pixel_buses_of(unsigned controller);
bool pixel_has_size(unsigned cols, unsigned rows);
void pixel_fill_defaults(struct draft *draft);
void pixel_check(struct draft *draft);
