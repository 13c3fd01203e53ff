/* libevent's timers, by the times of common/clock.h. A zeroed timer may be stopped. */
#pragma once

#include <event2/event.h>
#include <event2/event_struct.h>
#include <stdbool.h>
#include <stdint.h>

struct timer {
	struct event event;
	void (*on_time)(void *context);
	void *context;
};

void timer_init(struct timer *timer, struct event_base *base, void (*on_time)(void *context),
		void *context);
/* Fire once at this time, and not at any time set before. NEVER cancels. */
void timer_set(struct timer *timer, int64_t time_us);
/* Fire once the events that are ready now have been handled. */
void timer_fire_soon(struct timer *timer);
bool timer_is_set(const struct timer *timer);
/* Call before its memory goes. */
void timer_stop(struct timer *timer);
