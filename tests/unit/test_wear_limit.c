#include "bus/wear_limit.h"
#include "common/clock.h"
#include "unit.h"

#define HOUR_NS (3600 * NS_PER_S)
#define DAY_NS (24 * HOUR_NS)

/* The limit belongs to the process, so each test starts long after the one before. */
static int64_t now_ns;
static struct bus bus;

static int wait_a_week(void **state)
{
	(void)state;
	now_ns += 7 * DAY_NS;
	return 0;
}

static bool claim(enum display_setting setting, unsigned value)
{
	bus.levels_due_ns = NEVER;

	const bool writes = wear_limit_claim(&bus, setting, &value, now_ns);

	wear_limit_confirm();
	return writes;
}

/* The writes for so many new values, each of which is wanted for a period. */
static int count_writes(enum display_setting setting, int changes, int64_t period_ns)
{
	static unsigned value = 1000;
	int count = 0;

	for (int i = 0; i < changes; i++) {
		const int64_t end_ns = now_ns + period_ns;

		count += claim(setting, ++value);
		if (bus.levels_due_ns < end_ns) {
			now_ns = bus.levels_due_ns;
			assert_true(claim(setting, value));
			count++;
		}
		now_ns = end_ns;
	}
	return count;
}

static void a_flood_costs_twenty_writes_and_its_last_value_arrives(void **state)
{
	(void)state;
	assert_int_equal(count_writes(SETTING_BRIGHTNESS, 200, NS_PER_MS), 20);
	assert_false(claim(SETTING_BRIGHTNESS, 7));
	assert_int_equal(bus.levels_due_ns - now_ns, 2 * NS_PER_S);
	assert_true(claim(SETTING_CONTRAST, 7));
	now_ns += 2 * NS_PER_S;
	assert_true(claim(SETTING_BRIGHTNESS, 7));
	assert_false(claim(SETTING_BRIGHTNESS, 7));
}

static void at_any_pace_a_month_costs_about_one_write_an_hour(void **state)
{
	for (int64_t period_s = 5; period_s < 3600; period_s *= 3) {
		wait_a_week(state);
		assert_in_range(count_writes(SETTING_COLOR,
					     (int)(30 * DAY_NS / NS_PER_S / period_s),
					     period_s * NS_PER_S),
				30 * 24, 30 * 24 + 32);
	}
}

static int count_darkenings(int64_t period_ns)
{
	int count = 0;

	claim(SETTING_LIGHT, LIGHT_IS_ON);
	for (const int64_t end_ns = now_ns + DAY_NS; now_ns < end_ns; now_ns += period_ns) {
		const bool darkens = claim(SETTING_LIGHT, 0);

		now_ns += period_ns;
		assert_int_equal(claim(SETTING_LIGHT, LIGHT_IS_ON), darkens);
		count += darkens;
	}
	return count;
}

static void a_light_does_not_blink_and_always_comes_on_at_once(void **state)
{
	assert_int_equal(count_darkenings(NS_PER_S), 1);
	wait_a_week(state);
	assert_int_equal(count_darkenings(60 * NS_PER_S), 20 + 23);
	wait_a_week(state);
	assert_int_equal(count_darkenings(HOUR_NS), 12);
}

static void a_loose_cable_leaves_room_for_changes(void **state)
{
	int count = 0;

	(void)state;
	for (int i = 0; i < 100; i++, wear_limit_doubt())
		count += claim(SETTING_SIZE, 1);
	assert_int_equal(count, 10);
	assert_int_equal(count_writes(SETTING_SIZE, 10, NS_PER_MS), 10);
}

static void a_change_that_may_have_been_lost_is_sent_again(void **state)
{
	unsigned value = 7;

	(void)state;
	count_writes(SETTING_CONTRAST, 15, NS_PER_MS);
	assert_true(wear_limit_claim(&bus, SETTING_CONTRAST, &value, now_ns));
	wear_limit_doubt();
	assert_true(claim(SETTING_CONTRAST, value));
	wear_limit_doubt();
	assert_false(claim(SETTING_CONTRAST, value));
	assert_int_equal(bus.levels_due_ns - now_ns, HOUR_NS);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test_setup(a_flood_costs_twenty_writes_and_its_last_value_arrives,
				       wait_a_week),
		cmocka_unit_test_setup(at_any_pace_a_month_costs_about_one_write_an_hour,
				       wait_a_week),
		cmocka_unit_test_setup(a_light_does_not_blink_and_always_comes_on_at_once,
				       wait_a_week),
		cmocka_unit_test_setup(a_loose_cable_leaves_room_for_changes, wait_a_week),
		cmocka_unit_test_setup(a_change_that_may_have_been_lost_is_sent_again, wait_a_week),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
