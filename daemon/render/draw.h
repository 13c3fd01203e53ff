/* The drawing functions that the files of the renderer share. */
#pragma once

#include "render/canvas.h"

typedef void draw_fn(const struct canvas *canvas, const struct widget *widget);

/* widgets.c */
void draw_screen(const struct canvas *canvas, const struct screen *screen);

void draw_title_bar(const struct canvas *canvas, int y, const struct string *text,
		    int64_t started_us);

/* page.c. On a pixel display, draw_plainly fills the cells, which give snapshots their text. */
void draw_page(const struct canvas *canvas, const struct widget *widget, draw_fn *draw_plainly);

/* bars.c */
enum { PROMILLE_FULL = 1000 };

draw_fn draw_hbar, outline_hbar, draw_vbar, draw_pbar, draw_gauge, draw_spark;
/* Draws a bar that is filled by so many dots, of which each cell of the box has CELL_WIDTH. */
void draw_bar_of_dots(const struct canvas *canvas, struct box box, int dots);
void draw_bar(const struct canvas *canvas, struct box box, int promille);
void dots_draw_bar(struct pixels *pixels, struct dot_box box, int promille);
/* These two draw the last values that fit. A value is a share of the height, from 0 to 1. */
void draw_graph(const struct canvas *canvas, struct box box, const double *shares, size_t count);
void dots_draw_graph(struct pixels *pixels, struct dot_box box, const double *shares, size_t count);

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

struct dot_box dots_of_box(const struct canvas *canvas, struct box box);

/* Works like dots_of_box(), but cells at the display's edge include the margin beside them. */
struct dot_box dots_with_margins(const struct canvas *canvas, struct box box);

/* Makes the box's cells show their part of the pixels. They keep their letters, for snapshots. */
void dots_put(const struct canvas *canvas, struct box box, const struct pixels *pixels);

/* Returns the part of a row of cells that capital letters take. */
struct dot_box dots_of_capitals(const struct canvas *canvas, struct box row);

#define EVERY_OTHER_DOT UINT64_C(0x5555555555555555)

void dots_fill(struct pixels *pixels, struct dot_box box);
void dots_copy(struct pixels *to, const struct pixels *from, struct dot_box box);
void dots_draw_rule(struct pixels *pixels, int left, int right, int y);

enum { LETTER_CELLS_MAX = 3 };

/*
 * Draws cells in a row that is in view, moved left by some dots. The first LETTER_CELLS_MAX of them
 * lie before the row, since a wide letter may begin there.
 */
void dots_slide_cells(const struct canvas *canvas, struct box row, const struct cell *cells,
		      int count, int dots);

/* These two finish a frame, in this order. On a character display they do nothing. */
void dots_finish(const struct pixel_grid *grid, struct frame *frame);
/* Moves a lit picture by up to one dot each way as time passes, to prevent burn-in. */
void dots_shift_picture(const struct canvas *canvas);
