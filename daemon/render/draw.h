/* How each kind of widget looks, and the pieces that the daemon's own screens use too. */
#pragma once

#include "render/canvas.h"

typedef void draw_fn(const struct canvas *canvas, const struct widget *widget);

/* widgets.c */
void draw_screen(const struct canvas *canvas, const struct screen *screen);

/* Whether any of them is a big digit or an upright bar, beside which LCDd draws no heartbeat. */
bool widgets_exclude_heartbeat(const struct widget_list *widgets);

/* text.c */
draw_fn draw_string, draw_title, draw_scroller, draw_label, draw_text, draw_region;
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
/* Whether the top right cell holds an arrow, which the heartbeat must not cover. */
bool menu_uses_corner(const struct scene *scene);

/* banner.c */
void draw_server_screen(const struct canvas *canvas);
void draw_goodbye(const struct canvas *canvas);
