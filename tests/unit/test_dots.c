/* Drawing and sending dots at a size that is known only at run time. */
#include "stage.h"
#include "unit.h"

#include "driver/pixel/ram.h"
#include "render/render.h"

#include <stdio.h>
#include <string.h>

enum { WANDER_US = 100000, WANDER_CYCLE = 16 };

/* Each grid is the glass's size, the margins and the cell's size that letters of 6x8 dots give. */
static const struct sample {
	int cols, rows;
	struct pixel_grid grid;
} samples[] = {
	{ 16, 2, { 96, 16, 0, 0, 6, 8 } },    { 12, 5, { 72, 40, 0, 0, 6, 8 } },
	{ 10, 2, { 72, 40, 6, 4, 6, 16 } },   { 10, 6, { 64, 48, 2, 0, 6, 8 } },
	{ 8, 2, { 64, 48, 8, 8, 6, 16 } },    { 10, 4, { 64, 32, 2, 0, 6, 8 } },
	{ 10, 2, { 128, 64, 4, 0, 12, 32 } },
};

/* The smallest box that holds every lit dot, without right and bottom. */
struct ink {
	int left, top, right, bottom, count;
};

static struct ink ink_of(const struct frame *frame)
{
	struct ink ink = { .left = PIXELS_WIDTH_MAX, .top = PIXELS_HEIGHT_MAX };

	for (int x = 0; x < PIXELS_WIDTH_MAX; x++)
		for (int y = 0; y < PIXELS_HEIGHT_MAX; y++)
			if (frame->pixels.columns[x] >> y & 1)
				ink = (struct ink){ MIN(ink.left, x), MIN(ink.top, y), x + 1,
						    MAX(ink.bottom, y + 1), ink.count + 1 };
	return ink;
}

static void expect_margins(const struct frame *frame, const struct pixel_grid *grid, int across,
			   int down)
{
	const struct ink ink = ink_of(frame);

	assert_int_equal(ink.left, across);
	assert_int_equal(grid->width - ink.right, across);
	assert_int_equal(ink.top, down);
	assert_int_equal(grid->height - ink.bottom, down);
}

static int expect_inside(const struct frame *frame, const struct pixel_grid *grid)
{
	const struct ink ink = ink_of(frame);

	assert_in_range(ink.right, 1, grid->width);
	assert_in_range(ink.bottom, 1, grid->height);
	return ink.count;
}

/* The commands fill the screen s. */
static void open_sample(struct stage *stage, const struct sample *sample, const char *commands)
{
	struct settings settings;
	char text[128];

	snprintf(text, sizeof(text), "[display]\ncontroller=ssd1306\nwander=100ms\nsize=%dx%d",
		 sample->cols, sample->rows);
	stage_configure(&settings, text);
	stage_open(stage, &settings);
	stage->scene->display.grid =
		pixel_grid_fit(sample->grid.width, sample->grid.height, sample->cols, sample->rows);
	stage_send(stage, "screen_add s\nscreen_set s -heartbeat off");
	stage_send(stage, commands);
	assert_int_equal(stage->error_count, 0);
	stage_advance(stage, 0);
}

static void open_with_box(struct stage *stage, const struct sample *sample, const char *type,
			  const char *data)
{
	char commands[LINE_SIZE];

	snprintf(commands, sizeof(commands), "widget_add s w %s\nwidget_set s w 1 1 %d %d %s", type,
		 sample->cols, sample->rows, data);
	open_sample(stage, sample, commands);
}

static void the_grid_is_centred(void **state)
{
	struct stage stage;

	(void)state;
	for (const struct sample *sample = samples; sample < samples + COUNT_OF(samples);
	     sample++) {
		open_with_box(&stage, sample, "region", "slide 0");
		for (int row = 0; row < sample->rows; row++)
			stage_send(&stage, "region_append s w ████████████████████");
		stage_advance(&stage, 0);
		assert_memory_equal(&stage.scene->display.grid, &sample->grid,
				    sizeof(sample->grid));
		expect_margins(&stage.frame, &sample->grid, sample->grid.left, sample->grid.top);
		stage_close(&stage);
	}
}

static void a_large_bitmap_fills_the_glass_and_cannot_wander(void **state)
{
	char hex[PIXELS_WIDTH_MAX * PIXEL_COLUMN_HEX_LENGTH + 1] = "";
	struct stage stage;

	(void)state;
	memset(hex, 'f', sizeof(hex) - 1);
	for (const struct sample *sample = samples; sample < samples + COUNT_OF(samples);
	     sample++) {
		open_with_box(&stage, sample, "bitmap", hex);
		for (int move = 0; move < WANDER_CYCLE; move++) {
			assert_int_equal(expect_inside(&stage.frame, &sample->grid),
					 sample->grid.width * sample->grid.height);
			stage_advance(&stage, WANDER_US);
		}
		stage_close(&stage);
	}
}

