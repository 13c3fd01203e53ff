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

/* Where a value came from: a key as the user spelt it and its line, or a flag and line 0. */
struct origin {
	const char *name;
	unsigned line;
};

/* Line 0 is for what has no line, such as a flag: the cause then stands alone. */
void report_at(struct reporter *reporter, enum log_level level, unsigned line, const char *format,
	       ...) PRINTF_LIKE(4, 5);

#define report_error(reporter, ...) report_at(reporter, LEVEL_ERROR, __VA_ARGS__)
#define report_warning(reporter, ...) report_at(reporter, LEVEL_WARNING, __VA_ARGS__)

struct word {
	const char *text;
	bool quoted;
};

/* Skips blanks at the start, and cuts them off the end. No-break spaces are blanks too. */
char *quoting_trim(char *text);

/* Write text in quotes, fit to stand on either side of an equals sign. */
void quoting_print(const char *text, bool is_name, FILE *out);

/* Write a value, with quotes only if it needs them. */
void quoting_print_if_needed(const char *text, FILE *out);

struct entry {
	const char *section; /* empty before the first heading */
	struct word name;    /* its text is NULL in a heading */
	struct word value;
	unsigned line;
	bool is_set_aside; /* for the reader of the format to use */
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

/* Whether it has this key in this section, in any letter case. A NULL key stands for any. */
bool entry_is(const struct entry *entry, const char *section, const char *name);

/* The first such key, in any letter case, or with a NULL key the heading. NULL if there is none. */
const struct entry *document_find(const struct document *document, const char *section,
				  const char *name);

/* The next repetition of that entry's key, or NULL. */
const struct entry *document_next(const struct document *document, const struct entry *entry);

/* Other bytes are shown as Latin-1, which is only a guess at the editor's code page. */
void entry_warn_unless_utf8(const struct entry *entry, struct reporter *reporter);

static inline struct origin entry_origin(const struct entry *entry)
{
	return (struct origin){ .name = entry->name.text, .line = entry->line };
}
