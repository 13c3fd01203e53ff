/* The displays of this family, its own keys in [display], and what it can and cannot drive. */
#pragma once

#include "driver/serial/state.h"

enum { SERIAL_ROM, SERIAL_DIMMABLE, SERIAL_ZERO_IS_BRIGHTEST, SERIAL_OPTION_COUNT };

extern const struct key serial_keys[SERIAL_OPTION_COUNT];

const struct serial_display *serial_display_of(const struct display_settings *settings);
enum rom_id serial_rom_of(const struct display_settings *settings);

/* As in struct family. */
const char *const *serial_names(unsigned controller);
unsigned serial_buses_of(unsigned controller);
bool serial_has_size(unsigned cols, unsigned rows);
void serial_fill_defaults(struct draft *draft);
void serial_check(struct draft *draft);
