/* Breaking the lines of a text widget at words, to fit the box that it has now. */
#pragma once

#include "scene/history.h"

struct wrapped_text {
	int row_count; /* that all of the text needs, which may be more than there are */
	struct wrapped_row {
		struct history_line *line; /* NULL below the text */
		int first, length;	   /* in the line's cells */
	} rows[PUT_ROWS_MAX];
};

/*
 * Every line gets a row, and the box's other rows go to the first lines that need them. So a line's
 * last row may be wider than the box. A box of the greatest height instead loses the text's end.
 */
struct wrapped_text wrap_text(const struct widget *widget);
