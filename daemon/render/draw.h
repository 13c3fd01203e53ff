/* The drawing functions that the files of the renderer share. */
#pragma once

#include "render/canvas.h"

typedef void draw_fn(const struct canvas *canvas, const struct widget *widget);

/* widgets.c */
void draw_screen(const struct canvas *canvas, const struct screen *screen);

void draw_title_bar(const struct canvas *canvas, int y, const struct string *text,
		    int64_t started_us);

/* bars.c */
draw_fn draw_hbar, draw_vbar, draw_pbar, draw_gauge, draw_spark;
void draw_bar_right(const struct canvas *canvas, int x, int y, int dots);

/* digits.c */
draw_fn draw_num, draw_big;

/* pictures.c */
draw_fn draw_icon, draw_image, draw_bitmap;
void draw_icon_at(const struct canvas *canvas, int x, int y, const char *name);
void draw_heartbeat(const struct canvas *canvas);

void draw_cursor(const struct canvas *canvas, int x, int y, enum cursor_style style);

/* menu.c */
void draw_menu(const struct canvas *canvas);

/*
 * dots.c draws on pixel displays. Widgets fill cells there, as on any display. A widget that can do
 * better also draws dot by dot, and gives the result to dots_put(). A cell belongs to whatever was
 * drawn there last. In the end dots_finish() draws all the other cells, so that the frame's pixels
 * are exactly what the display is to show.
 */

/*
 * A rectangle of dots, which count from 0. The right and bottom edges are excluded. It may reach
 * beyond the display.
 */
struct dot_box {
	int left, top, right, bottom;
};

struct dot_box dots_of_box(const struct canvas *canvas, struct box box);

/* Works like dots_of_box(), but cells at the display's edge include the margin beside them. */
struct dot_box dots_with_margins(const struct canvas *canvas, struct box box);

/* Makes the box's cells show their part of the pixels. They keep their letters, for snapshots. */
void dots_put(const struct canvas *canvas, struct box box, const struct pixels *pixels);

/*
 * Enlarges a cell's pattern to the box's height, with each dot dot_width wide. If the box is wider
 * than that, the pattern's last column fills the rest.
 */
void dots_enlarge(struct pixels *pixels, struct dot_box box, const struct dots *dots,
		  int dot_width);

/* These two finish a frame, in this order. On a character display they do nothing. */
void dots_finish(const struct pixel_grid *grid, struct frame *frame);
/* Moves a lit picture by up to one dot each way as time passes, to prevent burn-in. */
void dots_shift_picture(const struct canvas *canvas);
