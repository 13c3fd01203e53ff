#include "config/document.h"

#include "config/charset.h"

#include <ini.h>
#include <stdlib.h>
#include <string.h>

/* inih's shortest line limit is 200 bytes. */
enum { HEAD_MAX = 190, FIRST_ROOM = 64 };

static int keep_name(void *line, const char *section, const char *key, const char *value)
{
	const char *name = *section ? section : key;

	(void)value;
	memmove(line, name, strlen(name) + 1);
	return *name != '\0';
}

/*
 * Replace a line by the name of its section or key. inih is shown one line at a time, and only
 * its head: given more, it joins indented lines, splits long ones, finds comments within quotes
 * and tells of the first error alone. It passes a heading on only with a key, so one is added.
 */
static bool reduce_to_name(char *line)
{
	char head[HEAD_MAX + sizeof("\n=")];

	snprintf(head, sizeof(head), "%.*s%s", HEAD_MAX, line, *line == '[' ? "\n=" : "");
	return ini_parse_string(head, keep_name, line) == 0;
}

/* Even a faulty heading opens its section, so that the keys below it are not blamed too. */
static const char *read_heading(char *line, struct entry *entry)
{
	char *rest = strchr(line, ']');
	const bool is_whole = rest && reduce_to_name(line);

	entry->section = trim(is_whole ? line : line + 1);
	if (!is_whole)
		return "expected a heading such as [display]";
	if (strcspn(trim(rest + 1), "#;") > 0)
		return "text follows the heading; give it a line of its own";
	return NULL;
}

static const char *read_key(char *line, struct entry *entry)
{
	static const char expected[] = "expected \"key = value\", a [section] or a # comment";
	char *separator = strpbrk(line, "=:");

	if (!separator)
		return expected;
	/* Close up the blanks before the separator, which might carry it out of the head. */
	*separator = '\0';
	line = trim(line);
	line[strlen(line)] = '=';
	if (!reduce_to_name(line) || unquote(line, &entry->key) || !*entry->key.text ||
	    (!entry->key.quoted && strpbrk(entry->key.text, " \t")))
		return expected;
	return unquote(separator + 1, &entry->value);
}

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

/* A line ends with LF, CRLF or CR. */
static char *take_line(char **cursor)
{
	char *line = *cursor, *end = line + strcspn(line, "\r\n");

	*cursor = end + (*end != '\0') + (end[0] == '\r' && end[1] == '\n');
	*end = '\0';
	return trim(line);
}

static bool read_lines(struct document *document, struct reporter *reporter)
{
	struct entry entry = { .section = "" };

	for (char *cursor = document->text; *cursor;) {
		char *line = take_line(&cursor);

		entry = (struct entry){ .section = entry.section, .line = entry.line + 1 };
		/* Ctrl-Z ends a file that DOS tools wrote. */
		if (strcspn(line, "#;\x1a") == 0)
			continue;

		const bool is_heading = *line == '[';
		const char *problem = (is_heading ? read_heading : read_key)(line, &entry);

		if (problem)
			report_error(reporter, entry.line, "%s", problem);
		if ((!problem || is_heading) && !append(document, &entry))
			return false;
	}
	return true;
}

bool document_parse(struct document *document, const void *bytes, size_t size,
		    struct reporter *reporter)
{
	size_t length = 0;

	*document = (struct document){ .text = charset_decode(bytes, size, &length) };
	if (document->text && strlen(document->text) < length) {
		unsigned line = 1;

		for (const char *at = document->text; *at; at++)
			line += *at == '\n';
		report_error(reporter, line,
			     "this is not text (it has a NUL byte); save it as UTF-8");
		return false;
	}
	if (document->text && read_lines(document, reporter))
		return true;
	report_error(reporter, 0, "%s: out of memory", reporter->file);
	return false;
}

void document_free(struct document *document)
{
	free(document->entries);
	free(document->text);
}

static const struct entry *find_from(const struct document *document, size_t first,
				     const char *section, const char *key)
{
	for (size_t i = first; i < document->count; i++) {
		const struct entry *entry = &document->entries[i];

		if (strcasecmp(entry->section, section) == 0 &&
		    (!key || (entry->key.text && strcasecmp(entry->key.text, key) == 0)))
			return entry;
	}
	return NULL;
}

const struct entry *document_find(const struct document *document, const char *section,
				  const char *key)
{
	return find_from(document, 0, section, key);
}

const struct entry *document_next(const struct document *document, const struct entry *entry)
{
	return find_from(document, (size_t)(entry - document->entries) + 1, entry->section,
			 entry->key.text);
}

void entry_warn_unless_utf8(const struct entry *entry, struct reporter *reporter)
{
	if (!text_looks_like_utf8(entry->value.text))
		report_warning(reporter, entry->line,
			       "%s is not UTF-8 and is read as Latin-1; if that is wrong, save the "
			       "file as UTF-8",
			       entry->key.text);
	else if (!text_is_utf8(entry->value.text))
		report_warning(reporter, entry->line,
			       "%s is UTF-8 with a broken letter in it; type the line again",
			       entry->key.text);
}
