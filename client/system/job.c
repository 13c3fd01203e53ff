#include "client/system/job.h"

#include "common/clock.h"

/* With the usual 8 MiB, many threads would use up a 32-bit system's addresses. */
enum { STACK_SIZE = 256 * 1024 };

static void *serve(void *context)
{
	struct job *job = context;

	for (;;) {
		/* The wait fails only if a signal interrupts it. */
		if (sem_wait(&job->started))
			continue;
		if (!job->work)
			return NULL;
		job->work(job->context);
		sem_post(&job->finished);
	}
}

static bool start_thread(struct job *job)
{
	pthread_attr_t attributes;

	if (pthread_attr_init(&attributes))
		return false;
	pthread_attr_setstacksize(&attributes, STACK_SIZE);
	sem_init(&job->started, 0, 0);
	sem_init(&job->finished, 0, 0);
	job->has_thread = pthread_create(&job->thread, &attributes, serve, job) == 0;
	pthread_attr_destroy(&attributes);
	return job->has_thread;
}

void job_start(struct job *job, void (*work)(void *context), void *context, int64_t wait_ms)
{
	if (job->is_running || (!job->has_thread && !start_thread(job)))
		return;
	job->work = work;
	job->context = context;
	job->is_running = true;
	job->deadline_ms = clock_wall_ms() + wait_ms;
	sem_post(&job->started);
}

bool job_finish(struct job *job)
{
	const struct timespec deadline = clock_timespec(job->deadline_ms * NS_PER_MS);

	/* The next call must not wait, even if the clock is set back. */
	job->deadline_ms = 0;
	if (!job->is_running || sem_timedwait(&job->finished, &deadline))
		return false;
	job->is_running = false;
	return true;
}

bool job_destroy(struct job *job)
{
	if (job->is_running && !job_finish(job))
		return false;
	if (job->has_thread) {
		job->work = NULL;
		sem_post(&job->started);
		pthread_join(job->thread, NULL);
	}
	return true;
}
