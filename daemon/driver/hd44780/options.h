/* This driver's own keys in [display], and what it can and cannot drive. */
#pragma once

#include "config/family.h"
#include "driver/hd44780/layout.h"

extern const struct driver_ops hd44780_driver;

struct module_options options_from(const struct display_settings *display);
