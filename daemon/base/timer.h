/* libevent's timers, by the times of base/clock.h. */
#pragma once

#include <event2/event.h>
#include <stdint.h>

/* Fire once at this time, in place of any earlier wish. NEVER stops it. */
void timer_set(struct event *timer, int64_t time_us);

/* event_free() that accepts NULL. */
void event_release(struct event *event);
