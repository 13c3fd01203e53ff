/* Decoding. Expected values come from the Unicode standard, and from LCDd 0.5.9 on a modelled A00.
 */
#include "unit.h"

#include "common/text.h"
#include "common/util.h"

#include <string.h>
#include <uchar.h>
#include <utf8proc.h>

enum { ROOM = 256 };

static void expect(const char *bytes, enum encoding encoding, const char32_t *wanted)
{
	letter_t letters[ROOM];
	const size_t count = text_decode(bytes, encoding, letters, ROOM);

	for (size_t i = 0; i < count; i++)
		assert_int_equal(letters[i], wanted[i]);
	assert_int_equal(wanted[count], 0);
}

static void utf8_if_valid_and_else_latin1(void **state)
{
	(void)state;
	expect("21°C", ENCODING_AUTO, U"21°C");
	expect("21\260C", ENCODING_AUTO, U"21°C");
	expect("\\~", ENCODING_AUTO, U"\\~");
	/*
	 * UTF-8 stays UTF-8 when a letter was cut, at either end or within, or a byte has strayed
	 * in.
	 */
	expect("D\303\251j\303", ENCODING_AUTO, U"Déj");
	expect("\303\251 \342\200", ENCODING_AUTO, U"é ");
	expect("\200\223 D\303\251j", ENCODING_AUTO, U" Déj");
	expect("\320\237\321\200\320|x", ENCODING_AUTO, U"Пр|x");
	expect("\305\201 21\260C \351t\377", ENCODING_AUTO, U"Ł 21°C ét█");
	expect("\346\235\261\344\272\254\351", ENCODING_AUTO, U"東京");
	/* Latin-1 stays Latin-1 when some of it is valid UTF-8 by chance. */
	expect("\273Gr\374\337\253", ENCODING_AUTO, U"»Grüß«");
	expect("\253\240caf\351\240\273", ENCODING_AUTO, U"«\u00a0café\u00a0»");
	expect("\300\257", ENCODING_AUTO, U"À¯");      /* overlong */
	expect("\355\277\277", ENCODING_AUTO, U"í¿¿"); /* a surrogate */
	expect("é", ENCODING_LATIN1, U"Ã©");
	expect("a\351b\342\202", ENCODING_UTF8, U"a\ufffdb\ufffd\ufffd");
}

static void bytes_mean_what_they_do_to_lcdd(void **state)
{
	const char32_t passed[] = { LETTER_RAW | 0x10, LETTER_RAW | 0x7f, LETTER_RAW | 0x80,
				    LETTER_RAW | 0x9f, 0 };

	(void)state;
	expect("\377\377", ENCODING_AUTO, U"██");
	expect("ÿ", ENCODING_AUTO, U"ÿ");
	expect("\032\033", ENCODING_AUTO, U"→←");
	expect("\032é\033é", ENCODING_AUTO, U"→é←é");
	expect("\020\177\200\237", ENCODING_AUTO, passed);
	expect("a\255b", ENCODING_AUTO, U"a-b");
}

static void cgram_codes_are_blanks_in_every_encoding(void **state)
{
	(void)state;
	for (enum encoding encoding = 0; encoding < ENCODING_COUNT; encoding++)
		for (char code = 1; code < 16; code++)
			expect((const char[]){ code, 0 }, encoding, U" ");
}

static void chosen_encodings(void **state)
{
	(void)state;
	expect("\360\322\311\327\305\324 \243\377", ENCODING_KOI8_R, U"Привет ёЪ");
	expect("\317\360\350\342\345\362 \270\377\210", ENCODING_CP1251, U"Привет ёя€");
	expect("\277\340\330\322\325\342 \361\377", ENCODING_ISO8859_5, U"Привет ёџ");
	expect("\\\337\032", ENCODING_RAW,
	       (const char32_t[]){ LETTER_RAW | 0x5c, LETTER_RAW | 0xdf, LETTER_RAW | 0x1a, 0 });
}

static void every_byte_of_a_code_page_is_one_letter(void **state)
{
	(void)state;
	for (enum encoding encoding = ENCODING_LATIN1; encoding < ENCODING_COUNT; encoding++) {
		for (unsigned byte = 1; byte <= UINT8_MAX; byte++) {
			letter_t letter = 0;

			assert_int_equal(
				text_decode((char[]){ (char)byte, 0 }, encoding, &letter, 1), 1);
			assert_true(letter >= ' ');
		}
	}
}

