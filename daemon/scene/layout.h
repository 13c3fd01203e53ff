/*
 * Where widgets go on a screen that scripts share.
 *
 * The commands widget_put and widget_place give a widget a box. Such a widget lies on top of the
 * others and blanks its box. The scene keeps the box that was asked for, and derives from it the
 * box that is drawn, so a change of the display's size loses nothing. A box that was placed may
 * reach to the display's edge, wherever that is. A box that was put is absolute, and is scaled from
 * the size that the display had then.
 *
 * A widget either replaces what lies under it, or only covers it. Rows that are replaced or erased
 * are lost for good, and a widget goes with its last row. What is only covered shows again when the
 * cover goes, and meanwhile a region, a page or large text moves out from under it. But a widget
 * that is wholly covered goes too, unless it has a history of lines or values.
 *
 * For placed widgets all this is decided from the boxes as they were asked for, so it does not
 * depend on the display that was there at the time. A row that is replaced only by a box that
 * reaches to the bottom edge is therefore kept: it is lost on the displays that have that row, and
 * scrolls into view on smaller ones.
 */
#pragma once

#include "scene/types.h"

/* Returns whether a type of widget has a box of its own, and so can be put or placed. */
bool layout_takes(enum widget_type type);
/* Returns whether the widget chooses fonts or scrolls so as to fit the rows that it has. */
bool layout_fits_itself(const struct widget *widget);

/*
 * Creates or changes a widget, and lays it on top. On success the widget takes over what data owns.
 * The size is that of the display which the box was given for, or zero if a state file does not
 * say.
 */
enum refusal layout_put(struct screen *screen, const char *id, enum widget_type type,
			const struct widget_data *data, enum put_mode mode, struct size size);

/*
 * Removes the widgets that reach into a box. A placed region or text loses only the rows of the
 * box, and any other region shrinks if the box covers its top or its bottom.
 */
void layout_erase(struct screen *screen, struct box box);

/* Derives a placed widget's box from the display's size. */
void layout_fit_widget(struct widget *widget);
/* Fits all widgets of a screen, and moves regions out from under covers. Call it before drawing. */
void layout_fit(struct screen *screen);
/* Scales the boxes that were put to the display's new size, and then calls layout_fit(). */
void layout_resize(struct screen *screen);

/* Returns the widget's data with the box that was asked for. It borrows the widget's pointers. */
struct widget_data layout_as_asked(const struct widget *widget);

/* Returns a bit for each row of the widget that is lost on this display. */
uint64_t layout_lost_rows(const struct widget *widget);

/* Returns the lowest row of a kept screen in which a put or placed widget shows anything, or 0. */
int layout_last_row(const struct screen *screen);
int layout_screen_height(const struct screen *screen);

/* Returns whether no widget is left, apart from those that have lost all that would show. */
bool layout_is_empty(const struct screen *screen);

/* Returns the dots of a box of cells on a pixel display. */
struct dot_box layout_dots(const struct pixel_grid *grid, struct box box);
