/* Puts cells and lines of text on a canvas, and works out where moving things are now. */
#include "render/canvas.h"

#include "glyph/font.h"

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

int motion_scroll(const struct canvas *canvas, const struct scroll *scroll, int64_t started_us)
{
	if (scroll->path == SCROLL_FITS || scroll->speed == 0)
		return 0;

	const struct scene *scene = canvas->scene;
	const int64_t frame_us = scene->settings.frame_us;
	const int64_t step_us = MAX(1, scroll->speed) * frame_us;
	const int64_t first_move_us = started_us + scene->rotation.visible->progress.lag_us +
				      scroll->rest_frames * frame_us;
	const int64_t ticks = MAX(0, scene->now_us - first_move_us) * scroll->parts / step_us;

	wake_at(canvas, first_move_us + howmany((ticks + 1) * step_us, scroll->parts));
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

void line_load(struct line *line, const struct canvas *canvas, const struct string *string)
{
	const size_t count = string ? MIN(string->length, LINE_SIZE) : 0;
	const struct glyph *glyph = NULL;

	line->first = 0;
	if (string && !glyphs_any(canvas->owner)) {
		line->letters = string->letters;
		line->length = (int)count;
		return;
	}
	line->letters = line->own_letters;
	line->length = 0;
	for (size_t at = 0; at < count; line->length++) {
		line->own_letters[line->length] = string->letters[at];
		glyph = glyphs_read_cell(canvas->owner, string, &at, glyph);
		line->glyphs[line->length] = glyph;
	}
}

bool line_is_blank(const struct line *line, int first, int count)
{
	for (int at = first; at < MIN(first + count, line->length); at++)
		if ((line->letters[line->first + at] & ~LETTER_RAW) != ' ')
			return false;
	return true;
}

struct cell line_glyph_cell(const struct glyph *glyph)
{
	return (struct cell){ CELL_GLYPH, glyph->stand_in, glyph->dots, glyph->stand_in };
}

static struct cell cell_at(const struct line *line, int at)
{
	if (at < 0 || at >= line->length)
		return letter_cell(' ');
	at += line->first;
	if (line->letters == line->own_letters && line->glyphs[at])
		return line_glyph_cell(line->glyphs[at]);
	return letter_cell(line->letters[at]);
}

void line_draw(const struct line *line, const struct canvas *canvas, int x, int y, int first,
	       int count)
{
	const struct box box = { x, y, x + MIN(count, line->length - first) - 1, y };
	const struct box visible = canvas_visible(canvas, box);

	for (int column = visible.left; column <= visible.right; column++)
		canvas_put(canvas, column, y, cell_at(line, first + column - x));
}

int line_write(const struct canvas *canvas, int x, int y, const struct string *string)
{
	struct line line;

	line_load(&line, canvas, string);
	line_draw(&line, canvas, x, y, 0, line.length);
	return line.length;
}

static struct dots dots_of(struct cell cell)
{
	return cell.kind == CELL_LETTER ? font_draw(cell.letter) : cell.dots;
}

/* Returns what shows when a cell has moved left by some dots, and its neighbour has followed. */
static struct cell blend_cells(struct cell left, struct cell right, int dots)
{
	const struct dots leaving = dots_of(left), coming = dots_of(right);
	struct cell cell = { .kind = CELL_GLYPH, .letter = left.letter, .stand_in = left.letter };

	for (size_t row = 0; row < CELL_HEIGHT; row++)
		cell.dots.rows[row] =
			(leaving.rows[row] << dots | coming.rows[row] >> (CELL_WIDTH - dots)) &
			ALL_DOTS;
	return cell;
}

void line_slide(const struct line *line, const struct canvas *canvas, struct box box,
		const struct scroll *scroll, int offset)
{
	const struct box visible = canvas_visible(canvas, box);
	const int gap = scroll->gap, period = gap + line->length, dots = offset % scroll->parts;

	for (int x = visible.left; x <= visible.right; x++) {
		const int at = offset / scroll->parts + x - box.left;
		struct cell cell = cell_at(line, at % period - gap);

		if (dots)
			cell = blend_cells(cell, cell_at(line, (at + 1) % period - gap), dots);
		canvas_put(canvas, x, box.top, cell);
	}
}
