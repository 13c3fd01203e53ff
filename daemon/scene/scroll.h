/* Describes how text and rows that do not fit scroll. A tick is a moment at which they move. */
#pragma once

#include "scene/types.h"

struct scroll {
	/*
	 * A bounce goes to and fro. In a loop, the start of the text follows its end across the
	 * box. Rows wrap, which means that they jump back to their start.
	 */
	enum { SCROLL_FITS, SCROLL_BOUNCE, SCROLL_LOOP, SCROLL_WRAP } path;
	int speed;	    /* above 0: frames per step; below 0: steps per frame; 0: still */
	int parts;	    /* per step, and the unit of offsets: 1, or the dots of a cell */
	int pass_ticks;	    /* for one way of a bounce, or one lap of a loop */
	int ticks_per_move; /* 1, except in a title that is slowed down */
	int distance;	    /* until the end is in view, in cells or rows */
	int gap;	    /* of a loop: the blanks that come before the text */
	int rest_frames;    /* the wait before the first move */
	int moving_bytes;   /* of a pixel display's picture, which each move may change */
};

/* Two blocks and a blank stand on each side of a title. */
enum { TITLE_MARGIN = 3 };

/*
 * These two describe how a text of length cells scrolls: in a title bar of the given width, or in a
 * title, scroller, label, text or region.
 */
struct scroll scroll_of_title(const struct scene *scene, int width, int length);
struct scroll scroll_of_widget(const struct widget *widget, int length);
/* These two describe how the rows of a frame or of a screen scroll. */
struct scroll scroll_of_frame(const struct widget *frame);
struct scroll scroll_of_screen(const struct screen *screen);
/* Describes rows that scroll on their screen slowly enough to be read. */
struct scroll scroll_for_reading(const struct screen *screen, int hidden_rows, int shown_rows);

/* Returns how far the text has moved after this many ticks. */
int scroll_offset(const struct scroll *scroll, int64_t ticks);

/* Returns the time of one whole pass, or 0 if the text fits. */
int64_t scroll_pass_us(const struct scene *scene, const struct scroll *scroll);
/* Returns the time from a change of text until its end has been in view, or 0 if it fits. */
int64_t scroll_time_to_end_us(const struct scene *scene, const struct scroll *scroll);
/* Returns how long the new scroll takes to get to where the old scroll is after elapsed_us. */
int64_t scroll_time_to_same_place_us(const struct scene *scene, const struct scroll *old,
				     const struct scroll *new, int64_t elapsed_us);

/* Returns the time that a person needs to read all rows and labels of a kept screen. */
int64_t scroll_reading_us(const struct screen *screen);
