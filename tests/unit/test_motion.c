/* How text moves on a pixel display, and how much of the bus that takes, by the stage's clock. */
#include "stage.h"
#include "unit.h"

#include "driver/pixel/ram.h"
#include "glyph/typeface.h"

#include <stdio.h>
#include <string.h>

#define LONG_TEXT "Quick_jumpy_foxes_vex_Wolfgang_by_night,_and_glad_zebras_pray_for_quiet_days"
#define I2C_100_KHZ "[bus]\ntype=i2c\nspeed=100kHz\n"
#define I2C_400_KHZ "[bus]\ntype=i2c\nspeed=400kHz\n"

/* At speed 3, a character display moves its text by a cell in every third frame of 125 ms. */
enum { CELL_US = 375000, REST_US = 1000000, WATCH_S = 9, STEP_DOTS_MAX = 24 };

struct motion {
	int step_count, longest_step, dots_moved;
	int64_t bus_clocks;
};

static int open_fonts(void **state)
{
	(void)state;
	return HAS_FREETYPE && *typeface_open("auto").text;
}

static int close_fonts(void **state)
{
	(void)state;
	typeface_close();
	return 0;
}

static void open_display(struct stage *stage, const char *keys, const char *bus)
{
	struct settings settings;
	char text[256];

	snprintf(text, sizeof(text), "[display]\ncontroller=ssd1306\nwander=off\n%s\n%s", keys,
		 bus);
	stage_configure(&settings, text);
	stage_open(stage, &settings);
	stage_send(stage, "screen_keep s");
}

/* Puts up a widget with one line that is too long for it. */
static void place_line(struct stage *stage, const char *type, int top, int bottom, int speed)
{
	char commands[512];

	snprintf(commands, sizeof(commands),
		 "widget_place s w%d %s replace 1 %d 0 %d left %d\nregion_append s w%d %s", top,
		 type, top, bottom, speed, top, &LONG_TEXT[top]);
	stage_send(stage, commands);
	assert_int_equal(stage->error_count, 0);
}

/* On I2C a byte takes 9 clocks. A message adds an address, a control byte, a start and a stop. */
static int64_t clocks_to_show(struct pixel_ram *ram, const struct pixels *pixels)
{
	static struct transfer_list list;
	int64_t clocks = 0;

	list.count = 0;
	pixel_ram_show(ram, pixels, &list);
	for (size_t i = 0; i < list.count; i++)
		clocks += i && list.transfers[i].kind == list.transfers[i - 1].kind ? 9 : 3 * 9 + 2;
	return clocks;
}

/* Returns how far the middle of the picture has moved to the left, or 0 if it has not. */
static int distance_between(const struct pixels *before, const struct pixels *after)
{
	enum { FIRST = 24, COUNT = 56 };

	for (int dots = 1; dots <= STEP_DOTS_MAX; dots++)
		if (memcmp(before->columns + FIRST + dots, after->columns + FIRST,
			   COUNT * sizeof(*after->columns)) == 0)
			return dots;
	return 0;
}

/* Renders each frame at the time for which the last one asked, once the text has begun to move. */
static struct motion watch(struct stage *stage)
{
	struct pixel_ram ram = {
		.width = 128, .height = 64, .has_windows = true, .message_cost = 2
	};
	struct motion motion = { 0 };

	stage_advance(stage, 0);
	stage_advance(stage, REST_US);
	clocks_to_show(&ram, &stage->frame.pixels);
	while (stage->next_change_us <= REST_US + WATCH_S * US_PER_S) {
		const struct pixels before = stage->frame.pixels;

		stage_advance(stage, stage->next_change_us - stage->scene->now_us);

		const int dots = distance_between(&before, &stage->frame.pixels);

		motion.step_count += dots > 0;
		motion.dots_moved += dots;
		motion.longest_step = MAX(motion.longest_step, dots);
		motion.bus_clocks += clocks_to_show(&ram, &stage->frame.pixels);
	}
	stage_close(stage);
	return motion;
}

static const struct row {
	const char *keys, *type;
	int top, bottom;
} rows[] = {
	{ "", "text", 2, 2 },  { "size=21x4", "text", 2, 2 }, { "", "large", 2, 2 },
	{ "", "large", 1, 2 }, { "", "large", 2, 3 },	      { "size=21x4", "large", 2, 2 },
	{ "", "page", 1, 2 },  { "", "page", 1, 3 },	      { "", "page", 1, 8 },
};

static struct motion watch_row(const struct row *row, const char *bus)
{
	struct stage stage;

	open_display(&stage, row->keys, bus);
	place_line(&stage, row->type, row->top, row->bottom, 3);
	return watch(&stage);
}

static void expect_reading_speed(struct motion motion)
{
	const int dots = (int)(WATCH_S * US_PER_S * CELL_PITCH / CELL_US);

	assert_in_range(motion.dots_moved, dots - motion.longest_step, dots + motion.longest_step);
}

