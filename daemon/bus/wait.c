#include "bus/wait.h"

#include "base/clock.h"

#include <time.h>

/* A sleep overshoots by 50 to 100 microseconds, which would double the time of each byte. */
#define SPIN_MAX_NS (200 * NS_PER_US)

void wait_until_ns(int64_t deadline_ns)
{
	const struct timespec deadline = {
		.tv_sec = (time_t)(deadline_ns / NS_PER_S),
		.tv_nsec = (long)(deadline_ns % NS_PER_S),
	};

	for (int64_t now_ns; (now_ns = clock_now_ns()) < deadline_ns;)
		if (deadline_ns - now_ns > SPIN_MAX_NS)
			clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &deadline, NULL);
}
