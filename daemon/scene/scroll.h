/* How text that does not fit moves, and where it has got to. A tick is a moment when it moves. */
#pragma once

#include "scene/types.h"

struct scroll {
	enum { SCROLL_FITS, SCROLL_BOUNCE, SCROLL_LOOP } path;
	int speed;	    /* above 0, frames a step; below 0, steps a frame; 0, still */
	int parts;	    /* of a step. Offsets count parts: 1 for cells, CELL_WIDTH for dots */
	int pass_ticks;	    /* for one way of a bounce, or one lap of a loop */
	int ticks_per_move; /* 1, except in a title that creeps */
	int distance;	    /* of a bounce, in cells or rows */
	int gap;	    /* of a loop: the blanks that come before the text */
	int rest_frames;    /* before it first moves */
};

/* Two blocks and a blank stand on each side of a title. */
enum { TITLE_MARGIN = 3 };

/* A script cannot set a speed, so its tall screen gives a person time to read each row. */
enum { KEPT_FRAMES_PER_ROW = 12 };

/* For text of this many cells: in a title bar, or in a title, scroller, label or region. */
struct scroll scroll_of_title(const struct scene *scene, int width, int length);
struct scroll scroll_of_widget(const struct widget *widget, int length);

/* How far the text has moved after this many ticks. */
int scroll_offset(const struct scroll *scroll, int64_t ticks);

/*
 * When the widget's new text counts as having started, if the old one started at started_us. An
 * edit keeps its place, so that a text with a clock in it reaches its end. Other text starts again.
 */
int64_t scroll_start_after_change(const struct widget *widget, const struct string *old_text,
				  const struct string *new_text, int64_t started_us);

/* Start all of a kept screen's scrolling again. */
void scroll_restart(struct screen *screen);
/* How long it takes from then until the end of each row and label has been read. */
int64_t scroll_reading_us(const struct screen *screen);
