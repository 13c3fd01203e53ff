/* Turns the lines of a page or of large text into rows, in the fonts that one plan allows. */
#pragma once

#include "scene/history.h"
#include "scene/typeset.h"

/* The warning sign's drawing is this many dots wide and high, before it is enlarged. */
enum { SIGN_WIDTH = 13, SIGN_HEIGHT = 11 };

enum alert_sign { SIGN_NONE, SIGN_ABOVE, SIGN_BESIDE, SIGN_IN_ROW };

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
	enum alert_sign sign;

	struct page_row rows[PUT_ROWS_MAX];
	int row_count;		   /* PUT_ROWS_MAX + 1 means that the end was left out */
	int bars_left, bars_right; /* what all bars beside text have in common */
	/* If the rows scroll, the first fixed_count stay, and shown_count others are in view. */
	int fixed_count, shown_count, hidden_count;
};

enum { NO_LINE = -1, BARS_MIN_HEIGHT = 4 };

struct font_plan {
	enum font_size large, plain; /* the most that a large line and any other line may take */
	enum font_size least_large;  /* below this, a large line wraps or slides instead */
	bool slides;		     /* a line that is too wide does not wrap */
	bool scrolls;		     /* the height has no limit, and words may be broken */
	int large_line;		     /* if not NO_LINE, no other line is large */
	bool has_heading;	     /* the first line is bold, with a rule below it */
};

struct fitting {
	struct fitted_page *page;
	const struct widget *widget;
	int line_count;
	struct font_plan plan;
	struct line line; /* the one that is being fitted */
	int height;	  /* of the rows so far */
};

/* Replaces the page's rows, and stacks them from 0 down. Returns false if they do not fit. */
bool page_rows_build(struct fitting *fitting, struct font_plan plan);

/* Loads the line that a row is a part of. */
void page_load_line(struct line *line, const struct widget *widget, const struct page_row *row);
