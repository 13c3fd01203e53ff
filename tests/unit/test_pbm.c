/* PBM pictures, as Netpbm's specification describes them. */
#include "unit.h"

#include "client/pbm.h"

#include <string.h>

#define PARSE(literal) pbm_parse(&picture, (const uint8_t *)(literal), sizeof(literal) - 1)

static struct pbm picture;

static void expect_corners(const char *problem)
{
	assert_null(problem);
	assert_int_equal(picture.width, 9);
	assert_int_equal(picture.height, 2);
	for (unsigned y = 0; y < PBM_HEIGHT_MAX; y++)
		for (unsigned x = 0; x < PBM_WIDTH_MAX; x++)
			assert_int_equal(picture.black[y][x], (!x && !y) || (x == 8 && y == 1));
}

static void every_spelling_gives_the_same_dots(void **state)
{
	(void)state;
	expect_corners(PARSE("P1\n9 2\n1 0 0 0 0 0 0 0 0\n0 0 0 0 0 0 0 0 1\n"));
	expect_corners(PARSE("\357\273\277P1\r\n# a\r\n9\t# b\r\n2\r\n100000000000#c\r\n000001"));
	expect_corners(PARSE("P4\n9 2\n\200\177\000\377"));
	expect_corners(PARSE("P4 # a\n9 2#b\n\200\000\000\200"));
	expect_corners(PARSE("P4\r\n9 2\r\n\200\000\000\200"));
}

static void raw_dots_may_look_like_blanks_or_comments(void **state)
{
	(void)state;
	assert_null(PARSE("P4 8 2\n\n#"));
	assert_memory_equal(picture.black[0], ((bool[]){ 0, 0, 0, 0, 1, 0, 1, 0 }), 8);
	assert_memory_equal(picture.black[1], ((bool[]){ 0, 0, 1, 0, 0, 0, 1, 1 }), 8);
}

static void a_large_picture_is_cropped(void **state)
{
	static uint8_t file[sizeof("P4 800 99") + 9900] = "P4 800 99\n";

	(void)state;
	file[sizeof("P4 800 99") + 3124] = 1;
	assert_null(pbm_parse(&picture, file, sizeof(file)));
	assert_int_equal(picture.width, 800);
	assert_true(picture.black[31][199]);
}

static void what_is_wrong_is_named(void **state)
{
	(void)state;
	assert_non_null(strstr(PARSE(""), "P1 or P4"));
	assert_non_null(strstr(PARSE("P5 1 1 255 x"), "P1 or P4"));
	assert_non_null(strstr(PARSE("\377\376P\0001\0"), "UTF-16"));
	assert_non_null(strstr(PARSE("P1 0 1"), "width"));
	assert_non_null(strstr(PARSE("P1 -1 1 1"), "width"));
	assert_non_null(strstr(PARSE("P4 4294967297 1 x"), "width"));
	assert_non_null(strstr(PARSE("P1 2 1 1 2"), "0 or 1"));
	assert_non_null(strstr(PARSE("P1 2 1 1"), "ends"));
	assert_non_null(strstr(PARSE("P4 9 1\n\377"), "ends"));
	assert_non_null(strstr(PARSE("P4 65535 65535\n"), "ends"));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_spelling_gives_the_same_dots),
		cmocka_unit_test(raw_dots_may_look_like_blanks_or_comments),
		cmocka_unit_test(a_large_picture_is_cropped),
		cmocka_unit_test(what_is_wrong_is_named),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
