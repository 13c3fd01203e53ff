#include "config/quoting.h"

#include "common/util.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static const char comment_marks[] = "#;";
static const char escape_letters[] = "abfnrtv";
static const char escaped_bytes[] = "\a\b\f\n\r\t\v";

/* Text copied from a web page or joined from two files brings the last two along. */
static const char *const blanks[] = { " ", "\t", "\f", "\v", "\u00a0", "\ufeff" };

/* Word processors and blogs turn straight quotes into curly ones. */
static const struct quotes {
	const char *open, *close;
} quote_pairs[] = { { "\"", "\"" }, { "'", "'" }, { "\u201c", "\u201d" } };

static bool starts_with(const char *text, const char *start)
{
	return strncmp(text, start, strlen(start)) == 0;
}

static size_t blank_length(const char *text)
{
	for (size_t i = 0; i < COUNT_OF(blanks); i++)
		if (starts_with(text, blanks[i]))
			return strlen(blanks[i]);
	return 0;
}

char *quoting_trim(char *text)
{
	while (blank_length(text))
		text += blank_length(text);

	char *end = text;

	for (char *at = text; *at;) {
		const size_t blank = blank_length(at);

		at += blank ? blank : 1;
		if (!blank)
			end = at;
	}
	*end = '\0';
	return text;
}

/* Read what follows a backslash, and move past it. */
static char take_escape(char **cursor)
{
	const char *in = (*cursor)++;
	const char *letter = strchr(escape_letters, *in);

	if (letter)
		return escaped_bytes[letter - escape_letters];
	if (in[0] != 'x' || !isxdigit((unsigned char)in[1]) || !isxdigit((unsigned char)in[2]))
		return *in;
	*cursor += 2;
	return (char)strtoul((char[]){ in[1], in[2], '\0' }, NULL, 16);
}

static const char *take_quoted(char *text, const struct quotes *quotes)
{
	char *in = text + strlen(quotes->open);

	while (!starts_with(in, quotes->close)) {
		char byte = *in++;

		if (!byte)
			return "the closing quote is missing";
		if (byte == '\\' && *in)
			byte = take_escape(&in);
		*text++ = byte;
	}
	*text = '\0';
	in = quoting_trim(in + strlen(quotes->close));
	if (strcspn(in, comment_marks) > 0)
		return "text follows the closing quote; write \\\" for a quote within quotes";
	return NULL;
}

const char *quoting_unquote(char *text, struct word *word)
{
	text = quoting_trim(text);
	for (size_t i = 0; i < COUNT_OF(quote_pairs); i++)
		if (starts_with(text, quote_pairs[i].open)) {
			*word = (struct word){ .text = text, .quoted = true };
			return take_quoted(text, &quote_pairs[i]);
		}
	text[strcspn(text, comment_marks)] = '\0';
	*word = (struct word){ .text = quoting_trim(text) };
	return NULL;
}

void quoting_print(const char *text, bool is_key, FILE *out)
{
	fputc('"', out);
	for (; *text; text++) {
		const unsigned char byte = (unsigned char)*text;

		if (iscntrl(byte) || (is_key && strchr("=:;", byte)))
			fprintf(out, "\\x%02x", byte);
		else
			fprintf(out, "%s%c", strchr("\"\\", byte) ? "\\" : "", byte);
	}
	fputc('"', out);
}

void quoting_print_if_needed(const char *text, FILE *out)
{
	const char *at = text;

	while (isgraph((unsigned char)*at) && !strchr("\"'#;", *at))
		at++;
	if (*at)
		quoting_print(text, false, out);
	else
		fputs(text, out);
}
