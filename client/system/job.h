/* Runs work that may never end, such as reading from a hung mount, on a thread of its own. */
#pragma once

#include "common/util.h"

#include <pthread.h>

/* A file or a mount normally answers well within this time. */
enum { JOB_WAIT_MS = 200 };

/* While a job is running, only its thread may touch the results. */
struct job {
	pthread_t thread;
	bool is_running;
	int64_t deadline_ms; /* a time of clock_wall_ms() */
};

/* Starts the work, unless the job is still running or no thread can be had. */
void job_start(struct job *job, void *(*work)(void *context), void *context, int64_t wait_ms);

/*
 * Waits for a running job until wait_ms after its start, so a job that hangs is waited for only
 * once. Returns true if the job has just ended.
 */
bool job_finish(struct job *job);
