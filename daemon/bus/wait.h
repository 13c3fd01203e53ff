#pragma once

#include <stdint.h>

/* Return no sooner than this time of clock_now_ns(). Short waits spin; long ones sleep. */
void wait_until_ns(int64_t deadline_ns);
