/* How glyphctl ends, and what it tells standard error. */
#pragma once

#include "base/util.h"

/* These are the exit codes. */
enum outcome {
	OUTCOME_OK,
	OUTCOME_REFUSED, /* or no answer from the user, or output that could not be written */
	OUTCOME_USAGE,
	OUTCOME_NO_DAEMON,
};

enum { MESSAGE_SIZE = 1024 };

/* One line, in which users' text cannot steer the terminal. */
void note(const char *format, ...) PRINTF_LIKE(1, 2);
/* The command goes on as it was given, but that may not be what was meant. */
#define warn(...) note("warning: " __VA_ARGS__)
_Noreturn void fail(enum outcome outcome, const char *format, ...) PRINTF_LIKE(2, 3);

/* Flush standard output, and fail if any of it was lost. */
void flush_output(void);
