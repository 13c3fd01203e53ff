/* An INI file of either format as a list of entries, its quoting, and messages about its lines. */
#pragma once

#include "base/log.h"
#include "common/message.h"
#include <stdbool.h>
#include <stdio.h>

/* Receives each error and warning. The place is "FILE:LINE: ", or empty. */
typedef void report_fn(enum log_level level, const char *place, const char *cause);

struct reporter {
	const char *file;
	report_fn *report;
	size_t errors;
};

/* An origin is a setting's name as the user spelt it and its line, or a flag and line 0. */
struct origin {
	const char *name;
	unsigned line;
};

/* Reports an error or a warning. With line 0, as for a flag, no place precedes the cause. */
void report_at(struct reporter *reporter, enum log_level level, unsigned line, const char *format,
	       ...) PRINTF_LIKE(4, 5);

#define report_error(reporter, ...) report_at(reporter, LEVEL_ERROR, __VA_ARGS__)
#define report_warning(reporter, ...) report_at(reporter, LEVEL_WARNING, __VA_ARGS__)

struct word {
	const char *text;
	bool quoted;
};

/* Writes text in quotes. With is_name, the result can also stand before an equals sign. */
void quoting_print(const char *text, bool is_name, FILE *out);

/* Writes a value, with quotes only if it needs them. */
void quoting_print_if_needed(const char *text, FILE *out);

struct entry {
	const char *section; /* empty before the first heading */
	struct word name;    /* its text is NULL in a heading */
	struct word value;
	unsigned line;
	bool is_set_aside; /* native_read() reads this entry last */
};

struct document {
	char *names_and_values; /* which the entries point into */
	struct entry *entries;
	size_t count, room;
};

/*
 * Lines that cannot be read are reported and left out. Returns false, after a report, if the
 * whole file is of no use. Either way, release with document_free().
 */
bool document_parse(struct document *document, const void *bytes, size_t size,
		    struct reporter *reporter);
void document_free(struct document *document);

/* Returns whether the entry has this section and name, in any letter case. NULL is any name. */
bool entry_is(const struct entry *entry, const char *section, const char *name);

/* Returns the first entry that entry_is() accepts, or NULL. A NULL name finds the heading. */
const struct entry *document_find(const struct document *document, const char *section,
				  const char *name);

/* Returns the next entry with the same section and name, or NULL. */
const struct entry *document_next(const struct document *document, const struct entry *entry);

/* Warns of a value that is not UTF-8, since reading it as Latin-1 is only a guess. */
void entry_warn_unless_utf8(const struct entry *entry, struct reporter *reporter);

static inline struct origin entry_origin(const struct entry *entry)
{
	return (struct origin){ .name = entry->name.text, .line = entry->line };
}
