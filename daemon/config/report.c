#include "config/report.h"

#include "base/printable.h"

#include <stdarg.h>

enum { CAUSE_SIZE = 1024 };

void report_at(struct reporter *reporter, enum log_level level, unsigned line, const char *format,
	       ...)
{
	char cause[CAUSE_SIZE], shown_cause[CAUSE_SIZE], shown_place[CAUSE_SIZE];
	struct message place = { 0 };
	va_list args;

	va_start(args, format);
	vsnprintf(cause, sizeof(cause), format, args);
	va_end(args);
	if (line)
		message_add(&place, "%s:%u: ", reporter->file, line);
	reporter->errors += level == LEVEL_ERROR;
	reporter->report(level, printable(shown_place, sizeof(shown_place), place.text),
			 printable(shown_cause, sizeof(shown_cause), cause));
}
