/* What is known to be wrong now, for the log and for `status`. Any thread may call these. */
#pragma once

#include "base/log.h"

enum problem_topic {
	PROBLEM_WIRING,
	PROBLEM_KEYS,
	PROBLEM_STATE,
	PROBLEM_LISTEN,
	PROBLEM_RELOAD,
	PROBLEM_LIGHT,
	PROBLEM_INPUT,
	PROBLEM_TOPIC_COUNT
};

struct problem {
	char text[640]; /* the cause and the cure; empty if all is well */
};

/* It is logged unless the topic has just this problem already. */
void problem_begin(enum problem_topic topic, enum log_level level, const char *format, ...)
	PRINTF_LIKE(3, 4);
/* If the topic had a problem, the notice is logged. It may be NULL. */
void problem_end(enum problem_topic topic, const char *notice);
struct problem problem_get(enum problem_topic topic);
