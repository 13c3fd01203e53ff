#include "bus/light_limit.h"

#include "base/log.h"
#include "common/clock.h"

#define STEADY_NS (3 * NS_PER_S)

static void note_wanted(struct light_limit *limit, unsigned percent, int64_t now_ns)
{
	if (percent == limit->wanted_percent)
		return;
	limit->wanted_percent = percent;
	limit->darkens_from_ns = now_ns + (now_ns < limit->steady_from_ns ? STEADY_NS : 0);
	limit->steady_from_ns = limit->was_used ? now_ns + STEADY_NS : 0;
}

unsigned light_limit_apply(struct light_limit *limit, struct bus *bus, struct levels levels,
			   int64_t now_ns, const char *reason)
{
	const unsigned percent = levels.brightness_percent;
	const bool darkens = limit->was_used && percent != levels.lit_percent &&
			     percent != limit->allowed_percent;

	note_wanted(limit, percent, now_ns);
	limit->was_used = true;

	const int64_t due_ns = MAX(limit->darkens_from_ns, wear_limit_due_ns(&limit->darkenings));

	if (darkens && now_ns < due_ns) {
		log_warning("the light stays on for now. It does not blink, and goes off at most "
			    "%d times in a row, then once an hour, because %s",
			    WEAR_TIMES_IN_A_ROW, reason);
		bus->levels_due_ns = due_ns;
		return limit->allowed_percent;
	}
	if (darkens)
		wear_limit_count(&limit->darkenings, now_ns);
	limit->allowed_percent = percent;
	return percent;
}
