/* Prints the median microseconds to code and to plan a 40x4 frame, for each kind of change. */
#include "common/clock.h"
#include "common/util.h"
#include "driver/hd44780/encoder.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { FRAMES = 2001, ROWS = 4 };

static letter_t random_letter(void)
{
	return (letter_t)('a' + random() % 26);
}

static void change_fields(struct frame *frame)
{
	for (unsigned n = 0; n < 16; n++)
		frame->cells[random() % ROWS][random() % COLS_MAX].letter = random_letter();
}

static void slide(struct frame *frame)
{
	for (unsigned row = 0; row < ROWS; row++) {
		struct cell *cells = frame->cells[row];

		memmove(cells, cells + 1, (COLS_MAX - 1) * sizeof(*cells));
		cells[COLS_MAX - 1].letter = random_letter();
	}
}

/* The worst case: no cell stays, so no shift can be ruled out without counting. */
static void turn_page(struct frame *frame)
{
	for (unsigned row = 0; row < ROWS; row++)
		for (struct cell *cell = frame->cells[row]; cell < frame->cells[row] + COLS_MAX;
		     cell++)
			cell->letter = random_letter() ^ (cell->letter & 0x20);
}

static int compare(const void *a, const void *b)
{
	return (*(const int64_t *)a > *(const int64_t *)b) -
	       (*(const int64_t *)a < *(const int64_t *)b);
}

static double median_us(int64_t *times_ns)
{
	const size_t middle = FRAMES / 2;

	qsort(times_ns, FRAMES, sizeof(*times_ns), compare);
	return (double)times_ns[middle] / NS_PER_US;
}

static void measure(const char *name, void (*change)(struct frame *))
{
	static const struct module_options display = { .cols = COLS_MAX, .rows = ROWS };
	/* A PCF8574 at 100 kHz. */
	static struct plan plan = { .costs = { 360000, 360000, 3330000, 180000 } };
	static int64_t coding_ns[FRAMES], planning_ns[FRAMES];
	struct frame frame = { .cols = COLS_MAX, .rows = ROWS };
	struct shadow shadows[CONTROLLERS_MAX];
	struct encoder encoder;

	layout_init(&plan.layout, &display, false);
	encoder_init(&encoder, &display, &plan.layout);
	shadow_forget(&shadows[0]);
	shadow_forget(&shadows[1]);
	turn_page(&frame);
	for (unsigned n = 0; n < FRAMES; n++) {
		change(&frame);
		const int64_t began_ns = clock_now_ns();

		encoder_encode(&encoder, &frame);
		const int64_t coded_ns = clock_now_ns();

		plan.count = 0;
		for (unsigned chip = 0; chip < CONTROLLERS_MAX; chip++)
			plan_picture(&plan, &shadows[chip], &encoder.pictures[chip]);
		planning_ns[n] = clock_now_ns() - coded_ns;
		coding_ns[n] = coded_ns - began_ns;
	}
	printf("%s %.1f %.1f\n", name, median_us(coding_ns), median_us(planning_ns));
}

int main(void)
{
	measure("fields", change_fields);
	measure("slide", slide);
	measure("page", turn_page);
	return 0;
}