static void what_a_person_sees_as_one_letter_is_one(void **state)
{
	(void)state;
	expect("Jo\u0301ga", ENCODING_AUTO, U"Jóga");
	expect("e\u0302\u0323", ENCODING_AUTO, U"\u1ec7");
	expect("\u212b\u2126", ENCODING_AUTO, U"\u00c5\u03a9");
	expect("\u30ab\u3099", ENCODING_AUTO, U"\u30ac");
	expect("\u1112\u1161\u11ab", ENCODING_AUTO, U"\ud55c");
	expect("<👩\u200d👩\u200d👧>", ENCODING_AUTO, U"<👩>");
	expect("👍🏽❤\ufe0f", ENCODING_AUTO, U"👍❤");
	expect("🇵🇱🇮🇸", ENCODING_AUTO, U"⚑⚑");
	expect("\ufeffa\u200bb\u00adc\u200e", ENCODING_AUTO, U"abc");
	expect("ｶﾞﾊﾟ", ENCODING_AUTO, U"ｶﾞﾊﾟ");
	expect("a\302\233b\u2028", ENCODING_AUTO, U"a b ");
}

static void a_mark_with_no_composed_form_stays_with_its_letter(void **state)
{
	letter_t letters[ROOM];
	char utf8[LETTER_UTF8_SIZE];

	(void)state;
	assert_int_equal(text_decode("и\u0301x", ENCODING_AUTO, letters, ROOM), 2);
	assert_int_equal(letter_base(letters[0]), U'и');
	assert_int_equal(letter_mark(letters[0]), 0x301);
	assert_int_equal(letter_to_utf8(letters[0], utf8), 4);
	assert_string_equal(utf8, "и\u0301");
}

static void room_is_respected(void **state)
{
	letter_t letters[3] = { 0 };

	(void)state;
	assert_int_equal(text_decode("ae\u0301cd", ENCODING_AUTO, letters, 2), 2);
	assert_memory_equal(letters, U"aé", sizeof(letters));
}

/* Ranges that are rich in marks, joiners and characters that compose. */
static int32_t random_point(uint64_t *seed)
{
	static const uint32_t starts[] = { 0x20,   0x80,   0x100,  0x300,  0x300,   0x400,
					   0x600,  0x900,  0x1100, 0x1160, 0x1f00,  0x2000,
					   0x3080, 0xac00, 0xfe00, 0xff60, 0x1d15e, 0x1f1e0 };

	return (int32_t)(starts[random_below(seed, COUNT_OF(starts))] + random_below(seed, 0x5f));
}

static void letters_survive_being_written_and_read(void **state)
{
	uint64_t seed = 1;

	(void)state;
	for (unsigned round = 0; round < 20000; round++) {
		char text[ROOM], again[ROOM] = "";
		letter_t first[ROOM], second[ROOM];
		size_t length = 0;

		for (unsigned points = random_below(&seed, 24); points; points--)
			length += (size_t)utf8proc_encode_char(random_point(&seed),
							       (uint8_t *)text + length);
		text[length] = '\0';

		const size_t count = text_decode(text, ENCODING_AUTO, first, ROOM);

		assert_true(count <= length);
		length = 0;
		for (size_t i = 0; i < count; i++)
			length += letter_to_utf8(first[i], again + length);
		assert_int_equal(text_decode(again, ENCODING_AUTO, second, ROOM), count);
		assert_memory_equal(first, second, count * sizeof(*first));
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(utf8_if_valid_and_else_latin1),
		cmocka_unit_test(bytes_mean_what_they_do_to_lcdd),
		cmocka_unit_test(cgram_codes_are_blanks_in_every_encoding),
		cmocka_unit_test(chosen_encodings),
		cmocka_unit_test(every_byte_of_a_code_page_is_one_letter),
		cmocka_unit_test(what_a_person_sees_as_one_letter_is_one),
		cmocka_unit_test(a_mark_with_no_composed_form_stays_with_its_letter),
		cmocka_unit_test(room_is_respected),
		cmocka_unit_test(letters_survive_being_written_and_read),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
