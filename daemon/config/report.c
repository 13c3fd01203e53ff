#include "config/report.h"

#include "common/message.h"

#include <limits.h>

/* A cause or a place may hold a path. */
enum { TEXT_SIZE = PATH_MAX + 1024 };

void report_at(struct reporter *reporter, enum log_level level, unsigned line, const char *format,
	       ...)
{
	char cause[TEXT_SIZE], place[TEXT_SIZE] = "", shown_cause[TEXT_SIZE],
			       shown_place[TEXT_SIZE];

	if (line)
		snprintf(place, sizeof(place), "%s:%u: ", reporter->file, line);
	FORMAT_INTO(cause, format);
	reporter->errors += level == LEVEL_ERROR;
	reporter->report(level, printable(shown_place, sizeof(shown_place), place),
			 printable(shown_cause, sizeof(shown_cause), cause));
}
