/* The character ROMs: which code shows a letter, and which letter a code shows. */
#pragma once

#include "base/text.h"
#include "config/hardware.h"

/* The code of the letter or of a look-alike, else 0. It is never one of CGRAM's. */
uint8_t rom_code(enum rom_id rom, letter_t letter);

/* The letter itself if it has a code, else the first of its stand-ins that has. */
letter_t rom_nearest(enum rom_id rom, letter_t letter);

/* A blank for a code that shows nothing with a name. */
letter_t rom_letter(enum rom_id rom, uint8_t code);
