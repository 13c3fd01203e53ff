/* Parses glyphctl's command line. A mistake in it ends the program with the cause and the cure. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum option_id {
	OPTION_NAME,
	OPTION_ROW,
	OPTION_ROWS,
	OPTION_COLS,
	OPTION_TTL,
	OPTION_PRIORITY,
	OPTION_WAKE,
	OPTION_ALIGN,
	OPTION_WRAP,
	OPTION_LARGE,
	OPTION_INVERT,
	OPTION_FOLLOW,
	OPTION_ONCE,
	OPTION_EVERY,
	OPTION_PAGES,
	OPTION_PRINT,
	OPTION_ALL,
	OPTION_LIST,
	OPTION_SLIDE,
	OPTION_MIN,
	OPTION_MAX,
	OPTION_FOR,
	OPTION_OFF,
	OPTION_STAND_IN,
	OPTION_REMOVE,
	OPTION_TITLE,
	OPTION_TIMEOUT,
	OPTION_SVG,
	OPTION_TEXT,
	OPTION_FRAMES,
	OPTION_JSON,
	OPTION_ENCODING,
	OPTION_SERVER,
	OPTION_WAIT,
	OPTION_HELP,
	OPTION_VERSION,
	OPTION_COUNT
};

#define OPTION_BIT(name) (UINT64_C(1) << OPTION_##name)
#define COMMON_OPTIONS                                                                             \
	(OPTION_BIT(SERVER) | OPTION_BIT(WAIT) | OPTION_BIT(HELP) | OPTION_BIT(VERSION))

#define PLACE_OPTIONS                                                                              \
	(OPTION_BIT(NAME) | OPTION_BIT(ROW) | OPTION_BIT(ROWS) | OPTION_BIT(TTL) |                 \
	 OPTION_BIT(PRIORITY) | OPTION_BIT(WAKE))
#define TEXT_OPTIONS (PLACE_OPTIONS | OPTION_BIT(COLS) | OPTION_BIT(ENCODING))

struct args;

struct command {
	const char *name, *summary, *examples;
	const char *operands, *details; /* for the help; either may be NULL */
	uint64_t options;		/* option bits, beside COMMON_OPTIONS */
	size_t fewest_operands, most_operands;
	void (*run)(const struct args *args); /* returns only if it succeeds */
};

/* All the strings point into argv. */
struct args {
	const struct command *command;	   /* NULL if none was named */
	const char *options[OPTION_COUNT]; /* NULL if not given; "" for one with no value */
	char **operands;
	size_t operand_count;
};

/* Fills in args, and moves the operands to the front of argv. The commands end with NULL. */
void args_parse(struct args *args, const struct command *const *commands, char **argv);

/* Prints a line of help for each option that has a bit in the set. */
void args_print_options(uint64_t options);

/* Returns an option's value, a time such as 30s, or the fallback if the option was not given. */
int64_t args_ms(const struct args *args, enum option_id option, int64_t fallback);

/*
 * Returns the word if it is in a list such as "on, off". Otherwise the program ends with a message
 * that calls the word `what`.
 */
const char *args_require_one_of(const char *what, const char *word, const char *choices);

/* Reads a finite decimal number. It may have a decimal point or comma, and blanks around it. */
bool args_parse_number(const char *text, double *number);
/* Reads a number that may end in k, K, M, G or T, which stand for the powers of 1000. */
bool args_parse_quantity(const char *text, double *value);
