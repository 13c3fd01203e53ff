/* How a client ends, and what it tells standard error. */
#pragma once

#include "common/util.h"

enum exit_code {
	EXIT_OK,
	EXIT_REFUSED, /* or no answer from the user, or output that could not be written */
	EXIT_USAGE,
	EXIT_NO_DAEMON,
};

enum { MESSAGE_SIZE = 1024 };

/* Each program defines this, as the beginning of its messages. */
extern const char cli_program[];

/* One line, in which users' text cannot steer the terminal. */
void cli_note(const char *format, ...) PRINTF_LIKE(1, 2);
/* The command goes on as it was given, but that may not be what was meant. */
#define cli_warn(...) cli_note("warning: " __VA_ARGS__)
_Noreturn void cli_fail(enum exit_code code, const char *format, ...) PRINTF_LIKE(2, 3);

/* Flush standard output, and fail if any of it was lost. */
void cli_flush_output(void);
/* On clock_now_us(). A timeout of 0 never comes. */
int64_t cli_deadline_us(int64_t timeout_ms);