static void on_a_fast_bus_text_slides_by_single_dots(void **state)
{
	(void)state;
	for (const struct row *row = rows; row < rows + COUNT_OF(rows); row++) {
		const struct motion motion = watch_row(row, I2C_400_KHZ);

		assert_int_equal(motion.longest_step, 1);
		expect_reading_speed(motion);
	}
}

static void at_100_khz_a_row_takes_ten_steps_a_second(void **state)
{
	(void)state;
	for (const struct row *row = rows; row < rows + COUNT_OF(rows); row++) {
		const struct motion motion = watch_row(row, I2C_100_KHZ);

		if (motion.step_count < 10 * WATCH_S)
			fail_msg("a %s in rows %d-%d took %d steps in %d s", row->type, row->top,
				 row->bottom, motion.step_count, WATCH_S);
		assert_in_range(motion.longest_step, 1, 2);
		expect_reading_speed(motion);
	}
}

static void any_number_of_rows_takes_at_most_a_quarter_of_the_bus(void **state)
{
	static const struct row stacks[] = {
		{ "", "text", 1, 1 },  { "size=21x4", "text", 1, 1 }, { "", "large", 1, 1 },
		{ "", "large", 1, 2 }, { "", "page", 1, 2 },	      { "", "page", 1, 3 },
	};
	static const int speeds[] = { 3, 1, -2 };
	struct stage stage;

	(void)state;
	for (size_t i = 0; i < COUNT_OF(stacks) * COUNT_OF(speeds); i++) {
		const struct row *row = &stacks[i / COUNT_OF(speeds)];
		const int speed = speeds[i % COUNT_OF(speeds)];

		for (int count = 1; count * row->bottom <= (*row->keys ? 4 : 8); count++) {
			open_display(&stage, row->keys, I2C_100_KHZ);
			for (int n = 0; n < count; n++)
				place_line(&stage, row->type, n * row->bottom + 1,
					   (n + 1) * row->bottom, speed);

			const struct motion motion = watch(&stage);

			/* The time that is watched may hold one step more than its share. */
			assert_in_range(motion.bus_clocks, 1,
					WATCH_S * 100000 / 4 + 9 * 128 * count * row->bottom);
			if (speed == 3)
				expect_reading_speed(motion);
		}
	}
}

static void a_clock_beside_sliding_rows_changes_at_once(void **state)
{
	struct stage stage;

	(void)state;
	open_display(&stage, "", I2C_100_KHZ);
	for (int row = 2; row <= 8; row++)
		place_line(&stage, "text", row, row, 3);
	stage_advance(&stage, 0);
	stage_advance(&stage, REST_US);
	for (int second = 0; second < 10; second++) {
		const struct pixels before = stage.frame.pixels;
		char command[64];
		uint64_t changed = 0;

		snprintf(command, sizeof(command), "widget_put s c label 1 1 8 1 left 0 12:00:0%d",
			 second);
		stage_send(&stage, command);
		stage_advance(&stage, 0);
		for (int x = 0; x < PIXELS_WIDTH_MAX; x++)
			changed |= before.columns[x] ^ stage.frame.pixels.columns[x];
		assert_in_range(changed, 1, UINT8_MAX);
		stage_advance(&stage, US_PER_S);
	}
	stage_close(&stage);
}

/* Shifting the later picture left must give the earlier one. */
static void right_to_left_text_slides_to_the_right(void **state)
{
	struct stage stage;

	(void)state;
	if (!HAS_FRIBIDI)
		skip();
	open_display(&stage, "", I2C_400_KHZ);
	stage_send(&stage, "widget_place s w large replace 1 1 0 2 auto 3\n"
			   "region_append s w אבגדהוזחטיכלמנסעפצקרשתאבגדהוזחטיכלמנסעפצקרשת");
	stage_advance(&stage, 0);
	stage_advance(&stage, REST_US);

	const struct pixels before = stage.frame.pixels;

	stage_advance(&stage, CELL_US);
	assert_int_equal(distance_between(&stage.frame.pixels, &before), CELL_PITCH);
	stage_close(&stage);
}

static void text_that_fits_asks_for_no_frames(void **state)
{
	struct stage stage;

	(void)state;
	open_display(&stage, "", I2C_100_KHZ);
	stage_send(&stage, "widget_place s w large replace 1 1 0 0 auto 3\n"
			   "region_append s w \"A line that wraps as large text\"");
	stage_advance(&stage, 0);
	assert_true(stage.next_change_us == NEVER);
	stage_close(&stage);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(on_a_fast_bus_text_slides_by_single_dots),
		cmocka_unit_test(at_100_khz_a_row_takes_ten_steps_a_second),
		cmocka_unit_test(any_number_of_rows_takes_at_most_a_quarter_of_the_bus),
		cmocka_unit_test(a_clock_beside_sliding_rows_changes_at_once),
		cmocka_unit_test(right_to_left_text_slides_to_the_right),
		cmocka_unit_test(text_that_fits_asks_for_no_frames),
	};

	return cmocka_run_group_tests(tests, open_fonts, close_fonts);
}
