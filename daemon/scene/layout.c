#include "scene/layout.h"

#include "scene/scene.h"

bool layout_takes(enum widget_type type)
{
	return type == WIDGET_PBAR || type >= WIDGET_LABEL;
}

/* Take from a box the rows at its top or bottom that another covers. Returns whether it did. */
static bool trim(struct box *box, struct box cover)
{
	if (cover.left > box->left || cover.right < box->right)
		return false;
	if (cover.top <= box->top && cover.bottom >= box->top)
		box->top = cover.bottom + 1;
	else if (cover.top <= box->bottom && cover.bottom >= box->bottom)
		box->bottom = cover.top - 1;
	else
		return false;
	return true;
}

/* Yield to all that was put on top of it. Returns false if nothing of it can be seen. */
static bool yield_to_later(struct widget *widget)
{
	struct box seen = widget_extent(widget->type, &widget->data);

	seen.right = MIN(seen.right, screen_width(widget->screen));
	for (const struct widget *later = widget; (later = TAILQ_NEXT(later, link));) {
		/* Once it has shrunk, a widget that lay across its middle may be at its edge. */
		if (later->opaque && trim(&seen, widget_extent(later->type, &later->data)))
			later = widget;
		if (box_height(&seen) < 1)
			return false;
	}
	if (widget->type == WIDGET_REGION) {
		widget->data.box.top = seen.top;
		widget->data.box.bottom = seen.bottom;
	}
	return true;
}

static void lay_on_top(struct widget *top)
{
	struct widget_list *widgets = &top->screen->widgets;
	const struct box taken = widget_extent(top->type, &top->data);

	TAILQ_REMOVE(top->frame ? &top->frame->children : widgets, top, link);
	top->frame = NULL;
	TAILQ_INSERT_TAIL(widgets, top, link);
	for (struct widget *widget = TAILQ_FIRST(widgets), *next; widget != top; widget = next) {
		const struct box own = widget_extent(widget->type, &widget->data);

		next = TAILQ_NEXT(widget, link);
		if (own.top <= taken.bottom && own.bottom >= taken.top && own.left >= taken.left &&
		    MIN(own.right, screen_width(top->screen)) <= taken.right &&
		    !yield_to_later(widget))
			widget_destroy(widget);
	}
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
