/* This driver's own keys in [display], and what it can and cannot drive. */
#pragma once

#include "common/frame.h"
#include "config/family.h"
#include "driver/pixel/chips.h"

extern const struct driver_ops pixel_driver;

struct pixel_options {
	enum pixel_glass glass;
	bool flip, deep_dimming;
	unsigned wander_ms, column_offset;
};

const struct pixel_options *pixel_options_of(const struct display_settings *display);

/* The cells are centred, and as large as fits. */
struct pixel_grid pixel_grid_of(const struct display_settings *display);
