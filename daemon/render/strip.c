#include "render/strip.h"

#include "glyph/font.h"

enum { ASCII_END = 0x80 };

/* The glyph that the first of these letters begin to name, and in *used how many they are. */
static const struct glyph *glyph_at(const struct client *owner, const letter_t *letters,
				    size_t count, size_t *used)
{
	char name[GLYPH_NAME_MAX + LETTER_UTF8_SIZE];
	size_t name_size = 0;

	*used = 1;
	if (letters[0] >= ASCII_END && !(letters[0] & LETTER_RAW)) {
		letter_to_utf8(letters[0], name);
		return glyphs_find(owner, name);
	}
	if (letters[0] != ':')
		return NULL;
	for (size_t i = 1; i < count && name_size <= GLYPH_NAME_MAX; i++) {
		if (letters[i] == ':') {
			name[name_size] = '\0';
			*used = i + 1;
			return glyphs_find(owner, name);
		}
		/* A client that sends ROM codes still writes names in ASCII. */
		name_size += letter_to_utf8(letters[i] & ~LETTER_RAW, name + name_size);
	}
	return NULL;
}

void strip_load(struct strip *strip, const struct canvas *canvas, const struct phrase *phrase)
{
	const size_t count = phrase ? MIN(phrase->length, STRIP_MAX) : 0;

	strip->has_glyphs = canvas->owner->glyphs.count || canvas->scene->kept.glyphs.count;
	if (!count || !strip->has_glyphs) {
		strip->letters = count ? phrase->letters : strip->own_letters;
		strip->length = (int)count;
		return;
	}
	strip->letters = strip->own_letters;
	strip->length = 0;
	for (size_t at = 0, used; at < count; strip->length++) {
		const struct glyph *glyph =
			glyph_at(canvas->owner, phrase->letters + at, count - at, &used);

		strip->glyphs[strip->length] = glyph;
		strip->own_letters[strip->length] = phrase->letters[at];
		at += glyph ? used : 1;
	}
}

int strip_measure(const struct canvas *canvas, const struct phrase *phrase)
{
	struct strip strip;

	strip_load(&strip, canvas, phrase);
	return strip.length;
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

int strip_parts(const struct canvas *canvas)
{
	return canvas->scene->graphic ? CELL_WIDTH : 1;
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

void strip_slide(const struct strip *strip, const struct canvas *canvas, struct box box, int gap,
		 int offset)
{
	const struct box visible = canvas_visible(canvas, box);
	const int period = gap + strip->length, dots = offset % strip_parts(canvas);

	for (int x = visible.left; x <= visible.right; x++) {
		const int at = offset / strip_parts(canvas) + x - box.left;
		struct cell cell = cell_at(strip, at % period - gap);

		if (dots)
			cell = straddle(cell, cell_at(strip, (at + 1) % period - gap), dots);
		canvas_put(canvas, x, box.top, cell);
	}
}
