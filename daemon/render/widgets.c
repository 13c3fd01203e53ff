/* Walks a screen's widgets and frames. */
#include "render/draw.h"
#include "render/motion.h"
#include "scene/layout.h"
#include "scene/widget.h"

static draw_fn draw_frame;

static draw_fn *const drawers[WIDGET_TYPE_COUNT] = {
	[WIDGET_STRING] = draw_string, [WIDGET_TITLE] = draw_title,
	[WIDGET_HBAR] = draw_hbar,     [WIDGET_VBAR] = draw_vbar,
	[WIDGET_PBAR] = draw_pbar,     [WIDGET_ICON] = draw_icon,
	[WIDGET_NUM] = draw_num,       [WIDGET_SCROLLER] = draw_scroller,
	[WIDGET_FRAME] = draw_frame,   [WIDGET_LABEL] = draw_label,
	[WIDGET_REGION] = draw_region, [WIDGET_SPARK] = draw_spark,
	[WIDGET_BIG] = draw_big,       [WIDGET_IMAGE] = draw_image,
	[WIDGET_BITMAP] = draw_bitmap, [WIDGET_TEXT] = draw_text,
	[WIDGET_GAUGE] = draw_gauge,
};

static void draw_list(const struct canvas *canvas, const struct widget_list *widgets)
{
	const struct widget *widget;

	TAILQ_FOREACH(widget, widgets, link) {
		const struct box box = widget_extent(widget->type, &widget->data);

		if (!widget->is_set)
			continue;
		if (widget->asked.mode)
			canvas_fill(canvas, box, ' ');
		drawers[widget->type](canvas, widget);
		for (int y = box.top; widget->asked.lost_rows && y <= box.bottom; y++)
			if (layout_row_is_lost(widget, y))
				canvas_fill(canvas, (struct box){ box.left, y, box.right, y }, ' ');
	}
}

static void draw_frame(const struct canvas *canvas, const struct widget *widget)
{
	const struct widget_data *data = &widget->data;
	const struct scroll scroll = scroll_of_frame(widget);
	struct canvas inner = canvas_within(canvas, data->box);

	if (!canvas_shows(canvas, data->box))
		return;
	inner.width = box_width(&data->box);
	inner.shift_x += data->box.left - 1;
	inner.shift_y += data->box.top - 1 - motion_scroll(canvas, &scroll, widget->started_us);
	draw_list(&inner, &widget->children);
}

void draw_screen(const struct canvas *canvas, const struct screen *screen)
{
	const struct scroll scroll = scroll_of_screen(screen);
	struct canvas scrolled = *canvas;

	scrolled.shift_y -= motion_scroll(canvas, &scroll, screen->progress.started_us);
	draw_list(&scrolled, &screen->widgets);
}

bool widgets_exclude_heartbeat(const struct widget_list *widgets)
{
	const struct widget *widget;

	TAILQ_FOREACH(widget, widgets, link)
		if (widget->is_set && (widget->type == WIDGET_NUM || widget->type == WIDGET_VBAR ||
				       widget->type == WIDGET_BIG || widget->type == WIDGET_SPARK ||
				       widgets_exclude_heartbeat(&widget->children)))
			return true;
	return false;
}
