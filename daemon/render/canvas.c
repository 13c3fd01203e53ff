/* Puts cells and lines of text on a canvas, and works out where moving things are now. */
#include "render/canvas.h"

static struct box shifted(struct box box, int x, int y)
{
	return (struct box){ box.left + x, box.top + y, box.right + x, box.bottom + y };
}

struct box canvas_visible(const struct canvas *canvas, struct box box)
{
	const struct box clip = shifted(canvas->clip, -canvas->shift_x, -canvas->shift_y);

	return (struct box){ MAX(box.left, clip.left), MAX(box.top, clip.top),
			     MIN(box.right, clip.right), MIN(box.bottom, clip.bottom) };
}

bool canvas_shows(const struct canvas *canvas, struct box box)
{
	const struct box visible = canvas_visible(canvas, box);

	return box_width(&visible) > 0 && box_height(&visible) > 0;
}

struct canvas canvas_within(const struct canvas *canvas, struct box box)
{
	struct canvas inner = *canvas;

	inner.clip = shifted(canvas_visible(canvas, box), canvas->shift_x, canvas->shift_y);
	return inner;
}

void canvas_put(const struct canvas *canvas, int x, int y, struct cell cell)
{
	if (canvas_shows(canvas, (struct box){ x, y, x, y }))
		canvas->frame->cells[y + canvas->shift_y - 1][x + canvas->shift_x - 1] = cell;
}

void canvas_fill(const struct canvas *canvas, struct box box, letter_t letter)
{
	const struct box visible = canvas_visible(canvas, box);

	for (int y = visible.top; y <= visible.bottom; y++)
		for (int x = visible.left; x <= visible.right; x++)
			canvas_put(canvas, x, y, letter_cell(letter));
}

void canvas_ascii(const struct canvas *canvas, int x, int y, const char *text)
{
	for (; *text; text++)
		canvas_put(canvas, x++, y, letter_cell((uint8_t)*text));
}

static void wake_at(const struct canvas *canvas, int64_t time_us)
{
	*canvas->next_change_us = MIN(*canvas->next_change_us, time_us);
}

/*
 * Returns the least time between two moves of sliding text. All such text on a screen moves
 * together, and no more often than takes a quarter of the bus.
 */
static int64_t least_pause_us(const struct scene *scene)
{
	enum { BUS_SHARES = 4, ADDRESSING_PERCENT = 105 };
	const struct pixel_grid *grid = &scene->display.grid;
	/* The count includes rows that are out of view. */
	const int64_t bytes = MIN(scene->rotation.visible->progress.moving_bytes,
				  grid->width * grid->height / CELL_HEIGHT);

	return bytes * scene->display.byte_ns * BUS_SHARES * ADDRESSING_PERCENT / 100 / NS_PER_US;
}

int motion_scroll(const struct canvas *canvas, const struct scroll *scroll, int64_t started_us)
{
	if (scroll->path == SCROLL_FITS || scroll->speed == 0)
		return 0;

	const struct scene *scene = canvas->scene;
	const int64_t frame_us = scene->settings.frame_us;
	const int64_t step_us = MAX(1, scroll->speed) * frame_us;
	const int64_t least_us = scroll->moving_bytes ? least_pause_us(scene) : 0;
	const int64_t pause_us = least_us * scroll->parts > step_us ? MAX(1, least_us) : 1;
	const int64_t now_us = scene->now_us / pause_us * pause_us;
	const int64_t first_move_us = started_us + scene->rotation.visible->progress.lag_us +
				      scroll->rest_frames * frame_us;
	const int64_t ticks = MAX(0, now_us - first_move_us) * scroll->parts / step_us;
	const int64_t next_us = first_move_us + howmany((ticks + 1) * step_us, scroll->parts);

	wake_at(canvas, roundup(next_us, pause_us));
	return scroll_offset(scroll, ticks);
}

bool motion_pattern(const struct canvas *canvas, unsigned pattern, unsigned frame_count)
{
	const int64_t frame_us = canvas->scene->settings.frame_us;
	const int64_t frame = canvas->scene->now_us / frame_us;
	const unsigned bit = pattern >> (frame % frame_count) & 1;

	for (int64_t later = frame + 1; later < frame + frame_count; later++) {
		if ((pattern >> (later % frame_count) & 1) != bit) {
			wake_at(canvas, later * frame_us);
			break;
		}
	}
	return bit;
}

int align_indent(enum widget_style align, int spare)
{
	if (align == ALIGN_CENTER)
		return MAX(0, spare) / 2;
	return align == ALIGN_RIGHT ? MAX(0, spare) : 0;
}

struct cell line_glyph_cell(const struct glyph *glyph)
{
	return (struct cell){ CELL_GLYPH, glyph->stand_in, glyph->dots, glyph->stand_in };
}

struct cell line_cell(const struct line *line, int at)
{
	if (at < 0 || at >= line->length)
		return letter_cell(' ');
	at += line->first;
	if (line_glyph_at(line, at))
		return line_glyph_cell(line_glyph_at(line, at));
	return letter_cell(line->letters[at]);
}

void line_draw(const struct line *line, const struct canvas *canvas, int x, int y, int first,
	       int count)
{
	const struct box box = { x, y, x + MIN(count, line->length - first) - 1, y };
	const struct box visible = canvas_visible(canvas, box);

	for (int column = visible.left; column <= visible.right; column++)
		canvas_put(canvas, column, y, line_cell(line, first + column - x));
}

int line_write(const struct canvas *canvas, int x, int y, const struct string *string)
{
	struct line line;

	line_load(&line, canvas->owner, string);
	line_draw(&line, canvas, x, y, 0, line.length);
	return line.length;
}
