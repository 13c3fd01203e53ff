/* Sends a client events such as "listen clock". */
#pragma once

#include "common/util.h"

struct notifier {
	/* If send is NULL, events are dropped. The callee must not change the scene. */
	void (*send)(void *context, const char *event);
	void *context;
};

void notifier_send(const struct notifier *notifier, const char *format, ...) PRINTF_LIKE(2, 3);
