/* What clients append to: a scroll region's lines, and a spark's values. Both are bounded. */
#pragma once

#include "scene/types.h"

struct history_line {
	struct string *text;
	int64_t started_us; /* it slides from here */
};

/* Oldest first. */
struct history {
	size_t count, source_bytes;
	struct history_line lines[REGION_LINES_MAX];
};

struct series {
	size_t count;
	double values[COLS_MAX];
};

/* Add a line to a region, or with replace_newest put it in place of the newest. */
enum refusal history_append(struct widget *region, const char *line, enum encoding encoding,
			    bool replace_newest);

/* Accepts NULL. */
void history_destroy(struct history *history);

enum refusal series_append(struct widget *spark, double value);
