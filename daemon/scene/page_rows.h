/* Turns the lines of a page or of large text into rows, in the fonts that one plan allows. */
#pragma once

#include "scene/page.h"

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
