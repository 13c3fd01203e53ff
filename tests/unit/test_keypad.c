#include "common/clock.h"
#include "panel/keypad.h"
#include "unit.h"

static struct keypad keypad;

static uint32_t sample(uint32_t down, int64_t ms)
{
	return keypad_sample(&keypad, down, ms * NS_PER_MS);
}

static void a_bouncing_key_is_pressed_once(void **state)
{
	(void)state;
	keypad_init(&keypad, 0, true);
	for (int64_t ms = 0; ms <= 10; ms++)
		assert_int_equal(sample(ms % 2 ? 0 : 4, ms), 0);
	assert_true(keypad_due_ns(&keypad) == 25 * NS_PER_MS);
	assert_int_equal(sample(4, 25), 4);
	for (int64_t ms = 100; ms <= 110; ms++)
		assert_int_equal(sample(ms % 2 ? 4 : 0, ms), 0);
	assert_int_equal(sample(0, 125), 0);
	assert_true(keypad_due_ns(&keypad) == NEVER);
}

static void a_glitch_is_no_press(void **state)
{
	(void)state;
	keypad_init(&keypad, 0, true);
	assert_int_equal(sample(1, 0), 0);
	assert_int_equal(sample(0, 15), 0);
	assert_true(keypad_due_ns(&keypad) == NEVER);
}

static void a_held_key_repeats_and_others_still_work(void **state)
{
	(void)state;
	keypad_init(&keypad, 0, true);
	sample(1, 0);
	assert_int_equal(sample(1, 15), 1);
	assert_int_equal(sample(3, 100), 0);
	assert_int_equal(sample(3, 115), 2);
	assert_int_equal(sample(1, 514), 0);
	assert_int_equal(sample(1, 515), 1);
	assert_int_equal(sample(1, 639), 0);
	assert_int_equal(sample(1, 640), 1);
}

static void a_key_that_is_stuck_from_the_start_is_silent(void **state)
{
	(void)state;
	keypad_init(&keypad, 1, true);
	assert_int_equal(sample(1, 1000), 0);
	assert_true(keypad_due_ns(&keypad) == NEVER);
	sample(0, 1100);
	sample(0, 1120);
	sample(1, 1200);
	assert_int_equal(sample(1, 1220), 1);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_bouncing_key_is_pressed_once),
		cmocka_unit_test(a_glitch_is_no_press),
		cmocka_unit_test(a_held_key_repeats_and_others_still_work),
		cmocka_unit_test(a_key_that_is_stuck_from_the_start_is_silent),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
