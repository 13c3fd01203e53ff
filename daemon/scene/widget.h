/* Widgets are the things on a screen: texts, bars, pictures, and frames that hold other widgets. */
#pragma once

#include "scene/types.h"

/*
 * The screen must not have a widget with this id yet, and owns the result. The frame may be NULL.
 */
enum refusal widget_create(struct screen *screen, struct widget *frame, const char *id,
			   enum widget_type type, struct widget **created);
void widget_destroy(struct widget *widget);
void widget_destroy_all(struct widget_list *list);

/*
 * Adds copies of these widgets to another screen of the same owner. The frame may be NULL. Returns
 * false if memory is short, and the screen is then fit only to be destroyed.
 */
bool widget_copy_all(const struct widget_list *list, struct screen *screen, struct widget *frame);

struct widget *widget_find(const struct screen *screen, const char *id);

/* The widget takes over what data owns. A text widget loses its lines, but a region keeps them. */
void widget_set(struct widget *widget, const struct widget_data *data);
void widget_data_release(struct widget_data *data);
/* Calls account_credit() for each allocation that data owns. */
void widget_data_credit(const struct widget_data *data, struct account *account);

/* Empties the widget, and gives it this type. */
void widget_reset(struct widget *widget, enum widget_type type);

/* Returns the cells that a widget may draw in, if it is outside any frame. */
struct box widget_extent(enum widget_type type, const struct widget_data *data);
