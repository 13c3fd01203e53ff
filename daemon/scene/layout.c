#include "scene/layout.h"

#include "scene/widget.h"

bool layout_takes(enum widget_type type)
{
	return type == WIDGET_PBAR || type >= WIDGET_LABEL;
}

/* The cells that widgets higher up have taken: bit n of a row is column n. */
struct coverage {
	uint64_t rows[PUT_ROWS_MAX + 1];
};

static bool is_covered(const struct coverage *coverage, int row, uint64_t columns)
{
	return row <= PUT_ROWS_MAX && (coverage->rows[row] & columns) == columns;
}

/* Trim the covered rows off its top and bottom, and mark its own. False if none are left. */
static bool trim_to_uncovered(struct widget *widget, struct coverage *coverage)
{
	struct box box = widget_extent(widget->type, &widget->data);

	box.left = MAX(box.left, 1);
	box.top = MAX(box.top, 1);
	box.right = MIN(box.right, widget->screen->owner->scene->cols);
	if (box_width(&box) < 1 || box_height(&box) < 1)
		return true;

	const uint64_t columns = ((UINT64_C(1) << box_width(&box)) - 1) << box.left;

	while (box.top <= box.bottom && is_covered(coverage, box.top, columns))
		box.top++;
	while (box.top <= box.bottom && is_covered(coverage, box.bottom, columns))
		box.bottom--;
	for (int row = box.top; widget->opaque && row <= box.bottom; row++)
		coverage->rows[row] |= columns;
	if (widget->type == WIDGET_REGION) {
		widget->data.box.top = box.top;
		widget->data.box.bottom = box.bottom;
	}
	return box.top <= box.bottom;
}

static bool overlaps(const struct widget *widget, struct box b)
{
	const struct box a = widget_extent(widget->type, &widget->data);

	return a.left <= b.right && b.left <= a.right && a.top <= b.bottom && b.top <= a.bottom;
}

/* It moves only if it must, so that putting it again as it was leaves nothing to save. */
static void lay_on_top(struct widget *widget)
{
	struct widget_list *widgets = &widget->screen->widgets;
	const struct widget *above = TAILQ_NEXT(widget, link);

	while (above && !overlaps(above, widget_extent(widget->type, &widget->data)))
		above = TAILQ_NEXT(above, link);
	if (!above && !widget->frame)
		return;
	TAILQ_REMOVE(widget->frame ? &widget->frame->children : widgets, widget, link);
	widget->frame = NULL;
	TAILQ_INSERT_TAIL(widgets, widget, link);
}

static void remove_covered(struct screen *screen)
{
	struct coverage coverage = { 0 };

	for (struct widget *widget = TAILQ_LAST(&screen->widgets, widget_list), *below; widget;
	     widget = below) {
		below = TAILQ_PREV(widget, widget_list, link);
		if (!trim_to_uncovered(widget, &coverage))
			widget_destroy(widget);
	}
}

enum refusal layout_put(struct screen *screen, const char *id, enum widget_type type,
			const struct widget_data *data, bool displaces)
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
	if (displaces)
		remove_covered(screen);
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

void layout_erase(struct screen *screen, struct box box)
{
	for (struct widget *widget = TAILQ_FIRST(&screen->widgets), *next; widget; widget = next) {
		struct box *own = &widget->data.box;
		const bool takes_top = box.top <= own->top,
			   takes_bottom = box.bottom >= own->bottom;

		next = TAILQ_NEXT(widget, link);
		if (!overlaps(widget, box))
			continue;
		if (widget->type != WIDGET_REGION || takes_top == takes_bottom)
			widget_destroy(widget);
		else if (takes_top)
			own->top = box.bottom + 1;
		else
			own->bottom = box.top - 1;
	}
	layout_fit_height(screen);
	screen_touch(screen);
}

static void resize_widget(struct widget *widget, struct size old_size, struct size size)
{
	struct box box = widget_extent(widget->type, &widget->data);
	const bool fills_rows =
		widget->type == WIDGET_REGION || widget->type == WIDGET_BIG || box_height(&box) > 1;

	if (old_size.cols) {
		box.left = 1 + ((box.left - 1) * size.cols + old_size.cols / 2) / old_size.cols;
		box.right = (box.right * size.cols + old_size.cols / 2) / old_size.cols;
	} else if (box.left <= size.cols && box.right > size.cols) {
		box.right = size.cols;
		/* Only the first release saved no size, and its tallest display had four rows. */
		old_size.rows = box.bottom > size.rows ? 4 : 0;
	}
	if (fills_rows && box.bottom == old_size.rows && box.top <= size.rows &&
	    widget->screen->put_rows <= old_size.rows)
		box.bottom = size.rows;
	box.left = MIN(box.left, NUMBER_MAX);
	box.right = CLAMP(box.right, 0, NUMBER_MAX);
	if (widget->type == WIDGET_PBAR)
		widget->data.pbar.width = box_width(&box);
	widget->data.box = box;
}

void layout_resize(struct screen *screen, struct size old_size)
{
	const struct size size = { screen->owner->scene->cols, screen->owner->scene->rows };
	struct widget *widget;

	if (old_size.cols == size.cols && old_size.rows == size.rows)
		return;
	/* A picture has a size of its own. */
	TAILQ_FOREACH(widget, &screen->widgets, link)
		if (widget->opaque && !widget->data.image && widget->data.box.left > 0)
			resize_widget(widget, old_size, size);
	layout_fit_height(screen);
	screen_touch(screen);
}

static bool is_blank(const struct widget *widget)
{
	return widget->type == WIDGET_LABEL && !widget->data.text->length;
}

void layout_fit_height(struct screen *screen)
{
	struct scene *scene = screen->owner->scene;
	const struct widget *widget;
	int height = 0;

	/* Every command that walks all of a screen's widgets calls this, so count the work here. */
	scene->widget_visits += screen->widget_index.count;
	if (!screen_is_kept(screen))
		return;
	TAILQ_FOREACH(widget, &screen->widgets, link)
		if (widget->opaque && !is_blank(widget))
			height = MAX(height, widget_extent(widget->type, &widget->data).bottom);
	screen->put_rows = height;
}
