/* Parses an INI file of either format, with its quotes and escapes, and reports on its lines. */
#include "config/document.h"
#include "common/file.h"
#include "common/text.h"
#include <ctype.h>
#include <ini.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

/* A cause or a place may hold a path. */
enum { TEXT_SIZE = PATH_MAX + 1024 };

void report_at(struct reporter *reporter, enum log_level level, unsigned line, const char *format,
	       ...)
{
	char cause[TEXT_SIZE], place[TEXT_SIZE] = "";
	char shown_cause[TEXT_SIZE], shown_place[TEXT_SIZE];

	if (line)
		snprintf(place, sizeof(place), "%s:%u: ", reporter->file, line);
	FORMAT_INTO(cause, format);
	reporter->errors += level == LEVEL_ERROR;
	reporter->report(level, printable(shown_place, sizeof(shown_place), place),
			 printable(shown_cause, sizeof(shown_cause), cause));
}

static const char comment_marks[] = "#;";
static const char escape_letters[] = "abfnrtv";
static const char escaped_bytes[] = "\a\b\f\n\r\t\v";

/* Word processors and blogs turn straight quotes into curly ones. */
static const struct quotes {
	const char *open, *close;
} quote_pairs[] = { { "\"", "\"" }, { "'", "'" }, { "\u201c", "\u201d" } };

static bool starts_with(const char *text, const char *start)
{
	return strncmp(text, start, strlen(start)) == 0;
}

/* Returns the byte that the text after a backslash stands for, and moves past that text. */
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
	in = file_trim(in + strlen(quotes->close));
	if (strcspn(in, comment_marks) > 0)
		return "text follows the closing quote; write \\\" for a quote within quotes";
	return NULL;
}

/* Takes off blanks, quotes and a comment, in place. Returns NULL, or what is wrong. */
static const char *unquote(char *text, struct word *word)
{
	text = file_trim(text);
	for (size_t i = 0; i < COUNT_OF(quote_pairs); i++)
		if (starts_with(text, quote_pairs[i].open)) {
			*word = (struct word){ .text = text, .quoted = true };
			return take_quoted(text, &quote_pairs[i]);
		}
	text[strcspn(text, comment_marks)] = '\0';
	*word = (struct word){ .text = file_trim(text) };
	return NULL;
}

