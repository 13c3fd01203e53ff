#include "base/timer.h"

#include "common/clock.h"

/* Waits are cut to fit a 32-bit time_t. A handler that is called early sets its timer again. */
#define LONGEST_WAIT_US (US_PER_S * 3600 * 24)

static void on_event(evutil_socket_t fd, short what, void *context)
{
	const struct timer *timer = context;

	(void)fd, (void)what;
	timer->on_time(timer->context);
}

void timer_init(struct timer *timer, struct event_base *base, void (*on_time)(void *context),
		void *context)
{
	*timer = (struct timer){ .on_time = on_time, .context = context };
	evtimer_assign(&timer->event, base, on_event, timer);
}

void timer_set(struct timer *timer, int64_t time_us)
{
	if (time_us == NEVER) {
		event_remove_timer(&timer->event);
		return;
	}

	const int64_t left_us = time_us - clock_now_us();
	const int64_t wait_us = CLAMP(left_us, 0, LONGEST_WAIT_US);
	const struct timeval wait = { (time_t)(wait_us / US_PER_S),
				      (suseconds_t)(wait_us % US_PER_S) };

	event_add(&timer->event, &wait);
}

void timer_fire_soon(struct timer *timer)
{
	event_active(&timer->event, EV_TIMEOUT, 0);
}

bool timer_is_set(const struct timer *timer)
{
	return evtimer_pending(&timer->event, NULL);
}

void timer_stop(struct timer *timer)
{
	if (timer->on_time)
		event_del(&timer->event);
}
