/*
 * The daemon's log, for any thread. Control characters are written as \xNN, so users' text
 * cannot forge a line or steer a terminal. A warning or error that repeats is written once.
 *
 * With the debug level on, clients decide how much is logged. The log then never waits for its
 * reader: it drops the lines that there is no room for, and later says how many they were.
 */
#pragma once

#include "common/util.h"

/* The numbers are LCDd's report levels. */
enum log_level {
	LEVEL_CRITICAL,
	LEVEL_ERROR,
	LEVEL_WARNING,
	LEVEL_NOTICE,
	LEVEL_INFO,
	LEVEL_DEBUG
};

void log_configure(enum log_level most_verbose, bool to_syslog);
bool log_is_enabled(enum log_level level);
void log_at(enum log_level level, const char *format, ...) PRINTF_LIKE(2, 3);

/* Copy the first error since log_forget_repeats(), or an empty text. */
void log_first_error(char *out, size_t room);

/* Call when a fault has ended, so that its next occurrence is logged again. */
void log_forget_repeats(void);

#define log_critical(...) log_at(LEVEL_CRITICAL, __VA_ARGS__)
#define log_error(...) log_at(LEVEL_ERROR, __VA_ARGS__)
#define log_warning(...) log_at(LEVEL_WARNING, __VA_ARGS__)
#define log_notice(...) log_at(LEVEL_NOTICE, __VA_ARGS__)
#define log_info(...) log_at(LEVEL_INFO, __VA_ARGS__)
#define log_debug(...) log_at(LEVEL_DEBUG, __VA_ARGS__)
