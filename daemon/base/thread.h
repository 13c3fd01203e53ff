#pragma once

#include <pthread.h>

/* With a small stack, and all signals left to the main thread. Returns 0 or an errno value. */
int thread_start(pthread_t *thread, void *(*run)(void *), void *argument);
