/* An INI file of either format, as a list of its headings and keys. */
#pragma once

#include "config/quoting.h"
#include "config/report.h"

struct entry {
	const char *section; /* empty before the first heading */
	struct word key;     /* its text is NULL in a heading */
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
bool entry_is(const struct entry *entry, const char *section, const char *key);

/* The first such key, in any letter case, or with a NULL key the heading. NULL if there is none. */
const struct entry *document_find(const struct document *document, const char *section,
				  const char *key);

/* The next repetition of that entry's key, or NULL. */
const struct entry *document_next(const struct document *document, const struct entry *entry);

/* Other bytes are shown as Latin-1, which is only a guess at the editor's code page. */
void entry_warn_unless_utf8(const struct entry *entry, struct reporter *reporter);

static inline struct origin entry_origin(const struct entry *entry)
{
	return (struct origin){ .name = entry->key.text, .line = entry->line };
}
