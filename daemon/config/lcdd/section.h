/* Values of an LCDd.conf, read as leniently as LCDd reads them. */
#pragma once

#include "config/document.h"
#include "config/draft.h"

struct lcdd_section {
	struct draft *draft;
	const struct document *document;
	const char *name;
};

/* The first of repeated keys. NULL if it is absent or has no value. */
const struct entry *lcdd_find(const struct lcdd_section *section, const char *key);

/* Whether any repetition of the key has this word in its value. */
bool lcdd_lists(const struct lcdd_section *section, const char *key, const char *word);
/* A whole number in C's notation, so a leading 0 means octal. */
bool lcdd_read_number(const char *text, long *number);

/* In the following, a bad value gets a warning and leaves the default in force. */
void lcdd_warn_ignored(const struct lcdd_section *section, const struct entry *entry,
		       const char *expected);
bool lcdd_switch(const struct lcdd_section *section, const char *key, bool fallback);

/* A number beyond the bounds becomes the nearer bound. */
unsigned lcdd_number(const struct lcdd_section *section, const char *key, unsigned fallback,
		     unsigned least, unsigned most);

/* For a key that LCDd obeys and glyphd does not: warn, unless it is absent, 0 or no. */
void lcdd_warn_if_used(const struct lcdd_section *section, const char *key, const char *reason);

/* Set one of glyphd's keys. If an entry is the reason, messages name it. */
void lcdd_set(struct draft *draft, const char *name, const char *text, const struct entry *entry);

/* Set one of glyphd's keys to the value of one of LCDd's, if that is there. */
void lcdd_copy(const struct lcdd_section *section, const char *key, const char *name);

enum { LEVEL_FULL = 1000 };

/* Contrast; and Brightness and OffBrightness. Their defaults are parts of LEVEL_FULL. */
void lcdd_read_contrast(const struct lcdd_section *section, unsigned fallback);
void lcdd_read_brightness(const struct lcdd_section *section, unsigned on, unsigned off);
