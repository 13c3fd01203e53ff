#include "scene/layout.h"

#include "scene/scene.h"

/* Take these cells from a widget. Returns false if it has none left. */
static bool yield(struct widget *widget, const struct box *taken)
{
	const struct box own = widget_extent(widget->type, &widget->data);
	const int right = MIN(own.right, screen_width(widget->screen));
	const bool at_top = taken->top <= own.top && taken->bottom >= own.top;
	const bool at_bottom = taken->top <= own.bottom && taken->bottom >= own.bottom;

	if (taken->left > own.left || taken->right < right)
		return true;
	if (at_top && at_bottom)
		return false;
	if (widget->type == WIDGET_REGION && at_top)
		widget->data.box.top = taken->bottom + 1;
	if (widget->type == WIDGET_REGION && at_bottom)
		widget->data.box.bottom = taken->top - 1;
	return true;
}

static void lay_on_top(struct widget *top)
{
	struct widget_list *widgets = &top->screen->widgets;
	const struct box taken = widget_extent(top->type, &top->data);

	TAILQ_REMOVE(top->frame ? &top->frame->children : widgets, top, link);
	top->frame = NULL;
	for (struct widget *widget = TAILQ_FIRST(widgets), *next; widget; widget = next) {
		next = TAILQ_NEXT(widget, link);
		if (!yield(widget, &taken))
			widget_destroy(widget);
	}
	TAILQ_INSERT_TAIL(widgets, top, link);
}

enum refusal layout_put(struct screen *screen, const char *id, enum widget_type type,
			const struct widget_data *data)
{
	struct widget *widget = widget_find(screen, id);

	if (screen_is_kept(screen) && widget_extent(type, data).bottom > KEPT_ROWS_MAX)
		return REFUSED_KEPT_ROWS;
	if (!widget) {
		const enum refusal refusal = widget_create(screen, NULL, id, type, &widget);

		if (refusal)
			return refusal;
	}
	if (widget->type != type)
		widget_reset(widget, type);
	widget_set(widget, data);
	widget->opaque = true;
	widget->expires_us = NEVER;
	lay_on_top(widget);
	layout_fit_height(screen);
	return ACCEPTED;
}

void layout_clear_from(struct screen *screen, int row)
{
	for (struct widget *widget = TAILQ_FIRST(&screen->widgets), *next; widget; widget = next) {
		next = TAILQ_NEXT(widget, link);
		if (row > 1 && widget_extent(widget->type, &widget->data).bottom < row)
			continue;
		if (row > 1 && widget->type == WIDGET_REGION && widget->data.box.top < row)
			widget->data.box.bottom = row - 1;
		else
			widget_destroy(widget);
	}
	layout_fit_height(screen);
	screen_touch(screen);
}

void layout_fit_height(struct screen *screen)
{
	const struct scene *scene = screen->owner->scene;
	const struct widget *widget;
	int height = 0;

	if (!screen_is_kept(screen))
		return;
	TAILQ_FOREACH(widget, &screen->widgets, link)
		if (widget->opaque)
			height = MAX(height, widget_extent(widget->type, &widget->data).bottom);
	if (height <= scene->rows)
		height = 0;
	if (height != screen->height)
		screen->resized_frame = scene_next_frame(scene);
	screen->height = height;
}
