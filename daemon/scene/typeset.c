#include "scene/typeset.h"

#include "glyph/glyph.h"

#include <limits.h>
#include <string.h>
#if HAS_FRIBIDI
#include <fribidi.h>
#endif

enum { BAR_MIN_CELLS = 2, BAR_MIN_DOTS = 12, BAR_GAP_DOTS = 3, NUMBER_LIMIT = 1000000 };

/* A text as it is seen: from left to right, and with Arabic letters in their joined forms. */
struct visual_text {
	int count;
	bool is_right_to_left;
	letter_t letters[TEXT_LETTERS_MAX]; /* 0 for a letter that a ligature has absorbed */
	const struct dots *patterns[TEXT_LETTERS_MAX];
};

#if HAS_FRIBIDI
static bool has_right_to_left_letter(const struct visual_text *text)
{
	for (int i = 0; i < text->count; i++)
		if (text->letters[i] >= U'א' &&
		    FRIBIDI_IS_RTL(fribidi_get_bidi_type(letter_base(text->letters[i]))))
			return true;
	return false;
}

static void reorder(struct visual_text *text)
{
	if (!has_right_to_left_letter(text))
		return;

	const struct visual_text given = *text;
	FriBidiChar logical[TEXT_LETTERS_MAX], visual[TEXT_LETTERS_MAX];
	FriBidiStrIndex origins[TEXT_LETTERS_MAX];
	FriBidiParType direction = FRIBIDI_PAR_ON;

	for (int i = 0; i < text->count; i++)
		logical[i] = letter_base(text->letters[i]);
	if (!fribidi_log2vis(logical, text->count, &direction, visual, NULL, origins, NULL))
		return;
	text->is_right_to_left = FRIBIDI_IS_RTL(direction);
	for (int i = 0; i < text->count; i++) {
		const int origin = origins[i];

		text->patterns[i] = given.patterns[origin];
		if (visual[i] == logical[origin])
			text->letters[i] = given.letters[origin];
		else
			text->letters[i] = visual[i] == FRIBIDI_CHAR_FILL ? 0 : visual[i];
	}
}
#else
static void reorder(struct visual_text *text)
{
	(void)text;
}
#endif

static void load_visual_text(struct visual_text *text, const struct line *line, struct span span)
{
	text->count = MIN(span.length, TEXT_LETTERS_MAX);
	text->is_right_to_left = false;
	for (int i = 0; i < text->count; i++) {
		const struct glyph *glyph = line_glyph_at(line, span.first + i);

		text->letters[i] = glyph_name_letter(ROM_A00, line->letters[span.first + i]);
		text->patterns[i] = glyph ? &glyph->dots : NULL;
	}
	reorder(text);
}

static void extend(struct extent *whole, struct extent part)
{
	whole->width += part.width;
	whole->ascent = MAX(whole->ascent, part.ascent);
	whole->descent = MAX(whole->descent, part.descent);
	whole->lacks_size |= part.lacks_size;
	whole->is_right_to_left |= part.is_right_to_left;
}

struct extent typeset_measure(const struct line *line, struct span span, struct font font, int room)
{
	struct extent extent = { 0 };
	struct visual_text text;

	if (font.size == FONT_CELLS)
		return (struct extent){ .width = span.length, .ascent = 1 };
	/* Every letter takes two dots or more, so this text cannot fit, and is not measured. */
	if (span.length > MAX(room, 0) / 2)
		return (struct extent){ .width = MAX(room, 0) + 1 };
	load_visual_text(&text, line, span);
	extent.is_right_to_left = text.is_right_to_left;
	for (int i = 0; i < text.count && extent.width <= room; i++)
		if (text.letters[i])
			extend(&extent, typeface_measure(font, text.letters[i], text.patterns[i]));
	return extent;
}

void typeset_draw(struct pixels *pixels, const struct line *line, struct span span,
		  struct font font, int x, int y)
{
	struct visual_text text;

	load_visual_text(&text, line, span);
	for (int i = 0; i < text.count && x < PIXELS_WIDTH_MAX; i++) {
		if (!text.letters[i])
			continue;

		const int width = typeface_measure(font, text.letters[i], text.patterns[i]).width;

		if (x + width > 0)
			typeface_draw(pixels, font, text.letters[i], text.patterns[i], x, y);
		x += width;
	}
}

/* Returns how many cells of the span come before the first of these letters. */
static int length_before(const struct line *line, struct span span, letter_t letter)
{
	int length = 0;

	while (length < span.length && (letter_base(line->letters[span.first + length]) != letter ||
					line_glyph_at(line, span.first + length)))
		length++;
	return length;
}

static struct span skip(struct span span, int count)
{
	count = MIN(count, span.length);
	return (struct span){ span.first + count, span.length - count };
}

static bool spells(const struct line *line, struct span span, const char *word)
{
	for (int i = 0; i < span.length; i++)
		if (!word[i] || letter_base(line->letters[span.first + i]) != (letter_t)word[i])
			return false;
	return !word[span.length];
}

struct piece typeset_take_piece(const struct line *line, struct span *rest)
{
	static const char *const names[PIECE_KIND_COUNT] = {
		[PIECE_FILL] = "fill",	 [PIECE_COLUMN] = "column", [PIECE_BAR] = "bar",
		[PIECE_GRAPH] = "graph", [PIECE_RULE] = "rule",	    [PIECE_LARGE] = "large",
		[PIECE_OR] = "or",
	};
	const struct span start = *rest;
	const int text_length = length_before(line, start, '{');

