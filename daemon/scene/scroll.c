/* Works out the path, speed and timing of each kind of scrolling. */
#include "scene/scroll.h"

#include "scene/glyphs.h"
#include "scene/layout.h"

enum {
	TITLE_SLOWEST_FRAMES = 10,
	LABEL_GAP = 4,
	/*
	 * A label or a region's line waits this long at first, so that its first word can be read.
	 */
	READING_FRAMES = 6,
	/* A script cannot set a speed, so its tall screen gives a person time to read each row. */
	KEPT_FRAMES_PER_ROW = 12,
	BIG_SPEED = 3, /* a `big` has no speed of its own */
};

static int parts_per_tick(const struct scroll *scroll)
{
	return MAX(1, -scroll->speed);
}

/* Returns a scroll that does not move yet, for a row of this many cells. */
static struct scroll scroll_in_row(const struct scene *scene, int width, int speed)
{
	const struct pixel_grid *grid = &scene->display.grid;
	const int dots = scene->display.graphic ? CELL_WIDTH : grid->cell_width;

	return (struct scroll){ .speed = speed,
				.parts = MAX(1, dots),
				.ticks_per_move = 1,
				.moving_bytes = CLAMP(width, 0, scene->cols) * grid->cell_width *
						grid->cell_height / CELL_HEIGHT };
}

/* As in LCDd, a pass takes as many ticks as the text has letters, and rests once the end shows. */
struct scroll scroll_of_title(const struct scene *scene, int width, int length)
{
	const int excess = length - (width - 2 * TITLE_MARGIN);
	const int frames = MAX(1, TITLE_SLOWEST_FRAMES - (int)scene->settings.title_speed);

	if (excess <= 0 || length == 0 || scene->settings.title_speed == 0)
		return (struct scroll){ .path = SCROLL_FITS, .parts = 1 };

	const bool slow_pass = frames < length / excess;
	struct scroll scroll =
		scroll_in_row(scene, width - 2 * TITLE_MARGIN, slow_pass ? frames : 1);

	scroll.path = SCROLL_BOUNCE;
	scroll.parts = scene->display.grid.height ? scroll.parts : 1;
	scroll.pass_ticks = length * scroll.parts;
	scroll.ticks_per_move = slow_pass ? 1 : frames;
	scroll.distance = excess;
	return scroll;
}

static struct scroll as_bounce(struct scroll scroll, int distance)
{
	scroll.path = distance > 0 ? SCROLL_BOUNCE : SCROLL_FITS;
	scroll.distance = distance;
	scroll.pass_ticks = MAX(1, (distance + 1) * scroll.parts / parts_per_tick(&scroll));
	return scroll;
}

static struct scroll as_loop(struct scroll scroll, int length, int gap)
{
	scroll.path = SCROLL_LOOP;
	scroll.gap = gap;
	scroll.pass_ticks = MAX(1, (gap + length) * scroll.parts / parts_per_tick(&scroll));
	return scroll;
}

struct scroll scroll_of_widget(const struct widget *widget, int length)
{
	const struct scene *scene = widget->screen->owner->scene;
	const struct widget_data *data = &widget->data;
	const int width = box_width(&data->box);
	struct scroll scroll =
		scroll_in_row(scene, width, widget->type == WIDGET_BIG ? BIG_SPEED : data->speed);

	if (widget->type == WIDGET_TITLE)
		return scroll_of_title(
			scene, widget->frame ? box_width(&widget->frame->data.box) : scene->cols,
			length);
	if (width < 1 || length <= width)
		return scroll;
	scroll.distance = length - width;
	if (widget->type != WIDGET_SCROLLER) {
		scroll.rest_frames = READING_FRAMES;
		return as_loop(scroll, length, scroll.speed ? LABEL_GAP : 0);
	}
	if (data->style == DIRECTION_MARQUEE)
		return as_loop(scroll, length, width / 2);
	if (data->style == DIRECTION_HORIZONTAL)
		return as_bounce(scroll, length - width);
	scroll.parts = 1;
	scroll.moving_bytes = 0;
	return as_bounce(scroll, howmany(length, width) - box_height(&data->box));
}

/* Rows move up until the hidden rows have been shown, and then jump back to the top. */
static struct scroll scroll_of_rows(int hidden_rows, int speed)
{
	return (struct scroll){ .path = hidden_rows > 0 ? SCROLL_WRAP : SCROLL_FITS,
				.speed = speed,
				.parts = 1,
				.pass_ticks = hidden_rows + 1,
				.ticks_per_move = 1,
				.distance = hidden_rows };
}

