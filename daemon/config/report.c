#include "config/report.h"

#include "common/printable.h"

enum { CAUSE_SIZE = 1024 };

void report_at(struct reporter *reporter, enum log_level level, unsigned line, const char *format,
	       ...)
{
	char cause[CAUSE_SIZE], shown_cause[CAUSE_SIZE], shown_place[CAUSE_SIZE];
	const struct message place =
		line ? message_format("%s:%u: ", reporter->file, line) : (struct message){ "" };

	FORMAT_INTO(cause, format);
	reporter->errors += level == LEVEL_ERROR;
	reporter->report(level, printable(shown_place, sizeof(shown_place), place.text),
			 printable(shown_cause, sizeof(shown_cause), cause));
}
