/* Draws the widgets that show text, and walks a screen's widgets and frames to draw them all. */
#include "glyph/font.h"
#include "render/draw.h"
#include "scene/layout.h"
#include "scene/page.h"
#include "scene/widget.h"

enum { TITLE_MIN_WIDTH = 8 };

static struct dots dots_of(struct cell cell)
{
	return cell.kind == CELL_LETTER ? font_draw(cell.letter) : cell.dots;
}

/* Returns what shows when a cell has moved left by some dots, and its neighbour has followed. */
static struct cell blend_cells(struct cell left, struct cell right, int dots)
{
	const struct dots leaving = dots_of(left), coming = dots_of(right);
	struct cell cell = { .kind = CELL_GLYPH, .letter = left.letter, .stand_in = left.letter };

	for (size_t row = 0; row < CELL_HEIGHT; row++)
		cell.dots.rows[row] =
			(leaving.rows[row] << dots | coming.rows[row] >> (CELL_WIDTH - dots)) &
			ALL_DOTS;
	return cell;
}

/* Fills the box's top row from an endless loop of the scroll's gap and the text. */
static void slide_line(const struct line *line, const struct canvas *canvas, struct box box,
		       const struct scroll *scroll, int offset)
{
	const struct box visible = canvas_visible(canvas, box);
	const int gap = scroll->gap, period = gap + line->length, dots = offset % scroll->parts;
	const bool has_pixels = canvas->scene->display.grid.height;
	/* This has the cells in view, and those at either side that may reach into view. */
	struct cell cells[LETTER_CELLS_MAX + COLS_MAX + 1] = { 0 };
	const int count = LETTER_CELLS_MAX + box_width(&visible) + 1;
	const int first = offset / scroll->parts + visible.left - box.left - LETTER_CELLS_MAX;

	for (int i = 0; i < count; i++)
		cells[i] = line_cell(line, (first + i) % period - gap);
	for (int x = visible.left, i = LETTER_CELLS_MAX; x <= visible.right; x++, i++)
		canvas_put(canvas, x, box.top,
			   dots && !has_pixels ? blend_cells(cells[i], cells[i + 1], dots)
					       : cells[i]);
	if (has_pixels)
		dots_slide_cells(canvas, visible, cells, count, dots);
}

static void draw_string(const struct canvas *canvas, const struct widget *widget)
{
	const struct box *box = &widget->data.box;

	if (box->left > 0)
		line_write(canvas, box->left, box->top, widget->data.text);
}

/* On a pixel display the blocks are as high as a capital, and keep clear of the next row. */
static void draw_title_blocks(const struct canvas *canvas, struct box box)
{
	struct pixels pixels = { 0 };

	canvas_fill(canvas, box, LETTER_FULL_BLOCK);
	if (!canvas->scene->display.grid.height)
		return;
	dots_fill(&pixels, dots_of_capitals(canvas, box));
	dots_put(canvas, box, &pixels);
}

void draw_title_bar(const struct canvas *canvas, int y, const struct string *text,
		    int64_t started_us)
{
	const struct box row = { 1, y, canvas->width, y };
	struct line line;

	if (!text || canvas->width < TITLE_MIN_WIDTH || !canvas_shows(canvas, row))
		return;
	line_load(&line, canvas->owner, text);

	const struct scroll scroll = scroll_of_title(canvas->scene, canvas->width, line.length);
	const int shown = MIN(line.length, canvas->width - 2 * TITLE_MARGIN);

	draw_title_blocks(canvas, (struct box){ 1, y, TITLE_MARGIN - 1, y });
	if (scroll.path == SCROLL_FITS)
		line_draw(&line, canvas, TITLE_MARGIN + 1, y, 0, shown);
	else
		slide_line(&line, canvas,
			   (struct box){ TITLE_MARGIN + 1, y, TITLE_MARGIN + shown, y }, &scroll,
			   motion_scroll(canvas, &scroll, started_us));
	draw_title_blocks(canvas, (struct box){ TITLE_MARGIN + shown + 2, y, canvas->width, y });
}

static void draw_title(const struct canvas *canvas, const struct widget *widget)
{
	draw_title_bar(canvas, 1, widget->data.text, widget->started_us);
}

/* Draws a line in the widget's columns of row y. It is aligned if it fits, and scrolls if not. */
static void draw_line(const struct canvas *canvas, const struct widget *widget,
		      const struct line *line, int y, int64_t started_us)
{
	const struct box row = { widget->data.box.left, y, widget->data.box.right, y };
	const struct scroll scroll = scroll_of_widget(widget, line->length);
	const int indent = align_indent(widget->data.style, box_width(&row) - line->length);

	if (!canvas_shows(canvas, row))
		return;
	if (scroll.path == SCROLL_FITS)
		line_draw(line, canvas, row.left + indent, y, 0, box_width(&row));
	else
		slide_line(line, canvas, row, &scroll, motion_scroll(canvas, &scroll, started_us));
}

