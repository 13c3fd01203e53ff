/* The widgets that show text. */
#include "render/draw.h"
#include "render/motion.h"
#include "render/strip.h"

enum {
	TITLE_MIN_WIDTH = 8,
	TITLE_MARGIN = 3, /* two blocks and a blank */
	TITLE_SLOWEST_FRAMES = 10,
	LABEL_GAP = 4,
	/* Before a label or a region's line sets off, so that its first word can be read. */
	READING_FRAMES = 6,
};

void draw_string(const struct canvas *canvas, const struct widget *widget)
{
	const struct box *box = &widget->data.box;

	if (box->left > 0)
		strip_write(canvas, box->left, box->top, widget->data.text);
}

/* LCDd's rhythm: a pass takes as many beats as the text has letters, and rests when it is done. */
static int title_offset(const struct canvas *canvas, int length, int excess)
{
	const int speed = (int)canvas->scene->settings.title_speed;
	const int frames_per_step = MAX(1, TITLE_SLOWEST_FRAMES - speed);

	if (excess <= 0 || speed == 0)
		return 0;

	const bool slow_pass = frames_per_step < length / excess;
	const int64_t beats = motion_beats(canvas, slow_pass ? frames_per_step : 1);
	const int travelled =
		MIN(excess, (int)(beats % length) / (slow_pass ? 1 : frames_per_step));

	return beats / length % 2 ? excess - travelled : travelled;
}

void draw_title_bar(const struct canvas *canvas, int y, const struct phrase *text)
{
	const struct box row = { 1, y, canvas->width, y };
	const int room = canvas->width - 2 * TITLE_MARGIN;
	struct strip strip;

	if (!text || canvas->width < TITLE_MIN_WIDTH || !canvas_shows(canvas, row))
		return;
	strip_load(&strip, canvas, text);

	const int shown = MIN(strip.length, room);

	canvas_fill(canvas, (struct box){ 1, y, TITLE_MARGIN - 1, y }, LETTER_FULL_BLOCK);
	strip_draw(&strip, canvas, TITLE_MARGIN + 1, y,
		   title_offset(canvas, strip.length, strip.length - room), shown);
	canvas_fill(canvas, (struct box){ TITLE_MARGIN + shown + 2, y, canvas->width, y },
		    LETTER_FULL_BLOCK);
}

void draw_title(const struct canvas *canvas, const struct widget *widget)
{
	draw_title_bar(canvas, 1, widget->data.text);
}

static struct box top_row(struct box box)
{
	box.bottom = box.top;
	return box;
}

/* Text that is too long for the box's top row moves to and fro, or with a gap round and round. */
static void slide(const struct canvas *canvas, const struct strip *strip, struct box box,
		  struct motion motion, enum direction direction, int gap)
{
	const int width = box_width(&box);

	box = top_row(box);
	motion.parts = strip_parts(canvas);
	if (!canvas_shows(canvas, box))
		return;
	if (strip->length <= width)
		strip_draw(strip, canvas, box.left, box.top, 0, width);
	else if (direction == DIRECTION_MARQUEE)
		strip_slide(strip, canvas, box, gap,
			    motion_marquee(canvas, motion, gap + strip->length, gap));
	else
		strip_slide(strip, canvas, box, 0,
			    motion_bounce(canvas, motion, strip->length - width));
}

static int rows_needed(const struct strip *strip, int width)
{
	return MAX(1, (strip->length + width - 1) / width);
}

/* Cut the text into rows as wide as the box, the first of them at y, and draw those in the box. */
static void draw_wrapped(const struct canvas *canvas, const struct strip *strip, struct box box,
			 int y)
{
	const struct box visible = canvas_visible(canvas, box);
	const int width = box_width(&box);
	const int last = MIN(visible.bottom, y + rows_needed(strip, width) - 1);

	for (int row = MAX(y, visible.top); row <= last; row++)
		strip_draw(strip, canvas, box.left, row, (row - y) * width, width);
}

void draw_scroller(const struct canvas *canvas, const struct widget *widget)
{
	const struct widget_data *data = &widget->data;
	const struct motion motion = { data->speed, widget->started_us, 1 };
	const int width = box_width(&data->box);
	struct strip strip;

	if (width < 1)
		return;
	strip_load(&strip, canvas, data->text);
	if (data->scroller_direction != DIRECTION_VERTICAL || strip.length <= width)
		slide(canvas, &strip, data->box, motion, data->scroller_direction, width / 2);
	else if (canvas_shows(canvas, data->box))
		draw_wrapped(canvas, &strip, data->box,
			     data->box.top - motion_bounce(canvas, motion,
							   rows_needed(&strip, width) -
								   box_height(&data->box)));
}

static int64_t reading_us(const struct canvas *canvas)
{
	return (int64_t)READING_FRAMES * canvas->scene->settings.frame_us;
}

void draw_label(const struct canvas *canvas, const struct widget *widget)
{
	const struct widget_data *data = &widget->data;
	const struct motion motion = { data->speed, widget->started_us + reading_us(canvas), 1 };
	struct box box = data->box;
	struct strip strip;

	strip_load(&strip, canvas, data->text);

	const int spare = MAX(0, box_width(&box) - strip.length);
	const int indents[] = {
		[ALIGN_LEFT] = 0, [ALIGN_CENTER] = spare / 2, [ALIGN_RIGHT] = spare
	};

	box.left += indents[data->label_alignment];
	slide(canvas, &strip, box, motion, DIRECTION_MARQUEE, data->speed ? LABEL_GAP : 0);
}

static int line_height(const struct widget *region, const struct strip *line)
{
	if (region->data.region_overflow == OVERFLOW_SLIDE)
		return 1;
	return rows_needed(line, box_width(&region->data.box));
}

void draw_region(const struct canvas *canvas, const struct widget *widget)
{
	const struct widget_data *data = &widget->data;
	const struct history *history = widget->history;
	struct strip strip;
	int height = 0;

	if (!history || !canvas_shows(canvas, data->box))
		return;

	size_t at = history->count;

	while (at > 0 && height < box_height(&data->box)) {
		strip_load(&strip, canvas, history->lines[--at].text);
		height += line_height(widget, &strip);
	}
	for (int y = MIN(data->box.top, data->box.bottom + 1 - height); at < history->count; at++) {
		const struct history_line *line = &history->lines[at];
		const struct motion motion = { data->speed, line->started_us + reading_us(canvas),
					       1 };

		strip_load(&strip, canvas, line->text);
		if (data->region_overflow == OVERFLOW_WRAP)
			draw_wrapped(canvas, &strip, data->box, y);
		else
			slide(canvas, &strip, (struct box){ data->box.left, y, data->box.right, y },
			      motion, DIRECTION_MARQUEE, data->speed ? LABEL_GAP : 0);
		y += line_height(widget, &strip);
	}
}