	if (text_length) {
		*rest = skip(start, text_length);
		return (struct piece){ .span = { start.first, text_length } };
	}

	const struct span inside = { start.first + 1, length_before(line, start, '}') - 1 };
	const struct span name = { inside.first, length_before(line, inside, ':') };
	const bool is_closed = inside.length + 1 < start.length;

	*rest = skip(start, inside.length + 2);
	for (enum piece_kind kind = PIECE_FILL; kind < PIECE_KIND_COUNT && is_closed; kind++)
		if (spells(line, name, names[kind]))
			return (struct piece){ .kind = kind,
					       .span = skip(inside, name.length + 1) };
	/* {} stands for a brace, and an unknown or unclosed mark shows as it is written. */
	return (struct piece){ .span = { start.first,
					 inside.length ? rest->first - start.first : 1 } };
}

int typeset_take_number(const struct line *line, struct span *rest)
{
	int number = 0;

	while (rest->length) {
		const letter_t digit = letter_base(line->letters[rest->first]) - '0';

		*rest = skip(*rest, 1);
		if (digit > 9)
			break;
		number = MIN(number, NUMBER_LIMIT) * 10 + (int)digit;
	}
	return number;
}

static bool is_picture(const struct piece *piece)
{
	return piece->kind == PIECE_BAR || piece->kind == PIECE_GRAPH;
}

/* Splits the span into pieces, and gives each its least width. */
static void measure_pieces(struct set_row *row, const struct line *line, struct span rest,
			   bool has_marks, struct font font, int room)
{
	const int blank = typeface_measure(font, ' ', NULL).width;

	while (rest.length && row->count < PIECES_MAX) {
		struct piece piece = { .span = rest };
		struct extent extent = { 0 };

		if (has_marks)
			piece = typeset_take_piece(line, &rest);
		else
			rest.length = 0;
		if (piece.kind == PIECE_TEXT)
			extent = typeset_measure(line, piece.span, font, room);
		else if (is_picture(&piece))
			extent.width = font.size == FONT_CELLS ? BAR_MIN_CELLS : BAR_MIN_DOTS;
		else if (piece.kind == PIECE_FILL && row->count && rest.length)
			extent.width = blank;
		piece.x = row->extent.width;
		piece.width = extent.width;
		extend(&row->extent, extent);
		row->pieces[row->count++] = piece;
	}
}

/*
 * Spreads one column's pieces from `left` to `right`. Its bars and graphs share the spare room, or
 * else its fills do. Text may reach into the gap that follows. Returns false if there is too
 * little room.
 */
static bool spread(struct piece *pieces, size_t count, int left, int right, int gap)
{
	int spare = right - left, picture_count = 0, fill_count = 0;

	for (size_t i = 0; i < count; i++) {
		spare -= pieces[i].width;
		picture_count += is_picture(&pieces[i]);
		fill_count += pieces[i].kind == PIECE_FILL;
	}
	if (spare + gap < 0)
		return false;
	spare = MAX(0, spare);
	for (size_t i = 0; i < count; left += pieces[i++].width) {
		const bool is_fill = pieces[i].kind == PIECE_FILL;
		int share = 0;

		if (is_picture(&pieces[i]))
			share = spare / picture_count--;
		else if (is_fill && fill_count && !picture_count)
			share = spare / fill_count--;
		pieces[i].x = left;
		pieces[i].width += share;
		spare -= share;
	}
	return true;
}

static int gap_of(struct font font)
{
	return font.size == FONT_CELLS ? 1 : BAR_GAP_DOTS;
}

/* Drops the sign from a final 100%, so that one wide figure does not change the whole row. */
static void shorten_hundred(struct piece *piece, const struct line *line, struct font font)
{
	static const char hundred[] = "100%";
	const struct span end =
		skip(piece->span, MAX(0, piece->span.length - (int)strlen(hundred)));

	if (piece->kind != PIECE_TEXT || !spells(line, end, hundred))
		return;
	piece->span.length--;
	piece->width = typeset_measure(line, piece->span, font, INT_MAX).width;
}

static bool spread_columns(struct set_row *row, const struct line *line, struct font font, int room)
{
	const int gap = gap_of(font);
	int column_count = 1, column = 0;
	size_t first = 0;

	for (size_t i = 0; i < row->count; i++)
		column_count += row->pieces[i].kind == PIECE_COLUMN;
	for (size_t end = 0; end <= row->count; end++) {
		if (end < row->count && row->pieces[end].kind != PIECE_COLUMN)
			continue;

		const int left = (room + gap) * column / column_count;
		const int right = (room + gap) * ++column / column_count - gap;
		const int overhang = end < row->count ? gap - 1 : 0;
		struct piece *pieces = row->pieces + first;

		if (column_count > 1 && end - first == 1 && left + pieces->width > right + overhang)
			shorten_hundred(pieces, line, font);
		if (!spread(pieces, end - first, left, right, overhang))
			return false;
		first = end + 1;
	}
	return true;
}

struct set_row typeset_row(const struct line *line, struct span span, bool has_marks,
			   struct font font, int room)
{
	struct set_row tight = { 0 };

	measure_pieces(&tight, line, span, has_marks, font, room ? room : INT_MAX);

	struct set_row row = tight;

	row.fits = spread_columns(&row, line, font, room);
	/* Two bars or graphs that touch would look like one. */
	for (size_t i = 1; i < row.count; i++)
		if (is_picture(&row.pieces[i - 1]) && is_picture(&row.pieces[i]))
			row.pieces[i - 1].width -= gap_of(font);
	return row.fits ? row : tight;
}
