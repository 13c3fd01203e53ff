/* Replacing a file atomically and durably, on a thread, so that a slow card delays no client. */
#pragma once

#include "base/thread.h"

#include <stdbool.h>

struct replacement {
	const char *path;
	char *text; /* from malloc; NULL when no replacement is under way */
	size_t size;
	pthread_t thread;
	int error;
};

/* Set the first three members first. It takes over the text. Returns 0 or an errno. */
int replace_start(struct replacement *replacement);
/* Returns 0, an errno, or without wait EINPROGRESS. 0 if none was under way. */
int replace_finish(struct replacement *replacement, bool wait);
