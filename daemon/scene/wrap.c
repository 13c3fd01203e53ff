#include "scene/wrap.h"

#include "scene/glyphs.h"

#include <limits.h>

/* Note which of the text's cells are blank, and return the number of cells. */
static int find_blanks(const struct client *owner, const struct string *text, bool blank[LINE_SIZE])
{
	const struct glyph *glyph = NULL;
	int length = 0;

	for (size_t at = 0; at < MIN(text->length, LINE_SIZE - 1);) {
		blank[length++] = (text->letters[at] & ~LETTER_RAW) == ' ';
		glyph = glyphs_take_cell(owner, text, &at, glyph);
	}
	return length;
}

/* A row ends with its last whole word, or within a word that is wider than a row. */
static int row_length(const bool *blank, int width)
{
	for (int length = width; length > 0; length--)
		if (blank[length] && !blank[length - 1])
			return length;
	return width;
}

struct wrapped_text wrap_text(const struct widget *widget)
{
	const struct box *box = &widget->data.box;
	const int width = box_width(box), count = widget->history ? (int)widget->history->count : 0;
	int spare_rows = box_height(box) == PUT_ROWS_MAX ? INT_MAX : box_height(box) - count;
	struct wrapped_text text = { 0 };
	bool blank[LINE_SIZE];

	for (int i = 0; i < count && width > 0; i++) {
		struct history_line *line = &widget->history->lines[i];
		const int end = find_blanks(widget->screen->owner, line->text, blank);
		int first = 0;

		do {
			const bool breaks = end - first > width && spare_rows-- > 0;
			const int length = breaks ? row_length(blank + first, width) : end - first;

			if (text.row_count < MIN(box_height(box), PUT_ROWS_MAX))
				text.rows[text.row_count] =
					(struct wrapped_row){ line, first, length };
			text.row_count++;
			first += length;
			while (first < end && blank[first])
				first++;
		} while (first < end);
	}
	return text;
}
