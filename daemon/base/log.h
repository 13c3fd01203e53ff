/*
 * The daemon's log, which any thread may use. Control characters are written as \xNN, so users'
 * text cannot forge a line or control a terminal. A warning or error that repeats is written once.
 *
 * At the debug level, clients decide how much is logged. The log then never waits for its reader:
 * it drops the lines that do not fit, and later reports how many it dropped.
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

/* Copies the first error that was logged since log_forget_repeats(), or an empty text. */
void log_first_error(char *out, size_t room);

/* Call this when a fault has ended, so that its next occurrence is logged again. */
void log_forget_repeats(void);

#define log_critical(...) log_at(LEVEL_CRITICAL, __VA_ARGS__)
#define log_error(...) log_at(LEVEL_ERROR, __VA_ARGS__)
#define log_warning(...) log_at(LEVEL_WARNING, __VA_ARGS__)
#define log_notice(...) log_at(LEVEL_NOTICE, __VA_ARGS__)
#define log_info(...) log_at(LEVEL_INFO, __VA_ARGS__)
#define log_debug(...) log_at(LEVEL_DEBUG, __VA_ARGS__)

/* A problem is a fault that lasts. It is logged once, and `status` shows it until it ends. */
enum problem_topic {
	PROBLEM_WIRING,
	PROBLEM_KEYS,
	PROBLEM_STATE,
	PROBLEM_LISTEN,
	PROBLEM_RELOAD,
	PROBLEM_LIGHT,
	PROBLEM_INPUT,
	PROBLEM_FONT,
	PROBLEM_TOPIC_COUNT
};

struct problem {
	char text[640]; /* the cause and the cure; empty if all is well */
};

/* Records the topic's problem, and logs it unless the same text is already recorded. */
void problem_begin(enum problem_topic topic, enum log_level level, const char *format, ...)
	PRINTF_LIKE(3, 4);
/* Clears the topic's problem. If there was one, the notice is logged, unless it is NULL. */
void problem_end(enum problem_topic topic, const char *notice);
struct problem problem_get(enum problem_topic topic);
