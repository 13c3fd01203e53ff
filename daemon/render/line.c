#include "render/line.h"

#include "glyph/font.h"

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
		glyph = glyphs_take_cell(canvas->owner, string, &at, glyph);
		line->glyphs[line->length] = glyph;
	}
}

int line_measure(const struct canvas *canvas, const struct string *string)
{
	return glyphs_text_width(canvas->owner, string);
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

/* What shows when a cell has moved left by some dots, and its neighbour has followed. */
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
