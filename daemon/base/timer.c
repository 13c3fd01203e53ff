#include "base/timer.h"

#include "base/clock.h"
#include "base/util.h"

/* Well within a 32-bit time_t. Whoever is woken early sets the timer again. */
#define LONGEST_WAIT_US (US_PER_S * 3600 * 24)

void timer_set(struct event *timer, int64_t time_us)
{
	if (time_us == NEVER) {
		event_remove_timer(timer);
		return;
	}

	const int64_t left_us = time_us - clock_now_us();
	const int64_t wait_us = CLAMP(left_us, 0, LONGEST_WAIT_US);
	const struct timeval wait = { (time_t)(wait_us / US_PER_S),
				      (suseconds_t)(wait_us % US_PER_S) };

	event_add(timer, &wait);
}

void event_release(struct event *event)
{
	if (event)
		event_free(event);
}
