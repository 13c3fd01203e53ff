/* The command line. Whatever is wrong with it ends the program, with the cause and the cure. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum option_id {
	OPTION_NAME,
	OPTION_ROW,
	OPTION_ROWS,
	OPTION_TTL,
	OPTION_PRIORITY,
	OPTION_ALIGN,
	OPTION_SLIDE,
	OPTION_MIN,
	OPTION_MAX,
	OPTION_FOR,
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

struct command;

/* The strings borrow argv. */
struct request {
	const struct command *command;	   /* NULL if none was named */
	const char *options[OPTION_COUNT]; /* NULL if not given; "" for one with no value */
	char **operands;
	size_t operand_count;
};

/* Reorders argv. */
void request_parse(struct request *request, char **argv);

/* Describe the options that have a bit in the set. */
void request_print_options(unsigned options);

/* An option's value as a time such as 30s. */
int64_t request_ms(const struct request *request, enum option_id option, int64_t fallback);

/* Any name can be a key's, but warn of an operand that is nearly one of the usual six. */
void request_check_key_names(const struct request *request);

/* Require that word, which is what's value, is in a list such as "on, off". Returns it. */
const char *require_one_of(const char *what, const char *word, const char *choices);

/* A finite decimal, with a point or a comma, and blanks around it if any. */
bool parse_number(const char *text, double *number);
