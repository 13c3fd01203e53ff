/* Exit codes, messages on standard error, and output that users' text cannot corrupt. */
#pragma once

#include "common/util.h"

enum exit_code {
	EXIT_OK,
	EXIT_REFUSED, /* also: the user did not answer, or output could not be written */
	EXIT_USAGE,
	EXIT_NO_DAEMON,
};

enum { MESSAGE_SIZE = 1024 };

/* Each program defines its name here. Every message begins with that name. */
extern const char cli_program[];

/* Prints one line on standard error, with any control characters escaped. */
void cli_note(const char *format, ...) PRINTF_LIKE(1, 2);
/* A warning says that the command goes on as given, although that may not be what was meant. */
#define cli_warn(...) cli_note("warning: " __VA_ARGS__)
_Noreturn void cli_fail(enum exit_code code, const char *format, ...) PRINTF_LIKE(2, 3);

/* Returns the result of an allocation, and ends the program if it is NULL. */
void *cli_require_memory(void *allocated);

/* Flushes standard output, and ends the program if any output was lost. */
void cli_flush_output(void);

struct safe_text {
	char text[MESSAGE_SIZE + 1];
};

/* Returns the word with everything escaped that could steer a terminal. */
struct safe_text cli_safe(const char *word);

struct json_string {
	char text[2 * (size_t)MESSAGE_SIZE + sizeof("\"\"")];
};

/* Returns the text that cli_safe() gives as a JSON string, with its quotes. */
struct json_string cli_json(const char *word);
