/*
 * Fits large text, a page or a `big` into its box. That is worked out anew for each
 * frame, so the scene keeps only the lines.
 *
 * Fitting tries plans from the largest fonts down, and takes the first whose rows fit. Each line
 * takes the largest size, up to the plan's, at which it fits the width. A line that is still too
 * wide is wrapped at its words if there is room, and otherwise slides. If even the smallest plan is
 * too tall, the rows scroll.
 */
#pragma once

#include "scene/history.h"
#include "scene/scroll.h"
#include "scene/typeset.h"

/* The warning sign's drawing is this many dots wide and high, before it is enlarged. */
enum { SIGN_WIDTH = 13, SIGN_HEIGHT = 11 };

struct page_row {
	enum { ROW_TEXT, ROW_BARS, ROW_GRAPH, ROW_RULE } kind; /* ROW_GRAPH takes all spare room */
	struct history_line *line;			       /* NULL in a `big` */
	struct span span;
	struct font font;
	int indent;		   /* for an alert's sign */
	int top, baseline, bottom; /* before any scrolling */
	int sliding_width;	   /* 0 if the row fits */
};

/* Lengths are in dots from the glass's top left or, with FONT_CELLS, in cells from the box's. */
struct fitted_page {
	bool is_in_dots;
	enum widget_style align;
	struct dot_box box, area; /* the whole box, and the part of it that the rows take */
	bool has_frame;
	enum { SIGN_NONE, SIGN_ABOVE, SIGN_BESIDE, SIGN_IN_ROW } sign;

	struct page_row rows[PUT_ROWS_MAX];
	int row_count; /* PUT_ROWS_MAX + 1 means that the end was left out */
	int bars_left,
		bars_right; /* the part of the width that all bars beside text have in common */
	/* If the rows scroll, the first fixed_count stay, and shown_count others are in view. */
	int fixed_count, shown_count, hidden_count;
};

/* Returns whether page_fit() lays the widget out. Otherwise it is drawn as plain text or digits. */
bool page_applies(const struct widget *widget);
void page_fit(struct fitted_page *page, const struct widget *widget);

/* Loads the line that a row is a part of. */
void page_load_line(struct line *line, const struct widget *widget, const struct page_row *row);

void page_move_row(struct page_row *row, int distance);

/* These two describe how a row slides, and how the rows scroll. */
struct scroll page_slide(const struct fitted_page *page, const struct widget *widget,
			 const struct page_row *row);
struct scroll page_scroll(const struct fitted_page *page, const struct widget *widget);
