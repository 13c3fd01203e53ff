#include "config/report.h"

#include "base/printable.h"

#include <stdarg.h>
#include <string.h>

enum { CAUSE_SIZE = 640, MESSAGE_SIZE = 1024 };

void report_at(struct reporter *reporter, enum log_level level, unsigned line, const char *format,
	       ...)
{
	char cause[CAUSE_SIZE], message[MESSAGE_SIZE], shown[MESSAGE_SIZE];
	va_list args;

	va_start(args, format);
	vsnprintf(cause, sizeof(cause), format, args);
	va_end(args);

	if (line)
		snprintf(message, sizeof(message), "%s:%u: %s", reporter->file, line, cause);
	else
		snprintf(message, sizeof(message), "%s", cause);
	reporter->errors += level == LEVEL_ERROR;
	reporter->report(level, printable(shown, sizeof(shown), message));
}

void phrase_add(struct phrase *phrase, const char *format, ...)
{
	const size_t used = strlen(phrase->text);
	va_list args;

	va_start(args, format);
	vsnprintf(phrase->text + used, sizeof(phrase->text) - used, format, args);
	va_end(args);
}

void phrase_list(struct phrase *phrase, const char *item)
{
	phrase_add(phrase, "%s%s", phrase->text[0] ? ", " : "", item);
}
