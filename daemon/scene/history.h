/* What clients append to: the lines of a region or text, and the values of a spark. */
#pragma once

#include "scene/types.h"

/* Each connection has a writer, whose address identifies the lines that the connection added. */
struct history_writer {
	bool has_written;
};

struct history_line {
	struct string *text;
	uint64_t number;    /* counts up; a line that replaces another keeps its number */
	int64_t started_us; /* when it began to scroll, by its screen's clock */
	const void *writer; /* only ever compared, because it may have been freed */
};

/* The lines of a region or text widget, with the oldest first. */
struct history {
	size_t count, source_bytes;
	uint64_t added_count;
	struct history_line lines[REGION_LINES_MAX];
};

struct series {
	size_t count;
	double values[PIXELS_WIDTH_MAX];
};

/*
 * Adds a line to a region. If replaces is set, the line takes the place of the writer's newest
 * line, provided that is still in view. A writer that has written nothing yet replaces the newest
 * line, whoever wrote it.
 */
enum refusal history_append(struct widget *region, const char *line, enum encoding encoding,
			    struct history_writer *writer, bool replaces);

/* Returns NULL if memory is short. */
struct history *history_copy(const struct history *history);
/* The history may be NULL. */
void history_destroy(struct history *history);

enum refusal series_append(struct widget *spark, double value);

struct wrapped_text {
	int row_count; /* the rows that the whole text needs, which may exceed the box */
	struct wrapped_row {
		struct history_line *line; /* NULL below the text */
		int first, length;	   /* in the line's cells */
	} rows[PUT_ROWS_MAX];
};

/*
 * Breaks the lines of a text widget at words, to fit the box that the widget has now. Every line
 * gets one row, and the spare rows go to the first lines that need them, so a line's last row may
 * be wider than the box. In a box of PUT_ROWS_MAX rows, every line is broken fully and the end of
 * the text is cut off instead.
 */
struct wrapped_text wrap_text(const struct widget *widget);
