#include "common/clock.h"

/*
 * Short waits spin, because a sleep overshoots by 50 to 100 microseconds, which would double the
 * time that each byte takes on the bus.
 */
#define SPIN_MAX_NS (200 * NS_PER_US)

static int64_t read_ns(clockid_t clock)
{
	struct timespec now;

	clock_gettime(clock, &now);
	return now.tv_sec * NS_PER_S + now.tv_nsec;
}

int64_t clock_now_ns(void)
{
	return read_ns(CLOCK_MONOTONIC);
}

int64_t clock_now_us(void)
{
	return clock_now_ns() / NS_PER_US;
}

int64_t clock_thread_ns(void)
{
	return read_ns(CLOCK_THREAD_CPUTIME_ID);
}

int64_t clock_wall_ms(void)
{
	return read_ns(CLOCK_REALTIME) / NS_PER_MS;
}

struct timespec clock_timespec(int64_t time_ns)
{
	return (struct timespec){ (time_t)(time_ns / NS_PER_S), (long)(time_ns % NS_PER_S) };
}

void clock_wait_until_ns(int64_t deadline_ns)
{
	const struct timespec deadline = clock_timespec(deadline_ns);

	for (int64_t now_ns; (now_ns = clock_now_ns()) < deadline_ns;)
		if (deadline_ns - now_ns > SPIN_MAX_NS)
			clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &deadline, NULL);
}
