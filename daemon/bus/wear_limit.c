#include "bus/wear_limit.h"

#include "common/clock.h"
#include "common/util.h"

#define PERIOD_NS (3600 * NS_PER_S)

int64_t wear_limit_due_ns(const struct wear_limit *limit)
{
	return limit->refills_ns - (WEAR_TIMES_IN_A_ROW - 1) * PERIOD_NS;
}

void wear_limit_count(struct wear_limit *limit, int64_t now_ns)
{
	limit->refills_ns = MAX(limit->refills_ns, now_ns) + PERIOD_NS;
}
