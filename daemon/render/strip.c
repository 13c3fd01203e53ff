#include "render/strip.h"

#include "glyph/font.h"

void strip_load(struct strip *strip, const struct canvas *canvas, const struct phrase *phrase)
{
	const size_t count = phrase ? MIN(phrase->length, STRIP_MAX) : 0;

	strip->has_glyphs = glyphs_any(canvas->owner);
	if (!count || !strip->has_glyphs) {
		strip->letters = count ? phrase->letters : strip->own_letters;
		strip->length = (int)count;
		return;
	}
	strip->letters = strip->own_letters;
	strip->length = 0;
	const struct glyph *glyph = NULL;

	for (size_t at = 0; at < count; strip->length++) {
		strip->own_letters[strip->length] = phrase->letters[at];
		glyph = glyphs_take_cell(canvas->owner, phrase, &at, glyph);
		strip->glyphs[strip->length] = glyph;
	}
}

int strip_measure(const struct canvas *canvas, const struct phrase *phrase)
{
	return glyphs_text_width(canvas->owner, phrase);
}

bool strip_is_blank(const struct strip *strip, int first, int count)
{
	for (int at = first; at < MIN(first + count, strip->length); at++)
		if ((strip->letters[at] & ~LETTER_RAW) != ' ')
			return false;
	return true;
}

struct cell glyph_cell(const struct glyph *glyph)
{
	return (struct cell){ CELL_GLYPH, glyph->stand_in, glyph->dots, glyph->stand_in };
}

static struct cell cell_at(const struct strip *strip, int at)
{
	if (at < 0 || at >= strip->length)
		return letter_cell(' ');
	if (strip->has_glyphs && strip->glyphs[at])
		return glyph_cell(strip->glyphs[at]);
	return letter_cell(strip->letters[at]);
}

void strip_draw(const struct strip *strip, const struct canvas *canvas, int x, int y, int first,
		int count)
{
	const struct box box = { x, y, x + MIN(count, strip->length - first) - 1, y };
	const struct box visible = canvas_visible(canvas, box);

	for (int column = visible.left; column <= visible.right; column++)
		canvas_put(canvas, column, y, cell_at(strip, first + column - x));
}

int strip_write(const struct canvas *canvas, int x, int y, const struct phrase *phrase)
{
	struct strip strip;

	strip_load(&strip, canvas, phrase);
	strip_draw(&strip, canvas, x, y, 0, strip.length);
	return strip.length;
}

static struct dots dots_of(struct cell cell)
{
	return cell.kind == CELL_LETTER ? font_draw(cell.letter) : cell.dots;
}

/* What shows when a cell has moved left by some dots, and its neighbour has followed. */
static struct cell straddle(struct cell left, struct cell right, int dots)
{
	const struct dots leaving = dots_of(left), coming = dots_of(right);
	struct cell cell = { .kind = CELL_GLYPH, .letter = left.letter, .stand_in = left.letter };

	for (size_t row = 0; row < CELL_HEIGHT; row++)
		cell.dots.rows[row] =
			(leaving.rows[row] << dots | coming.rows[row] >> (CELL_WIDTH - dots)) &
			ALL_DOTS;
	return cell;
}

void strip_slide(const struct strip *strip, const struct canvas *canvas, struct box box,
		 const struct scroll *scroll, int offset)
{
	const struct box visible = canvas_visible(canvas, box);
	const int gap = scroll->gap, period = gap + strip->length, dots = offset % scroll->parts;

	for (int x = visible.left; x <= visible.right; x++) {
		const int at = offset / scroll->parts + x - box.left;
		struct cell cell = cell_at(strip, at % period - gap);

		if (dots)
			cell = straddle(cell, cell_at(strip, (at + 1) % period - gap), dots);
		canvas_put(canvas, x, box.top, cell);
	}
}
