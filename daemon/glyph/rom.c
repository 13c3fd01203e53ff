#include "glyph/rom.h"

#include "glyph/substitute.h"

enum { CODE_COUNT = 256, FIRST_ROM_CODE = 0x10 };

const char *const rom_names[ROM_COUNT] = {
	"a00",	"a02",	     "0b",	 "0t",	     "ft00",	 "ft01",       "ft10",
	"ft11", "st7032-0d", "us2066-a", "us2066-b", "us2066-c", "pt6314-001", "cfa635",
};

static const letter_t letters[ROM_COUNT][CODE_COUNT] = {
#include "rom_letters.inc"
};

static const struct placement {
	letter_t letter;
	uint8_t codes[ROM_COUNT]; /* 0 where the ROM lacks it */
} placements[] = {
#include "rom_codes.inc"
};

/* These codes show their letter distorted or cut off, so they are used only if CGRAM cannot be. */
static const struct placement stand_in_placements[] = {
#include "rom_stand_ins.inc"
};

uint8_t rom_code(enum rom_id rom, letter_t letter)
{
	if (letter < ' ')
		return ' ';
	if (letter <= '~' && letters[rom][letter] == letter)
		return (uint8_t)letter;
	if (letter & LETTER_RAW)
		return (uint8_t)letter < FIRST_ROM_CODE ? ' ' : (uint8_t)letter;
	for (; letter; letter = look_alike_of(letter)) {
		const struct placement *placement = LETTER_FIND(placements, letter);

		if (placement && placement->codes[rom])
			return placement->codes[rom];
	}
	return 0;
}

letter_t rom_nearest(enum rom_id rom, letter_t letter)
{
	for (; !rom_code(rom, letter); letter = stand_in_of(letter)) {
		const struct placement *placement = LETTER_FIND(stand_in_placements, letter);

		if (placement && placement->codes[rom])
			return LETTER_RAW | placement->codes[rom];
	}
	return letter;
}

letter_t rom_letter(enum rom_id rom, uint8_t code)
{
	return letters[rom][code] ? letters[rom][code] : ' ';
}
