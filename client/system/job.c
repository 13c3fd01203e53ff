#include "client/system/job.h"

#include "common/clock.h"

/* With the usual 8 MiB, many hung threads would use up a 32-bit system's addresses. */
enum { STACK_SIZE = 256 * 1024 };

void job_start(struct job *job, void *(*work)(void *context), void *context, int64_t wait_ms)
{
	pthread_attr_t attributes;

	if (job->is_running || pthread_attr_init(&attributes))
		return;
	pthread_attr_setstacksize(&attributes, STACK_SIZE);
	job->is_running = pthread_create(&job->thread, &attributes, work, context) == 0;
	job->deadline_ms = clock_wall_ms() + wait_ms;
	pthread_attr_destroy(&attributes);
}

bool job_finish(struct job *job)
{
	const struct timespec deadline = clock_timespec(job->deadline_ms * NS_PER_MS);

	/* The next call must not wait, even if the clock is set back. */
	job->deadline_ms = 0;
	if (!job->is_running || pthread_timedjoin_np(job->thread, NULL, &deadline))
		return false;
	job->is_running = false;
	return true;
}
