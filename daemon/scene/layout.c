#include "scene/layout.h"

#include "scene/scene.h"

bool layout_takes(enum widget_type type)
{
	return type == WIDGET_PBAR || type >= WIDGET_LABEL;
}

/* The cells that widgets higher up have taken: bit n of a row is column n. */
struct cover {
	uint64_t rows[PUT_ROWS_MAX + 1];
};

static bool is_covered(const struct cover *cover, int row, uint64_t columns)
{
	return row <= PUT_ROWS_MAX && (cover->rows[row] & columns) == columns;
}

/* Take the covered rows from its top and bottom, and add its own. False if none are left. */
static bool yield(struct widget *widget, struct cover *cover)
{
	struct box box = widget_extent(widget->type, &widget->data);

	box.left = MAX(box.left, 1);
	box.top = MAX(box.top, 1);
	box.right = MIN(box.right, widget->screen->owner->scene->cols);
	if (box_width(&box) < 1 || box_height(&box) < 1)
		return true;

	const uint64_t columns = ((UINT64_C(1) << box_width(&box)) - 1) << box.left;

	while (box.top <= box.bottom && is_covered(cover, box.top, columns))
		box.top++;
	while (box.top <= box.bottom && is_covered(cover, box.bottom, columns))
		box.bottom--;
	for (int row = box.top; widget->opaque && row <= box.bottom; row++)
		cover->rows[row] |= columns;
	if (widget->type == WIDGET_REGION) {
		widget->data.box.top = box.top;
		widget->data.box.bottom = box.bottom;
	}
	return box.top <= box.bottom;
}

static void lay_on_top(struct widget *top)
{
	struct widget_list *widgets = &top->screen->widgets;
	struct cover cover = { 0 };

	TAILQ_REMOVE(top->frame ? &top->frame->children : widgets, top, link);
	top->frame = NULL;
	TAILQ_INSERT_TAIL(widgets, top, link);
	for (struct widget *widget = top, *below; widget; widget = below) {
		below = TAILQ_PREV(widget, widget_list, link);
		if (!yield(widget, &cover))
			widget_destroy(widget);
	}
}

enum refusal layout_put(struct screen *screen, const char *id, enum widget_type type,
			const struct widget_data *data)
{
	struct widget *widget = widget_find(screen, id);

	if (widget_extent(type, data).bottom > PUT_ROWS_MAX)
		return REFUSED_PUT_ROWS;
	if (!widget) {
		const enum refusal refusal = widget_create(screen, NULL, id, type, &widget);

		if (refusal)
			return refusal;
	}
	if (widget->type != type)
		widget_reset(widget, type);
	widget_set(widget, data);
	widget->opaque = true;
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

static bool is_blank(const struct widget *widget)
{
	return widget->type == WIDGET_LABEL && !widget->data.text->length;
}

void layout_fit_height(struct screen *screen)
{
	const struct scene *scene = screen->owner->scene;
	const struct widget *widget;
	int height = 0;

	if (!screen_is_kept(screen))
		return;
	TAILQ_FOREACH(widget, &screen->widgets, link)
		if (widget->opaque && !is_blank(widget))
			height = MAX(height, widget_extent(widget->type, &widget->data).bottom);
	if (height != screen->put_rows)
		screen->resized_us = scene_next_frame_us(scene);
	screen->put_rows = height;
}
