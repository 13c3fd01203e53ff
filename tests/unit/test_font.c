/* The font, and the lists of look-alikes and stand-ins. */
#include "unit.h"

#include "glyph/font.h"
#include "glyph/glyph.h"
#include "glyph/rom.h"
#include "glyph/substitute.h"

static void expect_dots(letter_t letter, struct dots wanted)
{
	const struct dots dots = font_draw(letter);

	assert_memory_equal(&dots, &wanted, sizeof(dots));
}

static void accents_are_composed(void **state)
{
	letter_t stressed;

	(void)state;
	expect_dots(U'ź', (struct dots){ { 2, 4, 31, 2, 4, 8, 31, 0 } });
	expect_dots(U'É', (struct dots){ { 2, 4, 31, 16, 30, 16, 31, 0 } });
	expect_dots(U'Ó', (struct dots){ { 2, 4, 14, 17, 17, 17, 17, 14 } });
	expect_dots(U'ï', (struct dots){ { 10, 0, 12, 4, 4, 4, 14, 0 } });
	expect_dots(U'ệ', (struct dots){ { 4, 10, 14, 17, 31, 16, 14, 4 } });
	expect_dots(U'Ộ', (struct dots){ { 4, 10, 14, 17, 17, 17, 14, 4 } });
	text_decode("и\u0301", ENCODING_UTF8, &stressed, 1);
	expect_dots(stressed, (struct dots){ { 2, 4, 17, 19, 21, 25, 17, 0 } });
	expect_dots(U'ế', font_draw('e'));
	expect_dots(U'漢', font_draw('?'));
}

static void alphabets_are_whole_and_their_letters_differ(void **state)
{
	static const letter_t ranges[][2] = {
		{ '!', '~' },	{ U'¡', U'¬' }, { U'®', U'ſ' },	  { U'Ύ', U'Ρ' },
		{ U'Σ', U'ώ' }, { U'Ѐ', U'џ' }, { U'ァ', U'ロ' },
	};

	(void)state;
	for (size_t range = 0; range < sizeof(ranges) / sizeof(*ranges); range++) {
		for (letter_t letter = ranges[range][0]; letter <= ranges[range][1]; letter++) {
			struct dots dots;

			if (!font_find(letter, &dots))
				fail_msg("U+%04X has no drawing", letter);
			for (letter_t other = ranges[range][0]; other < letter; other++) {
				const struct dots others = font_draw(other);

				if (dots_equal(&dots, &others) && look_alike_of(letter) != other &&
				    look_alike_of(other) != letter)
					fail_msg("U+%04X looks like U+%04X", letter, other);
			}
		}
	}
}

static void every_letter_of_every_rom_is_drawn(void **state)
{
	(void)state;
	for (enum rom_id rom = 0; rom < ROM_COUNT; rom++) {
		for (unsigned code = 0; code <= UINT8_MAX; code++) {
			const letter_t letter = rom_letter(rom, (uint8_t)code);

			assert_int_equal(font_nearest(letter), letter);
		}
	}
}

/* The daemon follows these chains until they end, so a circle in the lists would hang it. */
static void every_chain_of_substitutes_ends(void **state)
{
	enum { STEPS_MAX = 8, LAST_WITH_SUBSTITUTES = 0x2ffff };

	(void)state;
	for (letter_t start = ' '; start <= LAST_WITH_SUBSTITUTES; start++) {
		unsigned steps = 0;

		for (letter_t letter = start; letter; letter = look_alike_of(letter))
			assert_true(steps++ < STEPS_MAX);
		steps = 0;
		for (letter_t letter = start; letter != '?'; letter = stand_in_of(letter))
			assert_true(steps++ < STEPS_MAX);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(accents_are_composed),
		cmocka_unit_test(alphabets_are_whole_and_their_letters_differ),
		cmocka_unit_test(every_letter_of_every_rom_is_drawn),
		cmocka_unit_test(every_chain_of_substitutes_ends),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
