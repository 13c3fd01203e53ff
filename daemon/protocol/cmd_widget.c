/* Commands that make, change and remove widgets. */
#include "common/values.h"
#include "protocol/handlers.h"
#include "protocol/widget_syntax.h"
#include "scene/history.h"
#include "scene/kept.h"
#include "scene/layout.h"
#include "scene/page.h"
#include "scene/widget.h"

#include <string.h>

enum outcome cmd_widget_add(struct call *call)
{
	struct widget *frame = NULL;

	if (call->count > 3 && strcmp(value_undashed(call->args[3]), "in") == 0) {
		if (call->count < 5)
			return reply_error(call->session, "Specify a frame to place widget in");
		frame = widget_find(call->screen, call->args[4]);
		if (!frame || frame->type != WIDGET_FRAME)
			return reply_error(call->session, "Error finding frame");
	}
	if (widget_find(call->screen, call->args[1]))
		return reply_error(call->session, "Widget already exists");
	return reply_refusal(call->session,
			     widget_create(call->screen, frame, call->args[1],
					   (enum widget_type)call->choice, &call->widget));
}

enum outcome cmd_widget_del(struct call *call)
{
	widget_destroy(call->widget);
	return SUCCEEDED;
}

/*
 * Sets the widget's data from the arguments, starting at args[first]. The memory of the data that
 * is replaced counts as free.
 */
static enum outcome set_data(struct call *call, enum widget_type type, size_t first,
			     enum put_mode mode)
{
	const struct scene *scene = call->scene;
	const struct size display = { scene->cols, scene->rows };
	const struct widget *replaced = widget_find(call->screen, call->args[1]);
	struct account *account = &call->screen->owner->account;
	struct widget_data data;

	if (replaced)
		widget_data_credit(&replaced->data, account);

	const enum outcome outcome = widget_data_read(
		call->session, call->screen, type, call->args + first, call->count - first, &data);

	account_end_credit(account);
	if (outcome != SUCCEEDED)
		return outcome;
	if (mode == NOT_PUT) {
		widget_set(call->widget, &data);
		return SUCCEEDED;
	}

	const enum refusal refusal =
		layout_put(call->screen, call->args[1], type, &data, mode,
			   scene->restoring ? call->session->saved_size : display);

	if (refusal)
		widget_data_release(&data);
	return reply_refusal(call->session, refusal);
}

enum outcome cmd_widget_set(struct call *call)
{
	return set_data(call, call->widget->type, 2, call->widget->asked.mode);
}

static enum outcome put(struct call *call, size_t first, enum put_mode mode)
{
	const enum widget_type type = (enum widget_type)call->choice;

	if (!layout_takes(type))
		return reply_error(call->session,
				   "Invalid widget type: give label, text, large, page, region, "
				   "pbar, gauge, spark, big, image or bitmap");
	if (set_data(call, type, first, mode) != SUCCEEDED)
		return ANSWERED;
	call->widget = widget_find(call->screen, call->args[1]);
	call->widget->expires_us = NEVER;
	call->widget->unsaved = false;
	return SUCCEEDED;
}

enum outcome cmd_widget_put(struct call *call)
{
	return put(call, 3, PUT);
}

enum outcome cmd_widget_place(struct call *call)
{
	const bool covers = strcmp(call->args[3], "cover") == 0;

	if (!covers && strcmp(call->args[3], "replace") != 0)
		return reply_error(call->session, "Invalid mode: give replace or cover");
	return put(call, 4, covers ? PLACED_COVERING : PLACED_REPLACING);
}

enum outcome cmd_widget_rows(struct call *call)
{
	const struct widget *widget = call->widget;
	struct fitted_page page = { .row_count = box_height(&widget->data.box) };

	if (page_applies(widget))
		page_fit(&page, widget);
	else if (widget_type_is_text(widget->type))
		page.row_count = wrap_text(widget).row_count;
	reply_line(call->session, "rows %d", page.row_count);
	return SUCCEEDED;
}

enum outcome cmd_widget_expire(struct call *call)
{
	if (!screen_is_kept(call->screen) || call->widget->frame)
		return reply_error(call->session,
				   "Only a kept screen's widgets, outside any frame, can expire");
	if (call->count > 3 && strcmp(call->args[3], "unsaved") != 0)
		return reply_error(call->session, "Invalid option: give unsaved, or nothing");
	call->widget->unsaved = call->count > 3;
	kept_set_ttl(call->screen, &call->widget->expires_us, call->number);
	return SUCCEEDED;
}

static enum outcome write_line(struct call *call, bool replaces)
{
	struct session *session = call->session;
	const enum refusal refusal = history_append(call->widget, call->args[2], session->encoding,
						    &session->region_writer, replaces);

	/* A text's box may have to grow with its lines. */
	if (widget_type_is_text(call->widget->type))
		layout_fit_widget(call->widget);
	return reply_refusal(session, refusal);
}

enum outcome cmd_region_append(struct call *call)
{
	return write_line(call, false);
}

enum outcome cmd_region_replace(struct call *call)
{
	return write_line(call, true);
}

enum outcome cmd_spark_append(struct call *call)
{
	double values[WORDS_MAX];
	enum refusal refusal = ACCEPTED;

	for (size_t i = 2; i < call->count; i++)
		if (!value_decimal(call->args[i], &values[i]))
			return reply_error(call->session, "Invalid value \"%.40s\": give a number",
					   call->args[i]);
	for (size_t i = 2; i < call->count && !refusal; i++)
		refusal = series_append(call->widget, values[i]);
	return reply_refusal(call->session, refusal);
}
