/* The displays of this family, its own keys in [display], and what it can and cannot drive. */
#pragma once

#include "driver/serial/state.h"

extern const struct driver_ops serial_driver;

struct serial_options {
	enum rom_id rom;
	bool dimmable, zero_is_brightest;
};

const struct serial_options *serial_options_of(const struct display_settings *settings);
const struct serial_display *serial_display_of(const struct display_settings *settings);
enum rom_id serial_rom_of(const struct display_settings *settings);
