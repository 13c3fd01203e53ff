#include "bus/light_limit.h"
#include "common/clock.h"
#include "unit.h"

enum { LIT = 80, DAY_S = 24 * 3600 };

/* How often the light goes dark in a day, if it is switched after each so many seconds. */
static int count_darkenings(int64_t period_s)
{
	struct light_limit limit = { 0 };
	struct bus bus = { 0 };
	int count = 0;

	for (int64_t step = 0; step * period_s < DAY_S; step++) {
		const struct levels levels = { .brightness_percent = step % 2 ? 0 : LIT,
					       .lit_percent = LIT };
		const unsigned percent = light_limit_apply(&limit, &bus, levels,
							   step * period_s * NS_PER_S, "of wear");

		if (levels.brightness_percent)
			assert_int_equal(percent, LIT);
		count += percent == 0;
	}
	return count;
}

static void a_blinking_light_goes_off_once(void **state)
{
	(void)state;
	assert_int_equal(count_darkenings(1), 1);
}

static void it_goes_off_ten_times_and_then_once_an_hour(void **state)
{
	(void)state;
	assert_int_equal(count_darkenings(60), 10 + 23);
}

static void a_light_that_is_seldom_switched_is_not_limited(void **state)
{
	(void)state;
	assert_int_equal(count_darkenings(3600), 12);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_blinking_light_goes_off_once),
		cmocka_unit_test(it_goes_off_ten_times_and_then_once_an_hour),
		cmocka_unit_test(a_light_that_is_seldom_switched_is_not_limited),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