struct scroll scroll_of_frame(const struct widget *frame)
{
	const struct widget_data *data = &frame->data;
	const int hidden_rows = data->frame.height - box_height(&data->box);

	return scroll_of_rows(data->style == DIRECTION_VERTICAL ? hidden_rows : 0, data->speed);
}

struct scroll scroll_for_reading(const struct screen *screen, int hidden_rows, int shown_rows)
{
	struct scroll scroll = scroll_of_rows(hidden_rows, KEPT_FRAMES_PER_ROW);

	/* An alert may get only one pass, so it waits at its end while the last rows are read. */
	if (screen->priority == PRIORITY_ALERT)
		scroll.pass_ticks = hidden_rows + shown_rows;
	return scroll;
}

struct scroll scroll_of_screen(const struct screen *screen)
{
	const int height = layout_screen_height(screen), rows = screen->owner->scene->rows;

	if (screen_is_kept(screen))
		return scroll_for_reading(screen, height - rows, rows);
	return scroll_of_rows(height - rows, MAX(1, screen_turn_frames(screen) / height));
}

int scroll_offset(const struct scroll *scroll, int64_t ticks)
{
	const int stride = parts_per_tick(scroll), end = scroll->distance * scroll->parts;

	if (scroll->path == SCROLL_FITS || scroll->speed == 0)
		return 0;
	if (scroll->path == SCROLL_WRAP)
		return MIN(end, (int)(ticks * stride % scroll->pass_ticks));
	/* A loop starts at its first letter, and even a fast loop passes through offset 0. */
	if (scroll->path == SCROLL_LOOP)
		return (int)((ticks + scroll->gap * scroll->parts / stride) % scroll->pass_ticks) *
		       stride;

	const int moves = (int)(ticks % scroll->pass_ticks) / scroll->ticks_per_move;
	const int travelled = MIN(end, moves * stride);

	return ticks / scroll->pass_ticks % 2 ? end - travelled : travelled;
}

static int64_t ticks_us(const struct scene *scene, const struct scroll *scroll, int64_t ticks)
{
	return ticks * MAX(1, scroll->speed) * scene->settings.frame_us / scroll->parts;
}

int64_t scroll_pass_us(const struct scene *scene, const struct scroll *scroll)
{
	return scroll->path == SCROLL_FITS ? 0 : ticks_us(scene, scroll, scroll->pass_ticks);
}

int64_t scroll_time_to_end_us(const struct scene *scene, const struct scroll *scroll)
{
	const int64_t moves = howmany(scroll->distance * scroll->parts, parts_per_tick(scroll));

	if (scroll->path == SCROLL_FITS)
		return 0;
	/* One frame passes before the text starts, and another with its end in view. */
	return (int64_t)(scroll->rest_frames + 2) * scene->settings.frame_us +
	       ticks_us(scene, scroll, moves * scroll->ticks_per_move);
}

int64_t scroll_time_to_same_place_us(const struct scene *scene, const struct scroll *old,
				     const struct scroll *new, int64_t elapsed_us)
{
	const int64_t rest_us = (int64_t)old->rest_frames * scene->settings.frame_us;
	const int64_t moving_us = elapsed_us - rest_us;
	const int64_t old_pass_us = ticks_us(scene, old, old->pass_ticks);
	const int64_t new_pass_us = ticks_us(scene, new, new->pass_ticks);
	const int64_t into_pass_us = moving_us % old_pass_us;

	if (moving_us < 0)
		return elapsed_us;
	/* On the way back, the place depends on how much of the pass is left. */
	if (old->path == SCROLL_BOUNCE && moving_us / old_pass_us % 2)
		return rest_us + new_pass_us + MAX(0, new_pass_us - (old_pass_us - into_pass_us));
	return rest_us + MIN(into_pass_us, new_pass_us);
}

int64_t scroll_reading_us(const struct screen *screen)
{
	int64_t frames = (int64_t)layout_last_row(screen) * KEPT_FRAMES_PER_ROW;
	const struct widget *widget;

	TAILQ_FOREACH(widget, &screen->widgets, link) {
		const int64_t length = widget->type == WIDGET_LABEL
					       ? glyphs_text_width(screen->owner, widget->data.text)
					       : 0;

		if (length > box_width(&widget->data.box))
			frames = MAX(frames, READING_FRAMES + length * MAX(1, widget->data.speed));
	}
	return MAX(frames * screen->owner->scene->settings.frame_us, screen->progress.reading_us);
}
