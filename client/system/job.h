/*
 * Runs work that may never end, such as reading from a hung mount, on a thread of its own. The
 * thread sleeps between runs, because starting a new one costs more than the work does.
 */
#pragma once

#include "common/util.h"

#include <pthread.h>
#include <semaphore.h>

/* A file or a mount normally answers well within this time. */
enum { JOB_WAIT_MS = 200 };

/* This starts as zeros. While a job is running, only its thread may touch the results. */
struct job {
	void (*work)(void *context); /* NULL tells the thread to end */
	void *context;
	pthread_t thread;
	sem_t started, finished;
	bool has_thread, is_running;
	int64_t deadline_ms; /* a time of clock_wall_ms() */
};

/* Starts the work, unless the job is still running or no thread can be had. */
void job_start(struct job *job, void (*work)(void *context), void *context, int64_t wait_ms);

/*
 * Waits for a running job until wait_ms after its start, so a job that hangs is waited for only
 * once. Returns true if the job has just finished.
 */
bool job_finish(struct job *job);

/* Ends the thread, so that the job may be freed. Returns false if the work still hangs. */
bool job_destroy(struct job *job);
