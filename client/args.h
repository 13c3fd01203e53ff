/* The command line. Whatever is wrong with it ends the program, with the cause and the cure. */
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
	OPTION_FOLLOW,
	OPTION_ONCE,
	OPTION_EVERY,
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

#define OPTION_BIT(name) (1U << OPTION_##name)
#define COMMON_OPTIONS                                                                             \
	(OPTION_BIT(SERVER) | OPTION_BIT(WAIT) | OPTION_BIT(HELP) | OPTION_BIT(VERSION))

#define PLACE_OPTIONS                                                                              \
	(OPTION_BIT(NAME) | OPTION_BIT(ROW) | OPTION_BIT(ROWS) | OPTION_BIT(TTL) |                 \
	 OPTION_BIT(PRIORITY) | OPTION_BIT(WAKE))
#define TEXT_OPTIONS (PLACE_OPTIONS | OPTION_BIT(COLS) | OPTION_BIT(ENCODING))

enum { NUMBER_SIZE = 32 };

struct args;

struct command {
	const char *name, *summary, *examples;
	const char *operands, *details; /* may be NULL */
	unsigned options;		/* beside the common ones */
	size_t fewest_operands, most_operands;
	void (*run)(const struct args *args); /* if it returns, it has succeeded */
};

/* The strings borrow argv. */
struct args {
	const struct command *command;	   /* NULL if none was named */
	const char *options[OPTION_COUNT]; /* NULL if not given; "" for one with no value */
	char **operands;
	size_t operand_count;
};

/* Reorders argv. The list of commands ends with NULL. */
void args_parse(struct args *args, const struct command *const *commands, char **argv);

/* Describe the options that have a bit in the set. */
void args_print_options(unsigned options);

/* An option's value as a time such as 30s. */
int64_t args_ms(const struct args *args, enum option_id option, int64_t fallback);

/* Any name can be a key's, but warn of an operand that is nearly one of the usual six. */
void args_check_key_names(const struct args *args);

/* Require that word, which is what's value, is in a list such as "on, off". Returns it. */
const char *args_require_one_of(const char *what, const char *word, const char *choices);

/* A finite decimal, with a point or a comma, and blanks around it if any. */
bool args_parse_number(const char *text, double *number);
