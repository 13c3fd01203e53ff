/* Time, as 64-bit counts, because time_t and long have 32 bits on some boards. */
#pragma once

#include <stdint.h>
#include <time.h>

#define NS_PER_US INT64_C(1000)
#define NS_PER_MS INT64_C(1000000)
#define NS_PER_S INT64_C(1000000000)
#define US_PER_MS INT64_C(1000)
#define US_PER_S INT64_C(1000000)
#define MS_PER_S INT64_C(1000)
/* The deadline of something that will not happen. */
#define NEVER INT64_MAX

/* These two read CLOCK_MONOTONIC. */
int64_t clock_now_ns(void);
int64_t clock_now_us(void);

/* Returns the processor time that this thread has used. */
int64_t clock_thread_ns(void);

/* Returns the time since 1970. It can jump, so use it only for what must outlast the process. */
int64_t clock_wall_ms(void);

struct timespec clock_timespec(int64_t time_ns);
/* Returns no sooner than this time of clock_now_ns(). Short waits spin, and long waits sleep. */
void clock_wait_until_ns(int64_t deadline_ns);
