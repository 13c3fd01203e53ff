#include "outcome.h"

#include "base/printable.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void PRINTF_LIKE(1, 0) say(const char *format, va_list arguments)
{
	char message[MESSAGE_SIZE], safe[MESSAGE_SIZE];

	vsnprintf(message, sizeof(message), format, arguments);
	fprintf(stderr, "glyphctl: %s\n", printable(safe, sizeof(safe), message));
}

void note(const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	say(format, arguments);
	va_end(arguments);
}

void fail(enum outcome outcome, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	say(format, arguments);
	va_end(arguments);
	exit((int)outcome);
}

void flush_output(void)
{
	if (fflush(stdout) != 0 || ferror(stdout))
		fail(OUTCOME_REFUSED, "cannot write to standard output: %s", strerror(errno));
}
