/* What clients append to: the lines of a region or text, and the values of a spark. */
#pragma once

#include "scene/types.h"

/* Each connection has one, by whose address its lines are known. */
struct history_writer {
	bool has_written;
};

struct history_line {
	struct string *text;
	uint64_t number;    /* among those that were added; its replacement keeps it */
	int64_t started_us; /* it slides from this time of its screen's clock */
	const void *writer; /* only ever compared, because it may have been freed */
};

/* Oldest first. */
struct history {
	size_t count, source_bytes;
	uint64_t added_count;
	struct history_line lines[REGION_LINES_MAX];
};

struct series {
	size_t count;
	double values[COLS_MAX];
};

/*
 * Add a line to a region, or put it in place of the writer's newest line if that is still in view.
 * A writer that has written nothing yet replaces the newest line, whoever wrote it.
 */
enum refusal history_append(struct widget *region, const char *line, enum encoding encoding,
			    struct history_writer *writer, bool replaces);

/* NULL without memory. */
struct history *history_copy(const struct history *history);
/* Accepts NULL. */
void history_destroy(struct history *history);

enum refusal series_append(struct widget *spark, double value);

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
