#include "scene/scroll.h"

#include "scene/glyphs.h"

enum {
	TITLE_SLOWEST_FRAMES = 10,
	LABEL_GAP = 4,
	/* Before a label or a region's line sets off, so that its first word can be read. */
	READING_FRAMES = 6,
};

static int parts_per_tick(const struct scroll *scroll)
{
	return MAX(1, -scroll->speed);
}

/* LCDd's rhythm: a pass takes as many ticks as the text has letters, and rests when it is done. */
struct scroll scroll_of_title(const struct scene *scene, int width, int length)
{
	const int excess = length - (width - 2 * TITLE_MARGIN);
	const int frames = MAX(1, TITLE_SLOWEST_FRAMES - (int)scene->settings.title_speed);

	if (excess <= 0 || length == 0 || scene->settings.title_speed == 0)
		return (struct scroll){ .path = SCROLL_FITS, .parts = 1 };

	const bool slow_pass = frames < length / excess;

	return (struct scroll){ .path = SCROLL_BOUNCE,
				.speed = slow_pass ? frames : 1,
				.parts = 1,
				.pass_ticks = length,
				.ticks_per_move = slow_pass ? 1 : frames,
				.distance = excess };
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
	struct scroll scroll = { .speed = data->speed,
				 .parts = scene->display.graphic ? CELL_WIDTH : 1,
				 .ticks_per_move = 1 };

	if (widget->type == WIDGET_TITLE)
		return scroll_of_title(
			scene, widget->frame ? box_width(&widget->frame->data.box) : scene->cols,
			length);
	if (width < 1 || length <= width)
		return scroll;
	if (widget->type != WIDGET_SCROLLER) {
		scroll.rest_frames = READING_FRAMES;
		return as_loop(scroll, length, data->speed ? LABEL_GAP : 0);
	}
	if (data->style == DIRECTION_MARQUEE)
		return as_loop(scroll, length, width / 2);
	if (data->style == DIRECTION_HORIZONTAL)
		return as_bounce(scroll, length - width);
	scroll.parts = 1;
	return as_bounce(scroll, howmany(length, width) - box_height(&data->box));
}

int scroll_offset(const struct scroll *scroll, int64_t ticks)
{
	const int stride = parts_per_tick(scroll), end = scroll->distance * scroll->parts;

	if (scroll->path == SCROLL_FITS || scroll->speed == 0)
		return 0;
	/* A loop sets out from its first letter, and a fast one always passes through 0. */
	if (scroll->path == SCROLL_LOOP)
		return (int)((ticks + scroll->gap * scroll->parts / stride) % scroll->pass_ticks) *
		       stride;

	const int moves = (int)(ticks % scroll->pass_ticks) / scroll->ticks_per_move;
	const int travelled = MIN(end, moves * stride);

	return ticks / scroll->pass_ticks % 2 ? end - travelled : travelled;
}

static int64_t pass_us(const struct scene *scene, const struct scroll *scroll)
{
	return (int64_t)scroll->pass_ticks * MAX(1, scroll->speed) * scene->settings.frame_us /
	       scroll->parts;
}

int64_t scroll_start_after_change(const struct widget *widget, const struct string *old_text,
				  const struct string *new_text, int64_t started_us)
{
	const struct client *owner = widget->screen->owner;
	const struct scene *scene = owner->scene;

	if (string_equal(old_text, new_text))
		return started_us;

	const struct scroll old = scroll_of_widget(widget, glyphs_text_width(owner, old_text));
	const struct scroll new = scroll_of_widget(widget, glyphs_text_width(owner, new_text));

	if (old.path == SCROLL_FITS || new.path == SCROLL_FITS ||
	    !string_is_edit(old_text, new_text))
		return scene_next_frame_us(scene);

	const int64_t rest_us = (int64_t)old.rest_frames * scene->settings.frame_us;
	const int64_t moving_us = scene->now_us - started_us - rest_us;
	const int64_t old_pass_us = pass_us(scene, &old), new_pass_us = pass_us(scene, &new);
	int64_t into_pass_us = moving_us % old_pass_us;

	if (moving_us < 0)
		return started_us;
	/* On the way back, the place depends on how much of the pass is left. */
	if (old.path == SCROLL_BOUNCE && moving_us / old_pass_us % 2)
		into_pass_us = new_pass_us + MAX(0, new_pass_us - (old_pass_us - into_pass_us));
	else
		into_pass_us = MIN(into_pass_us, new_pass_us);
	return scene->now_us - into_pass_us - rest_us;
}

void scroll_restart(struct screen *screen)
{
	struct widget *widget;

	screen->resized_us = scene_next_frame_us(screen->owner->scene);
	TAILQ_FOREACH(widget, &screen->widgets, link)
		widget->started_us = screen->resized_us;
}

int64_t scroll_reading_us(const struct screen *screen)
{
	int64_t frames = (int64_t)screen->put_rows * KEPT_FRAMES_PER_ROW;
	const struct widget *widget;

	TAILQ_FOREACH(widget, &screen->widgets, link) {
		const int64_t length = widget->type == WIDGET_LABEL
					       ? glyphs_text_width(screen->owner, widget->data.text)
					       : 0;

		if (length > box_width(&widget->data.box))
			frames = MAX(frames, READING_FRAMES + length * MAX(1, widget->data.speed));
	}
	return frames * screen->owner->scene->settings.frame_us;
}
