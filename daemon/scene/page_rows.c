#include "scene/page_rows.h"

#include <limits.h>

enum { RULE_HEIGHT = 3, SIGN_GAP = 3, ALTERNATIVES_MAX = 6 };

void page_load_line(struct line *line, const struct widget *widget, const struct page_row *row)
{
	line_load_letters(line, widget->screen->owner,
			  row->line ? row->line->text : widget->data.text);
}

/* Loads a line, and returns a row that holds all of it. */
static struct page_row load_line(struct fitting *fitting, int index)
{
	struct history *history = fitting->widget->history;
	struct page_row row = { .line = history ? &history->lines[index] : NULL };

	page_load_line(&fitting->line, fitting->widget, &row);
	row.span.length = fitting->line.length;
	if (fitting->page->sign == SIGN_IN_ROW && index == 0)
		row.indent = (fitting->plan.large > FONT_8 ? SIGN_WIDTH : CELL_WIDTH) + SIGN_GAP;
	return row;
}

static int room_of(const struct fitting *fitting, const struct page_row *row)
{
	return fitting->page->area.right - fitting->page->area.left - row->indent;
}

/* Adds a row below the others. Returns false if the rows have become too many or too tall. */
static bool add_row(struct fitting *fitting, struct page_row row, struct extent extent)
{
	struct fitted_page *page = fitting->page;

	if (page->row_count++ == PUT_ROWS_MAX)
		return false;
	row.top = fitting->height;
	row.baseline = row.top + extent.ascent;
	row.bottom = fitting->height = row.baseline + extent.descent;
	page->rows[page->row_count - 1] = row;
	return fitting->plan.scrolls || fitting->height <= page->area.bottom - page->area.top;
}

static bool add_text(struct fitting *fitting, struct page_row row, struct extent extent)
{
	struct extent least = typeface_row(row.font);

	/* A lone row needs no space between rows. */
	if (fitting->line_count == 1 && row.span.length == fitting->line.length &&
	    row.font.size > FONT_16)
		least = (struct extent){ .ascent = typeface_capital_height(row.font) + 1,
					 .descent = 1 };
	extent.ascent = MAX(extent.ascent, least.ascent);
	extent.descent = MAX(extent.descent, least.descent);
	return add_row(fitting, row, extent);
}

/* Among a page's scrolling rows, a rule would take as much room as a row of text. */
static bool add_rule(struct fitting *fitting)
{
	if (!fitting->page->is_in_dots || (fitting->plan.scrolls && !fitting->plan.has_heading))
		return true;
	return add_row(fitting, (struct page_row){ .kind = ROW_RULE },
		       (struct extent){ .ascent = RULE_HEIGHT });
}

/* Missing letters are accepted only in the last plan, or if there is no room for a larger font. */
static bool has_letters(const struct fitting *fitting, struct font font, struct extent extent)
{
	const struct dot_box *area = &fitting->page->area;

	return !extent.lacks_size ||
	       (fitting->plan.scrolls &&
		(font.size > FONT_8 || area->bottom - area->top <= CELL_HEIGHT));
}

static void note_bars(struct fitted_page *page, const struct set_row *set)
{
	for (const struct piece *bar = set->pieces; bar < set->pieces + set->count; bar++) {
		if (bar->kind != PIECE_BAR)
			continue;
		page->bars_left = MAX(page->bars_left, page->area.left + bar->x);
		page->bars_right = MIN(page->bars_right, page->area.left + bar->x + bar->width);
	}
}

/* Adds a row that has been set. One without text needs only the height of its bars or graph. */
static bool add_set_row(struct fitting *fitting, struct page_row row, const struct set_row *set,
			bool is_last)
{
	const struct fitted_page *page = fitting->page;
	unsigned kinds = 0;

	for (size_t i = 0; i < set->count; i++)
		kinds |= 1U << set->pieces[i].kind;
	kinds &= ~(1U << PIECE_FILL | 1U << PIECE_COLUMN);
	if (kinds == 1U << PIECE_RULE)
		return add_rule(fitting);
	if (kinds == 1U << PIECE_GRAPH && is_last) {
		/* Text is larger than 8 dots only if that leaves the graph half of the box. */
		const int half = (page->area.bottom - page->area.top) / 2;
		const int height = row.font.size > FONT_8 ? half : typeface_row(row.font).ascent;

		row.kind = ROW_GRAPH;
		return add_row(fitting, row, (struct extent){ .ascent = height });
	}
	if (kinds != 1U << PIECE_BAR || !page->is_in_dots) {
		note_bars(fitting->page, set);
		return add_text(fitting, row, set->extent);
	}
	row.kind = ROW_BARS;
	return add_row(fitting, row, (struct extent){ .ascent = BARS_MIN_HEIGHT });
}

