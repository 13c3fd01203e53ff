/* The types of value that settings take: how each is read, explained and written. */
#pragma once

#include "config/document.h"
#include "config/settings.h"

struct field {
	void *at;
	size_t size;
};

#define FIELD(lvalue) ((struct field){ .at = &(lvalue), .size = sizeof(lvalue) })

bool field_is_zero(struct field field);
/* Sets a field that is a bool, an enum or an unsigned. */
void field_set_number(struct field field, unsigned number);

/* This pairs a word with the number that it stands for. A list of them ends with a NULL name. */
struct named_value {
	const char *name;
	unsigned value;
};

/* This is one value that is being parsed into a field, or printed from it. */
struct value {
	const struct value_type *type;
	struct field field;
	struct word word;    /* to be parsed */
	struct draft *draft; /* for a value that concerns other fields of the draft too */
	/* parse() may write advice here, which then replaces the type's expected. */
	struct message advice;
	size_t index; /* which item of a repeated setting to print */
};

struct value_type {
	/* Returns false for a bad value, and leaves the field alone. */
	bool (*parse)(struct value *value);
	void (*print)(const struct value *value, FILE *out);
	/* Returns the number of items, for a setting that is written once for each item. */
	size_t (*count)(struct field field);
	bool adds_up; /* the setting may be repeated */
	const char *expected;

	/* A choice has names for 0, 1, 2..., and aliases. Its field is a bool or an enum. */
	const char *const *names;
	size_t name_count;
	const struct named_value *aliases;

	/* The rest describe a number or a time, whose field is an unsigned. */
	unsigned least, most;
	const struct named_value *units; /* their factors; "" stands for a bare number */
	int64_t unit_us, bare_unit_us;	 /* of a time: in the field, and of a bare number */
	bool may_be_off;		 /* "off" is 0, or an empty text */
};

#define CHOICE(list)                                                                               \
	value_parse_choice, value_print_choice, .names = (list), .name_count = COUNT_OF(list)
#define NUMBER(low, high) value_parse_number, value_print_number, .least = (low), .most = (high)
#define TIME_MS(low, high) NUMBER(low, high), .unit_us = 1000, .bare_unit_us = 1000000
#define TIME_US(low, high) NUMBER(low, high), .unit_us = 1, .bare_unit_us = 1

bool value_parse_choice(struct value *value);
void value_print_choice(const struct value *value, FILE *out);
bool value_parse_number(struct value *value);
void value_print_number(const struct value *value, FILE *out);

/* Returns Enter for "enter" and so on, an empty name for "off", and any other name as it is. */
const char *value_usual_key_name(const char *name);

/* These are the spellings of no (0) and yes (1). */
extern const struct named_value value_switch_words[];

/* Looks a word up in any letter case. Returns NULL if it is not listed. */
const struct named_value *named_value_find(const struct named_value *values, const char *word);

/* Returns whether a list that ends with a NULL has the word, in any letter case. */
bool value_is_among(const char *word, const char *const *list);

/* Returns whether the text is "off", "no", "false" or "none". */
bool value_is_off(const char *text);

/* Reads a whole number up to most, in decimal or after 0x, with nothing around it. */
bool value_read_unsigned(const char *text, unsigned most, unsigned *number);

/* Copies text, and zeroes the rest of the field. Returns false if the text does not fit. */
bool field_set_text(struct field field, const char *text);

/* Adds as much of a line as a display can show. Returns false if the banner is full. */
bool value_add_banner_line(struct banner *banner, const char *text, enum encoding encoding);

/* Writes a key's name so that it reads back the same, on either side of an equals sign. */
void value_print_key_name(const char *name, FILE *out);

extern const struct value_type text_type, path_type, key_name_type, banner_type, pin_type,
	switch_type;
