/* Creates, copies, changes and destroys widgets. */
#include "scene/widget.h"

#include "scene/history.h"

#include <string.h>

static int depth_of(const struct widget *widget)
{
	return widget ? 1 + depth_of(widget->frame) : 0;
}

static struct widget_list *siblings_of(struct widget *widget)
{
	return widget->frame ? &widget->frame->children : &widget->screen->widgets;
}

static void attach(struct widget *widget, struct screen *screen, struct widget *frame)
{
	widget->screen = screen;
	widget->frame = frame;
	TAILQ_INIT(&widget->children);
	TAILQ_INSERT_TAIL(siblings_of(widget), widget, link);
	index_add(&screen->widget_index, &widget->entry, widget->id);
}

enum refusal widget_create(struct screen *screen, struct widget *frame, const char *id,
			   enum widget_type type, struct widget **created)
{
	if (screen->widget_index.count == WIDGETS_MAX)
		return REFUSED_WIDGETS;
	if (screen_is_kept(screen) && strlen(id) > KEPT_ID_BYTES_MAX)
		return REFUSED_KEPT_ID;
	if (depth_of(frame) == NESTING_MAX)
		return REFUSED_NESTING;

	struct widget *widget = ACCOUNT_NEW_NAMED(&screen->owner->account, struct widget, id, id);

	if (!widget)
		return REFUSED_MEMORY;
	attach(widget, screen, frame);
	widget_reset(widget, type);
	*created = widget;
	return ACCEPTED;
}

void widget_data_release(struct widget_data *data)
{
	account_free(data->text);
	account_free(data->end_text);
	account_free(data->image);
}

void widget_data_credit(const struct widget_data *data, struct account *account)
{
	account_credit(account, data->text);
	account_credit(account, data->end_text);
	account_credit(account, data->image);
}

void widget_reset(struct widget *widget, enum widget_type type)
{
	widget_destroy_all(&widget->children);
	widget_data_release(&widget->data);
	history_destroy(widget->history);
	account_free(widget->series);
	widget->history = NULL;
	widget->series = NULL;
	widget->type = type;
	widget->data = (struct widget_data){ 0 };
	widget->asked = (struct layout_request){ 0 };
	widget->is_set = widget->unsaved = false;
	widget->expires_us = NEVER;
	screen_touch(widget->screen);
}

/*
 * Duplicates everything that widget_reset() frees. If memory is short, it returns false and leaves
 * NULL in place of what is missing.
 */
static bool copy_contents(struct widget *copy, const struct widget *widget)
{
	const struct widget_data *data = &widget->data;

	copy->data.text = data->text ? string_copy(data->text) : NULL;
	copy->data.end_text = data->end_text ? string_copy(data->end_text) : NULL;
	copy->data.image = data->image ? account_copy(data->image) : NULL;
	copy->history = widget->history ? history_copy(widget->history) : NULL;
	copy->series = widget->series ? account_copy(widget->series) : NULL;
	return (copy->data.text || !data->text) && (copy->data.end_text || !data->end_text) &&
	       (copy->data.image || !data->image) && (copy->history || !widget->history) &&
	       (copy->series || !widget->series);
}

bool widget_copy_all(const struct widget_list *list, struct screen *screen, struct widget *frame)
{
	const struct widget *widget;

	TAILQ_FOREACH(widget, list, link) {
		struct widget *copy = account_copy(widget);

		if (!copy)
			return false;
		attach(copy, screen, frame);
		if (!copy_contents(copy, widget) ||
		    !widget_copy_all(&widget->children, screen, copy))
			return false;
	}
	return true;
}

void widget_destroy(struct widget *widget)
{
	widget_reset(widget, widget->type);
	TAILQ_REMOVE(siblings_of(widget), widget, link);
	index_remove(&widget->screen->widget_index, &widget->entry);
	account_free(widget);
}

void widget_destroy_all(struct widget_list *list)
{
	while (!TAILQ_EMPTY(list))
		widget_destroy(TAILQ_FIRST(list));
}

struct widget *widget_find(const struct screen *screen, const char *id)
{
	return INDEX_FIND(&screen->widget_index, id, struct widget, entry);
}

void widget_set(struct widget *widget, const struct widget_data *data)
{
	widget_data_release(&widget->data);
	if (widget_type_is_text(widget->type)) {
		history_destroy(widget->history);
		widget->history = NULL;
	}
	widget->data = *data;
	widget->is_set = true;
	screen_touch(widget->screen);
}

struct box widget_extent(enum widget_type type, const struct widget_data *data)
{
	const struct box *box = &data->box;

	switch (type) {
	case WIDGET_TITLE:
		return (struct box){ 1, 1, COLS_MAX, 1 };
	case WIDGET_NUM:
		return (struct box){ box->left, 1, box->left + 2, BIG_DIGIT_ROWS };
	case WIDGET_VBAR:
		return (struct box){ box->left, 1, box->left, box->top };
	case WIDGET_PBAR:
		return (struct box){ box->left, box->top, box->left + data->pbar.width - 1,
				     box->top };
	case WIDGET_STRING:
	case WIDGET_HBAR:
	case WIDGET_ICON:
		return (struct box){ box->left, box->top, COLS_MAX, box->top };
	default:
		return *box;
	}
}
