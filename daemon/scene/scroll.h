/* How text and rows that do not fit move. A tick is a moment when they move. */
#pragma once

#include "scene/types.h"

struct scroll {
	/* A loop's start follows its end across the box. Rows wrap: they jump back to their start.
	 */
	enum { SCROLL_FITS, SCROLL_BOUNCE, SCROLL_LOOP, SCROLL_WRAP } path;
	int speed;	    /* above 0, frames a step; below 0, steps a frame; 0, still */
	int parts;	    /* of a step. Offsets count parts: 1 for cells, CELL_WIDTH for dots */
	int pass_ticks;	    /* for one way of a bounce, or one lap of a loop */
	int ticks_per_move; /* 1, except in a title that creeps */
	int distance;	    /* until the end is in view, in cells or rows */
	int gap;	    /* of a loop: the blanks that come before the text */
	int rest_frames;    /* before it first moves */
};

/* Two blocks and a blank stand on each side of a title. */
enum { TITLE_MARGIN = 3 };

/* For text of this many cells: in a title bar, or in a title, scroller, label or region. */
struct scroll scroll_of_title(const struct scene *scene, int width, int length);
struct scroll scroll_of_widget(const struct widget *widget, int length);
/* For the rows of a frame or a screen. */
struct scroll scroll_of_frame(const struct widget *frame);
struct scroll scroll_of_screen(const struct screen *screen);

/* How far the text has moved after this many ticks. */
int scroll_offset(const struct scroll *scroll, int64_t ticks);

/* How long it takes from a change of text until the end has been in view; 0 if it fits. */
int64_t scroll_time_to_end_us(const struct scene *scene, const struct scroll *scroll);
/* How long after its start a new scroll is where the old one was, this long after its own. */
int64_t scroll_time_to_same_place_us(const struct scene *scene, const struct scroll *old,
				     const struct scroll *new, int64_t elapsed_us);

/* How long it takes until the end of each of a kept screen's rows and labels has been read. */
int64_t scroll_reading_us(const struct screen *screen);