/* Sets the row in the largest font, from its own down to `least`, that fits the width. */
static struct set_row shrink_to_fit(const struct fitting *fitting, struct page_row *row,
				    enum font_size least)
{
	const bool is_bold = row->font.is_bold;
	const bool may_thin = least < FONT_14 || fitting->widget->type != WIDGET_PAGE;

	for (;;) {
		struct set_row set =
			typeset_row(&fitting->line, row->span, fitting->widget->type == WIDGET_PAGE,
				    row->font, room_of(fitting, row));

		set.fits = set.fits && !set.extent.lacks_size;
		/* Regular letters are narrower, which is better than going below 14 dots. */
		if (!set.fits && row->font.is_bold && row->font.size == FONT_14 && may_thin)
			row->font.is_bold = false;
		else if (!set.fits && row->font.size > least)
			row->font = (struct font){ row->font.size - 1, is_bold };
		else
			return set;
	}
}

static bool add_sliding_row(struct fitting *fitting, struct page_row row)
{
	row.font.size = MIN(row.font.size, FONT_14);

	const struct set_row set = typeset_row(&fitting->line, row.span,
					       fitting->widget->type == WIDGET_PAGE, row.font, 0);

	if (set.extent.width > room_of(fitting, &row))
		row.sliding_width = set.extent.width;
	return has_letters(fitting, row.font, set.extent) && add_text(fitting, row, set.extent);
}

/* Returns the alternative at the start of *rest, and moves past it and its {or}. */
static struct span take_alternative(const struct line *line, struct span *rest)
{
	struct span span = { rest->first, 0 };

	while (rest->length && typeset_take_piece(line, rest).kind != PIECE_OR)
		span.length = rest->first - span.first;
	return span;
}

/* Tries each alternative in all sizes down to `least`. The row is left holding the last one. */
static struct set_row choose_alternative(const struct fitting *fitting, struct page_row *row,
					 enum font_size least)
{
	const struct font font = row->font;
	struct span rest = row->span;
	struct set_row set;
	int count = 0;

	do {
		row->span = take_alternative(&fitting->line, &rest);
		row->font = font;
		set = shrink_to_fit(fitting, row, least);
	} while (!set.fits && rest.length && ++count < ALTERNATIVES_MAX);
	return set;
}

/* Returns a bit for each kind of piece in the span, and counts its texts, bars and graphs. */
static unsigned survey(const struct line *line, struct span span, int *part_count)
{
	unsigned kinds = 0;

	while (span.length) {
		const enum piece_kind kind = typeset_take_piece(line, &span).kind;

		kinds |= 1U << kind;
		*part_count += kind != PIECE_FILL;
	}
	return kinds;
}

/*
 * Plain rows share one size, and so do large rows above 14 dots. If such a row is too wide, it is
 * for a later plan to make them all smaller. A large row of 14 dots shrinks by itself.
 */
static bool add_marked_line(struct fitting *fitting, int index)
{
	const struct font_plan *plan = &fitting->plan;
	struct page_row whole = load_line(fitting, index), row;
	struct span rest = whole.span;
	const bool is_large =
		rest.length && typeset_take_piece(&fitting->line, &rest).kind == PIECE_LARGE;
	int part_count = 0;

	whole.span = is_large ? rest : whole.span;
	whole.font = (struct font){ is_large ? plan->large : plan->plain, is_large };

	const bool has_columns =
		survey(&fitting->line, whole.span, &part_count) >> PIECE_COLUMN & 1;
	const bool may_shrink = is_large && plan->large <= FONT_14;
	/* Columns try their shorter alternatives before they shrink, so that they stand still. */
	const enum font_size limits[] = { has_columns || !may_shrink ? whole.font.size : FONT_12,
					  FONT_8 };

	/* A row of several parts would change its size whenever one of its figures did. */
	if (whole.font.size > FONT_14 && part_count > 1)
		return false;
	for (size_t i = 0; i < (may_shrink ? COUNT_OF(limits) : 1); i++) {
		row = whole;

		const struct set_row set = choose_alternative(fitting, &row, limits[i]);

		if (set.fits)
			return add_set_row(fitting, row, &set, index == fitting->line_count - 1);
	}
	row.font = whole.font;
	return (may_shrink || (!is_large && plan->slides)) && add_sliding_row(fitting, row);
}