void quoting_print(const char *text, bool is_name, FILE *out)
{
	fputc('"', out);
	for (; *text; text++) {
		const unsigned char byte = (unsigned char)*text;

		if (iscntrl(byte) || (is_name && strchr("=:;", byte)))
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

enum { FIRST_ROOM = 64 };

/*
 * inih parses the file. Its options differ between systems, so the reader rewrites each line to
 * suit any of them. A line is trimmed, since indentation would continue the line before. A long
 * line is folded into such continuation lines, each between two FOLD marks that keep its blanks.
 * And a semicolon is disguised, since inih would find a comment even within quotes.
 */
enum { PIECE_MAX = 180, FOLD = '\x01', SEMICOLON = '\x02' };

struct ini_input {
	struct document *document;
	struct reporter *reporter;
	char *next_line, *rest; /* the rest of the file, and of the line being folded */
	unsigned line;
	enum { LINE_EMPTY, LINE_HEADING, LINE_SETTING } kind;
	const char *section;
	char *name, *value; /* of this line; NULL until inih has found them */
	char *unused;	    /* in names_and_values */
	bool out_of_memory;
};

static bool append(struct document *document, const struct entry *entry)
{
	if (document->count == document->room) {
		const size_t room = MAX(2 * document->room, FIRST_ROOM);
		struct entry *entries = reallocarray(document->entries, room, sizeof(*entries));

		if (!entries)
			return false;
		document->entries = entries;
		document->room = room;
	}
	document->entries[document->count++] = *entry;
	return true;
}

/* Adds the line that inih has just parsed to the document, or reports what is wrong with it. */
static void finish_line(struct ini_input *input)
{
	struct entry entry = { .section = input->section, .line = input->line };
	const char *problem = "expected \"key = value\", a [section] or a # comment";

	if (input->kind == LINE_HEADING)
		problem = NULL;
	else if (input->name && !unquote(input->name, &entry.name) && *entry.name.text &&
		 (entry.name.quoted || !strpbrk(entry.name.text, " \t")))
		problem = unquote(input->value, &entry.value);
	if (problem && input->kind == LINE_SETTING)
		report_error(input->reporter, input->line, "%s", problem);
	else if (!problem)
		input->out_of_memory |= !append(input->document, &entry);
	input->name = input->value = NULL;
	input->kind = LINE_EMPTY;
}

/* Even a faulty heading opens its section, so that the settings below it are not blamed too. */
static void rewrite_heading(struct ini_input *input, char *line, char *out, size_t room)
{
	char *rest = line + 1;
	const char *name = file_trim(strsep(&rest, "]"));

	if (!rest || !*name)
		report_error(input->reporter, input->line, "expected a heading such as [display]");
	else if (strcspn(file_trim(rest), comment_marks) > 0)
		report_error(input->reporter, input->line,
			     "text follows the heading; give it a line of its own");
	snprintf(out, room, "[%.*s]", PIECE_MAX, name);
}

static void fold(struct ini_input *input, const char *indent, char *out, size_t room)
{
	const size_t length = strnlen(input->rest, PIECE_MAX);

	snprintf(out, room, "%s%.*s%c", indent, (int)length, input->rest, FOLD);
	input->rest += length;
}

/* Begins to pass the next line to inih. Returns false at the end of the file. */
static bool begin_line(struct ini_input *input, char *out, size_t room)
{
	finish_line(input);
	if (!*input->next_line)
		return false;

	char *line = file_trim(file_take_line(&input->next_line)), *separator = strpbrk(line, "=:");

	input->line++;
	*out = '\0';
	/* Ctrl-Z ends a file that DOS tools wrote. */
	if (strcspn(line, "#;\x1a") == 0)
		return true;
	input->kind = *line == '[' ? LINE_HEADING : LINE_SETTING;
	if (input->kind == LINE_HEADING) {
		rewrite_heading(input, line, out, room);
	} else if (separator && separator > line) {
		/* The separator must be in the first piece, so the blanks before it are removed. */
		*separator = '\0';

		const size_t gap = (size_t)(separator - line) - strlen(file_trim(line));

		input->rest = memmove(line + gap, line, strlen(line));
		*separator = '=';
		if (separator - input->rest < PIECE_MAX)
			fold(input, "", out, room);
		else
			input->rest = "";
	}
	return true;
}

static char *read_line(char *out, int size, void *context)
{
	struct ini_input *input = context;

	/* inih reports a heading only together with a setting, so a dummy setting follows it. */
	if (input->kind == LINE_HEADING && !input->name)
		fold(input, "heading=", out, (size_t)size);
	else if (*input->rest)
		fold(input, (const char[]){ ' ', FOLD, '\0' }, out, (size_t)size);
	else if (!begin_line(input, out, (size_t)size))
		return NULL;
	for (char *semicolon = out; (semicolon = strchr(semicolon, ';'));)
		*semicolon = SEMICOLON;
	return out;
}

/* Copies text into the document, and undoes the folding and the disguise of semicolons. */
static char *keep(struct ini_input *input, const char *text)
{
	char *kept = input->unused;

	for (; *text; text++)
		if (*text != FOLD)
			*input->unused++ = (char)(*text == SEMICOLON ? ';' : *text);
	*input->unused++ = '\0';
	return kept;
}

static int take_setting(void *context, const char *section, const char *name, const char *value)
{
	struct ini_input *input = context;

	if (input->kind == LINE_HEADING) {
		input->section = input->name = keep(input, section);
	} else if (input->name) {
		input->unused--;
		keep(input, value);
	} else {
		input->name = keep(input, name);
		input->value = keep(input, value);
	}
	return true;
}

bool document_parse(struct document *document, const void *bytes, size_t size,
		    struct reporter *reporter)
{
	size_t length;
	char *text = file_decode(bytes, size, &length);
	struct ini_input input = { document, reporter, text, .rest = "", .section = "" };
	const bool is_text = !text || strlen(text) == length;

	*document = (struct document){ .names_and_values = malloc(length + 2) };
	input.unused = document->names_and_values;
	if (!is_text) {
		for (const char *at = text; *at; at++)
			input.line += *at == '\n';
		report_error(reporter, input.line + 1,
			     "this is not text (it has a NUL byte); save it as UTF-8");
	} else if (!text || !input.unused ||
		   ini_parse_stream(read_line, &input, take_setting, &input) < 0) {
		input.out_of_memory = true;
	}
	if (input.out_of_memory)
		report_error(reporter, 0, "%s: out of memory", reporter->file);
	free(text);
	return is_text && !input.out_of_memory;
}

void document_free(struct document *document)
{
	free(document->entries);
	free(document->names_and_values);
}

bool entry_is(const struct entry *entry, const char *section, const char *name)
{
	return strcasecmp(entry->section, section) == 0 &&
	       (!name || (entry->name.text && strcasecmp(entry->name.text, name) == 0));
}

static const struct entry *find_from(const struct document *document, size_t first,
				     const char *section, const char *name)
{
	for (size_t i = first; i < document->count; i++)
		if (entry_is(&document->entries[i], section, name))
			return &document->entries[i];
	return NULL;
}

const struct entry *document_find(const struct document *document, const char *section,
				  const char *name)
{
	return find_from(document, 0, section, name);
}

const struct entry *document_next(const struct document *document, const struct entry *entry)
{
	return find_from(document, (size_t)(entry - document->entries) + 1, entry->section,
			 entry->name.text);
}

void entry_warn_unless_utf8(const struct entry *entry, struct reporter *reporter)
{
	if (!text_looks_like_utf8(entry->value.text))
		report_warning(reporter, entry->line,
			       "%s is not UTF-8 and is read as Latin-1; if that is wrong, save the "
			       "file as UTF-8",
			       entry->name.text);
	else if (!text_is_utf8(entry->value.text))
		report_warning(reporter, entry->line,
			       "%s is UTF-8 with a broken letter in it; type the line again",
			       entry->name.text);
}