static void draw_scroller(const struct canvas *canvas, const struct widget *widget)
{
	const struct box *box = &widget->data.box;
	const struct box visible = canvas_visible(canvas, *box);
	const int width = box_width(box);
	struct line line;

	line_load(&line, canvas->owner, widget->data.text);
	if (widget->data.style != DIRECTION_VERTICAL || line.length <= width) {
		draw_line(canvas, widget, &line, box->top, widget->started_us);
	} else if (canvas_shows(canvas, *box)) {
		const struct scroll scroll = scroll_of_widget(widget, line.length);
		const int first_y = box->top - motion_scroll(canvas, &scroll, widget->started_us);

		for (int y = visible.top; y <= visible.bottom && y - first_y <= line.length / width;
		     y++)
			line_draw(&line, canvas, box->left, y, (y - first_y) * width, width);
	}
}

static void draw_label(const struct canvas *canvas, const struct widget *widget)
{
	struct line line;

	line_load(&line, canvas->owner, widget->data.text);
	draw_line(canvas, widget, &line, widget->data.box.top, widget->started_us);
}

static void draw_text(const struct canvas *canvas, const struct widget *widget)
{
	const struct box visible = canvas_visible(canvas, widget->data.box);
	const struct wrapped_text text = wrap_text(widget);
	struct line line;

	for (int i = 0, y = widget->data.box.top; i < PUT_ROWS_MAX && text.rows[i].line; i++, y++) {
		if (y < visible.top || y > visible.bottom)
			continue;
		line_load(&line, canvas->owner, text.rows[i].line->text);
		line.first = text.rows[i].first;
		line.length = text.rows[i].length;
		draw_line(canvas, widget, &line, y, text.rows[i].line->started_us);
	}
}

/*
 * Cuts a region's line into rows, draws them from y down, and returns their number. Rows that would
 * be blank are left out. If canvas is NULL, it only counts.
 */
static int wrap_line(const struct canvas *canvas, const struct line *line, struct box box, int y)
{
	const int width = box_width(&box);
	int rows = 0;

	for (int first = 0, length; first < line->length; first += length) {
		length = line_row_length(line, first, width);
		if (line_is_blank(line, first, length))
			continue;
		if (canvas)
			line_draw(line, canvas, box.left, y + rows, first, length);
		rows++;
	}
	return MAX(1, rows);
}

static void draw_region(const struct canvas *canvas, const struct widget *widget)
{
	const struct box box = widget->data.box;
	const struct canvas inner = canvas_within(canvas, box);
	const struct history *history = widget->history;
	const bool wraps = widget->data.style == OVERFLOW_WRAP;
	struct line line;
	int height = 0;

	if (!history || !canvas_shows(canvas, box))
		return;

	size_t at = history->count;

	while (at > 0 && height < box_height(&box)) {
		line_load(&line, canvas->owner, history->lines[--at].text);
		height += wraps ? wrap_line(NULL, &line, box, 0) : 1;
	}
	for (int y = MIN(box.top, box.bottom + 1 - height); at < history->count; at++) {
		line_load(&line, canvas->owner, history->lines[at].text);
		if (wraps)
			y += wrap_line(&inner, &line, box, y);
		else
			draw_line(canvas, widget, &line, y++, history->lines[at].started_us);
	}
}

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
	[WIDGET_GAUGE] = draw_gauge,   [WIDGET_LARGE] = draw_text,
	[WIDGET_PAGE] = draw_text,
};

static void draw_list(const struct canvas *canvas, const struct widget_list *widgets)
{
	const struct widget *widget;

	TAILQ_FOREACH(widget, widgets, link) {
		const struct box box = widget_extent(widget->type, &widget->data);
		const uint64_t lost_rows = layout_lost_rows(widget);

		if (!widget->is_set)
			continue;
		if (widget->asked.mode)
			canvas_fill(canvas, box, ' ');
		if (page_applies(widget))
			draw_page(canvas, widget, drawers[widget->type]);
		else
			drawers[widget->type](canvas, widget);
		for (int y = box.top; lost_rows && y <= MIN(box.bottom, PUT_ROWS_MAX); y++)
			if (lost_rows >> y & 1)
				canvas_fill(canvas, (struct box){ box.left, y, box.right, y }, ' ');
	}
	/* An hbar's outline runs up to whatever stands at its right, so all else must be there. */
	TAILQ_FOREACH(widget, widgets, link)
		if (widget->is_set && widget->type == WIDGET_HBAR)
			outline_hbar(canvas, widget);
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
