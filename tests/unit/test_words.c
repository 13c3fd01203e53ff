#include "unit.h"

#include "common/message.h"
#include "common/words.h"

#include <string.h>

static void any_text_is_one_word_once_quoted(void **state)
{
	static const char bytes[] = "an \t\r\n\\\"{}'-\xff";
	uint64_t seed = 1;

	(void)state;
	for (int round = 0; round < 20000; round++) {
		char text[9] = "", line[QUOTED_SIZE(sizeof(text))];
		struct words words;

		for (size_t i = 0, length = random_below(&seed, sizeof(text)); i < length; i++)
			text[i] = bytes[random_below(&seed, sizeof(bytes) - 1)];
		words_quote(line, text);
		assert_null(strpbrk(line, "\r\n"));
		assert_true(words_split(line, &words));
		assert_int_equal(words.count, 1);
		assert_string_equal(words.word[0], text);
	}
}

static void control_characters_do_not_reach_a_terminal(void **state)
{
	char out[64];

	(void)state;
	assert_string_equal(printable(out, sizeof(out), "é\n\033[2J\xc2\x9b\xff"),
			    "é\\x0a\\x1b[2J\\xc2\\x9b\\xff");
	assert_string_equal(printable(out, 7, "ab\ncd"), "ab\\x0a");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(any_text_is_one_word_once_quoted),
		cmocka_unit_test(control_characters_do_not_reach_a_terminal),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
