#include "common/words.h"

#include <string.h>

static const char escaped_bytes[] = "\n\r\t";
static const char escape_letters[] = "nrt";

static char translate(char byte, const char *from, const char *to)
{
	const char *found = strchr(from, byte);

	if (found)
		return to[found - from];
	return byte;
}

static bool is_blank(char byte)
{
	return byte == ' ' || byte == '\t';
}

/*
 * Unquotes the word at *cursor in place, and moves past it. A closing quote or brace ends a word.
 */
static bool take_word(char **cursor)
{
	char *in = *cursor, *out = *cursor;
	char closer = '\0';

	while (*in) {
		const char byte = *in++;

		if (byte == '\\') {
			if (!*in)
				return false;
			*out++ = translate(*in++, escape_letters, escaped_bytes);
		} else if (closer ? byte == closer : is_blank(byte)) {
			closer = '\0';
			break;
		} else if (!closer && (byte == '"' || byte == '{')) {
			closer = byte == '{' ? '}' : '"';
		} else {
			*out++ = byte;
		}
	}
	*out = '\0';
	*cursor = in;
	return !closer;
}

bool words_split(char *line, struct words *words)
{
	words->count = 0;
	for (;;) {
		while (is_blank(*line))
			line++;
		words->word[words->count] = *line ? line : NULL;
		if (!*line)
			return true;
		if (words->count++ == WORDS_MAX || !take_word(&line))
			return false;
	}
}

size_t words_quote(char *out, const char *text)
{
	const bool grouped = !*text || strpbrk(text, " \t\r\n\\\"{}");
	char *end = out;

	if (grouped)
		*end++ = '"';
	for (; *text; text++) {
		if (strchr("\t\r\n\\\"", *text))
			*end++ = '\\';
		*end++ = translate(*text, escaped_bytes, escape_letters);
	}
	if (grouped)
		*end++ = '"';
	*end = '\0';
	return (size_t)(end - out);
}

void words_write(const char *text, FILE *out)
{
	char word[QUOTED_SIZE(LINE_SIZE)];

	if (strlen(text) <= LINE_SIZE)
		fwrite(word, 1, words_quote(word, text), out);
}
