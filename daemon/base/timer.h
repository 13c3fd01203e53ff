/* Wraps libevent's timers so that they take the times of clock_now_us(). */
#pragma once

#include "common/util.h"

#include <event2/event.h>
#include <event2/event_struct.h>

struct timer {
	struct event event;
	void (*on_time)(void *context);
	void *context;
};

void timer_init(struct timer *timer, struct event_base *base, void (*on_time)(void *context),
		void *context);
/* Makes the timer fire once at this time, in place of any earlier setting. NEVER cancels it. */
void timer_set(struct timer *timer, int64_t time_us);
/* Makes the timer fire as soon as the events that are already active have been handled. */
void timer_fire_soon(struct timer *timer);
bool timer_is_set(const struct timer *timer);
/* Call this before freeing the timer's memory. It is safe to call on a zeroed timer. */
void timer_stop(struct timer *timer);
