/* Draws bars, and the widgets that are made of bars: progress bars, gauges and sparks. */
#include "common/message.h"
#include "render/draw.h"
#include "scene/history.h"

#include <math.h>
#include <string.h>

enum { PROMILLE_FULL = 1000, PBAR_MIN_CELLS = 2, GAUGE_MIN_CELLS = 4 };

/* A pixel display has no gap between its rows, so there a bar ends at the text's baseline. */
static struct cell bar_right_cell(const struct canvas *canvas, int dots)
{
	struct cell cell = cell_bar_right(dots);

	if (!canvas->scene->display.grid.height)
		return cell;
	cell.kind = CELL_BAR;
	memset(cell.dots.rows, ALL_DOTS & ~(ALL_DOTS >> MIN(dots, CELL_WIDTH)), CELL_HEIGHT - 1);
	cell.dots.rows[CELL_HEIGHT - 1] = 0;
	return cell;
}

void draw_bar_right(const struct canvas *canvas, int x, int y, int dots)
{
	const int cells = howmany(dots, CELL_WIDTH);
	const struct box visible = canvas_visible(canvas, (struct box){ x, y, x + cells - 1, y });

	for (int column = visible.left; column <= visible.right; column++)
		canvas_put(canvas, column, y,
			   bar_right_cell(canvas, dots - (column - x) * CELL_WIDTH));
}

static void draw_bar_up(const struct canvas *canvas, int x, int y, int dots)
{
	const int cells = howmany(dots, CELL_HEIGHT);
	const struct box visible = canvas_visible(canvas, (struct box){ x, y - cells + 1, x, y });

	for (int row = visible.top; row <= visible.bottom; row++)
		canvas_put(canvas, x, row, cell_bar_up(dots - (y - row) * CELL_HEIGHT));
}

void draw_hbar(const struct canvas *canvas, const struct widget *widget)
{
	const struct widget_data *data = &widget->data;

	if (data->box.left > 0)
		draw_bar_right(canvas, data->box.left, data->box.top, data->bar_dots);
}

void draw_vbar(const struct canvas *canvas, const struct widget *widget)
{
	draw_bar_up(canvas, widget->data.box.left, widget->data.box.top, widget->data.bar_dots);
}

/* Draws a bar in a space of so many cells. Only 0 looks empty, and only 1000 looks full. */
static void draw_share(const struct canvas *canvas, int x, int y, int cells, int promille)
{
	const int full_dots = cells * CELL_WIDTH, share = CLAMP(promille, 0, PROMILLE_FULL);
	const int nearest = (full_dots * share + PROMILLE_FULL / 2) / PROMILLE_FULL;

	draw_bar_right(canvas, x, y,
		       CLAMP(nearest, share > 0, full_dots - (share < PROMILLE_FULL)));
}

void draw_pbar(const struct canvas *canvas, const struct widget *widget)
{
	const struct widget_data *data = &widget->data;
	const int x = data->box.left, y = data->box.top;
	const bool bracketed = !data->text && !data->end_text;
	int before = bracketed ? 1 : glyphs_text_width(canvas->owner, data->text);
	int after = bracketed ? 1 : glyphs_text_width(canvas->owner, data->end_text);

	if (x < 1 || data->pbar.width < 1)
		return;
	if (data->pbar.width - before - after < PBAR_MIN_CELLS) {
		before = after = 0;
	} else if (bracketed) {
		canvas_ascii(canvas, x, y, "[");
		canvas_ascii(canvas, x + data->pbar.width - 1, y, "]");
	} else {
		line_write(canvas, x, y, data->text);
		line_write(canvas, x + data->pbar.width - after, y, data->end_text);
	}
	draw_share(canvas, x + before, y, data->pbar.width - before - after, data->pbar.promille);
}

/* To leave room for its bar, a gauge first drops the percentage and then shortens its labels. */
void draw_gauge(const struct canvas *canvas, const struct widget *widget)
{
	const struct widget_data *data = &widget->data;
	const struct box *box = &data->box;
	const int room = MAX(0, box_width(box) - GAUGE_MIN_CELLS - 1);
	const struct message figure =
		message_format("%3d%%", CLAMP(data->pbar.promille, 0, PROMILLE_FULL) / 10);
	const int figure_length = (int)strlen(figure.text);
	struct line line;

	line_load(&line, canvas, data->end_text);

	const int end_length = MIN(line.length, room / 2);
	int after = end_length ? end_length + 1 : 0;

	line_draw(&line, canvas, box->right + 1 - end_length, box->top, 0, end_length);
	line_load(&line, canvas, data->text);

	const int length = MIN(line.length, room - after), before = length ? length + 1 : 0;

	line_draw(&line, canvas, box->left, box->top, 0, length);
	if (!data->end_text && before + GAUGE_MIN_CELLS + figure_length <= box_width(box)) {
		after = figure_length;
		canvas_ascii(canvas, box->right + 1 - after, box->top, figure.text);
	}
	if (box_width(box) > 0)
		draw_share(canvas, box->left + before, box->top, box_width(box) - before - after,
			   data->pbar.promille);
}

/* Returns a value's height. The low end gets one dot, so that every value can be seen. */
static int spark_dots(double value, double low, double high, int full_dots)
{
	const double share = (value - low) / (high - low);

	if (!(share > 0))
		return 1;
	return share >= 1 ? full_dots : 1 + (int)(share * (full_dots - 1) + 0.5);
}

void draw_spark(const struct canvas *canvas, const struct widget *widget)
{
	const struct widget_data *data = &widget->data;
	const struct canvas inner = canvas_within(canvas, data->box);
	const int room = box_width(&data->box) -
			 line_write(&inner, data->box.left, data->box.top, data->text);

	if (!widget->series || room < 1)
		return;

	const int count = MIN(room, (int)widget->series->count);
	const double *values = widget->series->values + widget->series->count - count;
	double low = values[0], high = values[0];

	for (int i = 1; i < count; i++) {
		low = MIN(low, values[i]);
		high = MAX(high, values[i]);
	}
	low = isnan(data->spark.low) ? low : data->spark.low;
	high = isnan(data->spark.high) ? high : data->spark.high;
	for (int i = 0; i < count; i++)
		draw_bar_up(&inner, data->box.right - count + 1 + i, data->box.bottom,
			    spark_dots(values[i], low, high, box_height(&data->box) * CELL_HEIGHT));
}
