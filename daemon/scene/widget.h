/* The things on a screen. */
#pragma once

#include "scene/types.h"

/* The screen has no widget with this id yet, and owns the result. frame may be NULL. */
enum refusal widget_create(struct screen *screen, struct widget *frame, const char *id,
			   enum widget_type type, struct widget **created);
void widget_destroy(struct widget *widget);
void widget_destroy_all(struct widget_list *list);

/*
 * Add copies of these widgets to another screen of the same owner. frame may be NULL. False
 * without memory; the screen is then fit only to be destroyed.
 */
bool widget_copy_all(const struct widget_list *list, struct screen *screen, struct widget *frame);

struct widget *widget_find(const struct screen *screen, const char *id);

/* Takes over what data owns. A text loses its lines, but a region keeps them. */
void widget_set(struct widget *widget, const struct widget_data *data);
void widget_data_release(struct widget_data *data);
/* account_credit() for all that it owns. */
void widget_data_credit(const struct widget_data *data, struct account *account);

/* Make it an empty widget of another type. */
void widget_reset(struct widget *widget, enum widget_type type);

/* The cells that it may draw in, for a widget outside any frame. */
struct box widget_extent(enum widget_type type, const struct widget_data *data);