static void a_big_digit_is_centred_on_the_glass(void **state)
{
	struct stage stage;

	(void)state;
	for (const struct sample *sample = samples; sample < samples + COUNT_OF(samples);
	     sample++) {
		open_with_box(&stage, sample, "big", "88");

		const struct ink ink = ink_of(&stage.frame);

		assert_in_range(ink.left + ink.right, sample->grid.width - 1,
				sample->grid.width + 1);
		assert_in_range(ink.top + ink.bottom, sample->grid.height - 1,
				sample->grid.height + 1);
		stage_close(&stage);
	}
}

static void widgets_stay_inside_the_glass_and_wander_without_loss(void **state)
{
	static const char *const scenes[] = {
		"widget_add s w string\nwidget_set s w 1 2 \"A line that is longer than any row\"",
		"widget_add s w hbar\nwidget_set s w 2 1 500",
		"widget_add s w vbar\nwidget_set s w 8 2 500",
		"widget_add s w num\nwidget_set s w 7 8",
		"widget_add s w big\nwidget_set s w 1 1 18 2 88:8C",
		"widget_add s w spark\nwidget_set s w 1 1 8 2 0 1 L\nspark_append s w 1",
		"client_set -name me\nmenu_add_item \"\" a checkbox A\nmenu_goto \"\"",
	};
	struct stage stage;

	(void)state;
	for (size_t i = 0; i < COUNT_OF(samples) * COUNT_OF(scenes); i++) {
		const struct sample *sample = &samples[i / COUNT_OF(scenes)];

		open_sample(&stage, sample, scenes[i % COUNT_OF(scenes)]);
		stage.scene->settings.heartbeat = CHOICE_OFF;
		stage_advance(&stage, 0);

		const int count = expect_inside(&stage.frame, &sample->grid);

		for (int move = 0; move < WANDER_CYCLE; move++) {
			stage_advance(&stage, WANDER_US);
			assert_int_equal(expect_inside(&stage.frame, &sample->grid), count);
		}
		stage_close(&stage);
	}
}

static void frames_without_a_screen_are_drawn_alike(void **state)
{
	static const char *const lines[] = { "Can you read all of this?" };
	struct stage stage;
	struct frame frame;

	(void)state;
	for (const struct sample *sample = samples; sample < samples + COUNT_OF(samples);
	     sample++) {
		open_sample(
			&stage, sample,
			"widget_add s w string\nwidget_set s w 1 1 \"Can you read all of this?\"");
		render_lines(&stage.scene->display, lines, COUNT_OF(lines), &frame);
		expect_inside(&frame, &sample->grid);
		assert_memory_equal(&frame.pixels, &stage.frame.pixels, sizeof(frame.pixels));
		render_goodbye(stage.scene, &frame);
		expect_inside(&frame, &sample->grid);
		render_test_pattern(&stage.scene->display, &frame);
		expect_margins(&frame, &sample->grid, 0, 0);
		stage_close(&stage);
	}
}

static void only_the_glass_is_sent(void **state)
{
	static struct transfer_list list;

	(void)state;
	for (size_t i = 0; i < 2 * COUNT_OF(samples); i++) {
		const struct pixel_grid *grid = &samples[i / 2].grid;
		struct pixel_ram ram = { .width = grid->width,
					 .height = grid->height,
					 .has_windows = i % 2 };
		int data_bytes = 0;

		memset(ram.unknown, UINT8_MAX, sizeof(ram.unknown));
		list.count = 0;
		pixel_ram_show(&ram, &(struct pixels){ 0 }, &list);
		for (size_t at = 0; at < list.count; at++)
			data_bytes += list.transfers[at].kind == TRANSFER_DATA;
		assert_int_equal(data_bytes, grid->width * grid->height / PAGE_HEIGHT);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_grid_is_centred),
		cmocka_unit_test(a_large_bitmap_fills_the_glass_and_cannot_wander),
		cmocka_unit_test(a_big_digit_is_centred_on_the_glass),
		cmocka_unit_test(widgets_stay_inside_the_glass_and_wander_without_loss),
		cmocka_unit_test(frames_without_a_screen_are_drawn_alike),
		cmocka_unit_test(only_the_glass_is_sent),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
