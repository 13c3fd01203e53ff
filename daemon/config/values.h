/* The kinds of value that keys take: how each is read, explained and written. */
#pragma once

#include "config/quoting.h"
#include "config/report.h"

struct field {
	void *at;
	size_t size;
};

#define FIELD(lvalue) ((struct field){ .at = &(lvalue), .size = sizeof(lvalue) })

bool field_is_zero(struct field field);

/* A word and the number that it stands for. Lists of these end with a NULL name. */
struct meaning {
	const char *name;
	unsigned value;
};

struct value_type {
	/* On failure it leaves the field alone, and may say what is expected. */
	bool (*parse)(const struct value_type *type, struct word word, struct field field,
		      struct message *advice);
	/* Writes the value, or in a repeated key the one with this index. */
	void (*print)(const struct value_type *type, struct field field, size_t index, FILE *out);
	/* For a key that is written once for each item: how many there are. */
	size_t (*count)(struct field field);
	bool adds_up;	      /* the key may be repeated */
	const char *expected; /* the advice, unless parse gives its own */

	/* A choice: the names of 0, 1, 2..., and other spellings. */
	const char *const *names;
	size_t name_count;
	const struct meaning *aliases;

	/* A number: its bounds, and its units from large to small. "" is that of a bare number. */
	unsigned least, most;
	const struct meaning *units;
	bool may_be_off; /* "off" is 0, or an empty text */
};

#define CHOICE(list)                                                                               \
	.parse = parse_choice, .print = print_choice, .names = (list), .name_count = COUNT_OF(list)
#define NUMBER(low, high)                                                                          \
	.parse = parse_number, .print = print_number, .least = (low), .most = (high)

bool parse_choice(const struct value_type *type, struct word word, struct field field,
		  struct message *advice);
void print_choice(const struct value_type *type, struct field field, size_t index, FILE *out);
bool parse_number(const struct value_type *type, struct word word, struct field field,
		  struct message *advice);
void print_number(const struct value_type *type, struct field field, size_t index, FILE *out);

/* The spellings of no (0) and yes (1). */
extern const struct meaning switch_words[];

/* Look a word up in any letter case. NULL if it is not listed. */
const struct meaning *meaning_of(const struct meaning *meanings, const char *word);

/* "off", "no", "false" or "none". */
bool is_off(const char *text);

/* A whole number, in decimal or after 0x, with nothing around it. */
bool read_unsigned(const char *text, unsigned most, unsigned *number);

/* Copy, and zero the rest of the field. False, with the field untouched, if it does not fit. */
bool store_text(struct field field, const char *text);

/* Add a line in this encoding, as much of it as a display can show. False if the banner is full. */
bool banner_add(struct banner *banner, const char *text, enum encoding encoding);

/* Write a key's name so that it reads back the same, on either side of an equals sign. */
void print_key_name(const char *name, FILE *out);

extern const struct value_type switch_type, text_type, path_type, key_name_type, banner_type,
	size_type, pin_type;
