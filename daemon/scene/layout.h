/* Layout for scripts that share a screen: a new widget replaces those that it covers. */
#pragma once

#include "scene/types.h"

/* Of a display, in cells. */
struct size {
	int cols, rows;
};

/* Whether a type of widget has a box of its own, and so can be put. */
bool layout_takes(enum widget_type type);

/*
 * Create or change a widget, and lay it on top. On success it takes over what data owns. If it
 * displaces, widgets that it covers are removed, and a region that it covers at an edge shrinks.
 */
enum refusal layout_put(struct screen *screen, const char *id, enum widget_type type,
			const struct widget_data *data, bool displaces);

/*
 * Give the widgets that were put the same share of the display as they had of the old size. If
 * that is not known, and so zero, only cut those that reach beyond the right edge.
 */
void layout_resize(struct screen *screen, struct size old_size);

/* Remove the widgets that reach this row or lower. A region that starts higher shrinks. */
void layout_clear_from(struct screen *screen, int row);

/* Remove the widgets that reach into a box. A region shrinks if the box takes its top or bottom. */
void layout_erase(struct screen *screen, struct box box);

/* Make a kept screen as tall as its lowest widget that was put. Other screens are left alone. */
void layout_fit_height(struct screen *screen);
