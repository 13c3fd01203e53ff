/* Starts the daemon's background threads. */
#pragma once

#include <pthread.h>

/* The thread gets a small stack and has all signals blocked. Returns 0 or an errno. */
int thread_start(pthread_t *thread, void *(*run)(void *), void *argument);
