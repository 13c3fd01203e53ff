/* Messages about a configuration, each beginning with the place that it is about. */
#pragma once

#include "base/log.h"
#include "common/message.h"

/* Receives each error and warning. The place is "FILE:LINE: ", or empty. */
typedef void report_fn(enum log_level level, const char *place, const char *cause);

struct reporter {
	const char *file;
	report_fn *report;
	size_t errors;
};

/* Where a value came from: a key as the user spelt it and its line, or a flag and line 0. */
struct origin {
	const char *name;
	unsigned line;
};

/* Line 0 is for what has no line, such as a flag: the cause then stands alone. */
void report_at(struct reporter *reporter, enum log_level level, unsigned line, const char *format,
	       ...) PRINTF_LIKE(4, 5);

#define report_error(reporter, ...) report_at(reporter, LEVEL_ERROR, __VA_ARGS__)
#define report_warning(reporter, ...) report_at(reporter, LEVEL_WARNING, __VA_ARGS__)
