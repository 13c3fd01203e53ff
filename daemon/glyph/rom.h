/* The character ROMs: which code shows a letter, and which letter a code shows. */
#pragma once

#include "common/text.h"

enum rom_id {
	ROM_A00,
	ROM_A02,
	ROM_0B,
	ROM_0T,
	ROM_FT00,
	ROM_FT01,
	ROM_FT10,
	ROM_FT11,
	ROM_ST7032_0D,
	ROM_US2066_A,
	ROM_US2066_B,
	ROM_US2066_C,
	ROM_PT6314_001,
	ROM_CFA635,
	ROM_COUNT
};
extern const char *const rom_names[ROM_COUNT];

/* Returns the code of the letter or of a look-alike, or 0. The code is never a CGRAM code. */
uint8_t rom_code(enum rom_id rom, letter_t letter);

/*
 * Returns the letter if the ROM has it, or else its first stand-in that the ROM has. The result may
 * be a raw code.
 */
letter_t rom_nearest(enum rom_id rom, letter_t letter);

/* Returns the letter that the code shows, or a space if its shape is no known letter. */
letter_t rom_letter(enum rom_id rom, uint8_t code);