/* Chinese and Japanese have no blanks, and may be broken before any letter but punctuation. */
static bool may_break_before(const struct line *line, int at)
{
	const letter_t letter = letter_base(line->letters[at]);
	const letter_t first_kana = U'ぁ', first_hangul = U'가';

	return letter == ' ' || letter_base(line->letters[at - 1]) == '/' ||
	       (letter >= first_kana && letter < first_hangul && letter != U'ー');
}

/* Returns the length of the longest start of the row that fits. It ends with a word if it can. */
static int wrapped_length(const struct fitting *fitting, const struct page_row *row,
			  bool may_break_words)
{
	const int room = room_of(fitting, row), most = MIN(row->span.length, TEXT_LETTERS_MAX);
	int length = 0, width = 0;

	for (int end = 1; end <= most; end++) {
		const struct span word = { row->span.first + length, end - length };

		if (!may_break_words && end < row->span.length &&
		    !may_break_before(&fitting->line, row->span.first + end))
			continue;
		width += typeset_measure(&fitting->line, word, row->font, room - width).width;
		if (width > room)
			break;
		length = end;
	}
	return length;
}

static bool add_wrapped_rows(struct fitting *fitting, struct page_row row)
{
	const int end = row.span.length;

	row.font.is_bold = row.font.size > FONT_14;
	while (row.span.first < end) {
		int length = wrapped_length(fitting, &row, false);

		if (!length && !fitting->plan.scrolls)
			return false;
		row.span.length = length ? length : MAX(1, wrapped_length(fitting, &row, true));

		const struct extent extent =
			typeset_measure(&fitting->line, row.span, row.font, INT_MAX);

		if (!has_letters(fitting, row.font, extent) || !add_text(fitting, row, extent))
			return false;
		row.span.first += row.span.length;
		while (row.span.first < end && line_is_blank(&fitting->line, row.span.first, 1))
			row.span.first++;
		row.span.length = end - row.span.first;
		row.indent = 0;
	}
	return true;
}

static bool add_plain_line(struct fitting *fitting, int index)
{
	const struct font_plan *plan = &fitting->plan;
	const bool is_large = plan->large_line == NO_LINE || plan->large_line == index;
	const bool is_heading = plan->has_heading && index == 0;
	struct page_row whole = load_line(fitting, index);

	whole.font.size = is_large ? plan->large : plan->plain;
	whole.font.is_bold = (is_large && !plan->scrolls) || is_heading;

	const enum font_size least = MIN(whole.font.size, plan->least_large);
	struct page_row row = whole;
	const struct set_row set = shrink_to_fit(fitting, &row, least);

	whole.font.size = least;
	if (set.fits)
		return add_text(fitting, row, set.extent) && (!is_heading || add_rule(fitting));
	/* The other lines must not tower over one that is small because it is long. */
	if (is_heading || (is_large && least < plan->large && plan->large > FONT_16))
		return false;
	return plan->slides ? add_sliding_row(fitting, whole) : add_wrapped_rows(fitting, whole);
}

bool page_rows_build(struct fitting *fitting, struct font_plan plan)
{
	const bool has_marks = fitting->widget->type == WIDGET_PAGE;

	fitting->plan = plan;
	fitting->page->row_count = fitting->height = 0;
	fitting->page->bars_left = fitting->page->area.left;
	fitting->page->bars_right = fitting->page->area.right;
	for (int i = 0; i < fitting->line_count; i++)
		if (has_marks ? !add_marked_line(fitting, i) : !add_plain_line(fitting, i))
			return false;
	return true;
}
