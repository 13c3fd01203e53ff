/*
 * Draws bars and graphs, and the widgets that are made of them. On a pixel display the cells that
 * they would have on a character display serve for snapshots.
 */
#include "common/message.h"
#include "render/draw.h"
#include "scene/history.h"

#include <math.h>
#include <string.h>

enum {
	PBAR_MIN_CELLS = 2,
	GAUGE_MIN_CELLS = 4,
	INNER_GAP_MIN_HEIGHT = 7, /* a lower bar has no room for a gap inside its outline */
	DOTTED_MIN_HEIGHT = 17,	  /* a lower graph is solid */
};

/* Returns how many of so many dots to fill. Only 0 looks empty, and only 1000 looks full. */
static int filled_dots(int full_dots, int promille)
{
	const int share = CLAMP(promille, 0, PROMILLE_FULL);
	const int nearest = (full_dots * share + PROMILLE_FULL / 2) / PROMILLE_FULL;

	return CLAMP(nearest, share > 0, full_dots - (share < PROMILLE_FULL));
}

void dots_draw_bar(struct pixels *pixels, struct dot_box box, int promille)
{
	const int inset = box.bottom - box.top >= INNER_GAP_MIN_HEIGHT ? 2 : 1;
	const int filled = filled_dots(box.right - box.left - 2 * inset, promille);
	const struct dot_box parts[] = {
		{ box.left + 1, box.top, box.right - 1, box.top + 1 },
		{ box.left + 1, box.bottom - 1, box.right - 1, box.bottom },
		{ box.left, box.top + 1, box.left + 1, box.bottom - 1 },
		{ box.right - 1, box.top + 1, box.right, box.bottom - 1 },
		{ box.left + inset, box.top + inset, box.left + inset + filled,
		  box.bottom - inset },
	};

	for (size_t i = 0; i < COUNT_OF(parts); i++)
		dots_fill(pixels, parts[i]);
}

/* On a pixel display, this draws a bar with its outline over the cells of the box. */
static void outline_bar(const struct canvas *canvas, struct box box, int promille)
{
	struct pixels pixels = { 0 };

	if (!canvas->scene->display.grid.height)
		return;

	const int inset = canvas->scene->display.grid.cell_height > CELL_HEIGHT ? 2 : 1;
	struct dot_box bar = dots_of_capitals(canvas, box);

	/* A bar stands further from a letter than letters do from each other. */
	bar.left += inset;
	bar.right -= inset;
	dots_draw_bar(&pixels, bar, promille);
	dots_put(canvas, box, &pixels);
}

static void draw_bar_right(const struct canvas *canvas, int x, int y, int dots)
{
	const int cells = howmany(dots, CELL_WIDTH);
	const struct box visible = canvas_visible(canvas, (struct box){ x, y, x + cells - 1, y });

	for (int column = visible.left; column <= visible.right; column++)
		canvas_put(canvas, column, y, cell_bar_right(dots - (column - x) * CELL_WIDTH));
}

void draw_bar_of_dots(const struct canvas *canvas, struct box box, int dots)
{
	draw_bar_right(canvas, box.left, box.top, dots);
	if (box_width(&box) > 0)
		outline_bar(canvas, box, dots * PROMILLE_FULL / (box_width(&box) * CELL_WIDTH));
}

void draw_bar(const struct canvas *canvas, struct box box, int promille)
{
	draw_bar_right(canvas, box.left, box.top,
		       filled_dots(box_width(&box) * CELL_WIDTH, promille));
	outline_bar(canvas, box, promille);
}

static void draw_bar_up(const struct canvas *canvas, int x, int y, int dots)
{
	const int cells = howmany(dots, CELL_HEIGHT);
	const struct box visible = canvas_visible(canvas, (struct box){ x, y - cells + 1, x, y });

	for (int row = visible.top; row <= visible.bottom; row++)
		canvas_put(canvas, x, row, cell_bar_up(dots - (y - row) * CELL_HEIGHT));
}

/* Returns a cell, or one of CELL_PIXELS if it is out of view. */
static struct cell cell_at(const struct canvas *canvas, int x, int y)
{
	if (!canvas_shows(canvas, (struct box){ x, y, x, y }))
		return (struct cell){ .kind = CELL_PIXELS };
	return canvas->frame->cells[y + canvas->shift_y - 1][x + canvas->shift_x - 1];
}

/* Returns the letter in a cell, or 0 if the cell is out of view or has been drawn dot by dot. */
static letter_t letter_at(const struct canvas *canvas, int x, int y)
{
	const struct cell cell = cell_at(canvas, x, y);

	return cell.kind == CELL_PIXELS ? 0 : cell.letter & ~LETTER_RAW;
}

void draw_hbar(const struct canvas *canvas, const struct widget *widget)
{
	const struct widget_data *data = &widget->data;

	if (data->box.left > 0)
		draw_bar_right(canvas, data->box.left, data->box.top, data->bar_dots);
	/* An empty bar marks its first cell, so that its neighbour's outline ends there. */
	if (canvas->scene->display.grid.height &&
	    letter_at(canvas, data->box.left, data->box.top) == ' ')
		canvas_put(canvas, data->box.left, data->box.top,
			   (struct cell){ .kind = CELL_BAR, .letter = ' ' });
}

/*
 * An hbar does not say how long it could be. Clients leave that room blank, between labels or
 * brackets, so the outline takes the blank cells after the bar, and the brackets around them.
 */
void outline_hbar(const struct canvas *canvas, const struct widget *widget)
{
	const int x = widget->data.box.left, y = widget->data.box.top;
	const int dots = MAX(0, widget->data.bar_dots);
	int count = 0;

	if (!canvas->scene->display.grid.height)
		return;
	while (letter_at(canvas, x + count, y) ==
		       cell_bar_right(dots - count * CELL_WIDTH).letter &&
	       (count * CELL_WIDTH < MAX(dots, 1) ||
		cell_at(canvas, x + count, y).kind != CELL_BAR))
		count++;
	/* A client may hide a bar by emptying it, so an empty bar with no label stays unseen. */
	if (!dots && letter_at(canvas, x - 1, y) <= ' ' && letter_at(canvas, x - 2, y) <= ' ' &&
	    letter_at(canvas, x + count, y) <= ' ')
		return;
	/* Text that lies over the bar stays. */
	if (!count || (count * CELL_WIDTH < dots && letter_at(canvas, x + count, y)))
		return;

	const int brackets =
		letter_at(canvas, x - 1, y) == '[' && letter_at(canvas, x + count, y) == ']';

	outline_bar(canvas, (struct box){ x - brackets, y, x + count - 1 + brackets, y },
		    dots * PROMILLE_FULL / (count * CELL_WIDTH));
}

/* On a pixel display, a dark column keeps upright bars apart. */
void draw_vbar(const struct canvas *canvas, const struct widget *widget)
{
	const int x = widget->data.box.left, y = widget->data.box.top, dots = widget->data.bar_dots;
	const int cell_height = canvas->scene->display.grid.cell_height;
	const struct box box = { x, y + 1 - howmany(dots, CELL_HEIGHT), x, y };
	struct dot_box bar = dots_of_box(canvas, box);
	struct pixels pixels = { 0 };

	draw_bar_up(canvas, x, y, dots);
	bar.right--;
	bar.top = bar.bottom - dots * cell_height / CELL_HEIGHT;
	dots_fill(&pixels, bar);
	if (cell_height)
		dots_put(canvas, box, &pixels);
}

void draw_pbar(const struct canvas *canvas, const struct widget *widget)
{
	const struct widget_data *data = &widget->data;
	const int x = data->box.left, y = data->box.top, right = x + data->pbar.width - 1;
	const bool bracketed = !data->text && !data->end_text;
	int before = bracketed ? 1 : glyphs_text_width(canvas->owner, data->text);
	int after = bracketed ? 1 : glyphs_text_width(canvas->owner, data->end_text);

	if (x < 1 || data->pbar.width < 1)
		return;
	if (data->pbar.width - before - after < PBAR_MIN_CELLS) {
		before = after = 0;
	} else if (bracketed) {
		canvas_ascii(canvas, x, y, "[");
		canvas_ascii(canvas, right, y, "]");
	} else {
		line_write(canvas, x, y, data->text);
		line_write(canvas, right + 1 - after, y, data->end_text);
	}
	draw_bar(canvas, (struct box){ x + before, y, right - after, y }, data->pbar.promille);
	if (bracketed)
		outline_bar(canvas, (struct box){ x, y, right, y }, data->pbar.promille);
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

	line_load(&line, canvas->owner, data->end_text);

	const int end_length = MIN(line.length, room / 2);
	int after = end_length ? end_length + 1 : 0;

	line_draw(&line, canvas, box->right + 1 - end_length, box->top, 0, end_length);
	line_load(&line, canvas->owner, data->text);

	const int length = MIN(line.length, room - after), before = length ? length + 1 : 0;

	line_draw(&line, canvas, box->left, box->top, 0, length);
	if (!data->end_text && before + GAUGE_MIN_CELLS + figure_length <= box_width(box)) {
		after = figure_length;
		canvas_ascii(canvas, box->right + 1 - after, box->top, figure.text);
	}
	if (box_width(box) > 0)
		draw_bar(canvas,
			 (struct box){ box->left + before, box->top, box->right - after, box->top },
			 data->pbar.promille);
}

/* Returns a value's height. The low end gets one dot, so that every value can be seen. */
static int graph_dots(double share, int full_dots)
{
	if (!(share > 0))
		return 1;
	return share >= 1 ? full_dots : 1 + (int)(share * (full_dots - 1) + 0.5);
}

/* A tall graph is a line over a dotted area, which lights far fewer dots than a solid one. */
void dots_draw_graph(struct pixels *pixels, struct dot_box box, const double *shares, size_t count)
{
	static const uint64_t dotted[] = { 0x1111111111111111, 0, 0x4444444444444444, 0 };
	const int height = box.bottom - box.top, left = box.right - (int)count;

	for (int x = MAX(MAX(0, box.left), left); x < MIN(PIXELS_WIDTH_MAX, box.right); x++) {
		const int y = box.bottom - graph_dots(shares[x - left], height);
		const int before = box.bottom - graph_dots(shares[MAX(0, x - left - 1)], height);
		const uint64_t area = pixels_span(y, box.bottom);
		const uint64_t line = pixels_span(MIN(y, before + 1), MAX(y + 1, before));

		pixels->columns[x] |=
			height < DOTTED_MIN_HEIGHT ? area : line | (area & dotted[x % 4]);
	}
}

void draw_graph(const struct canvas *canvas, struct box box, const double *shares, size_t count)
{
	const struct canvas inner = canvas_within(canvas, box);

	for (int back = 0; back < MIN(box_width(&box), (int)count); back++)
		draw_bar_up(
			&inner, box.right - back, box.bottom,
			graph_dots(shares[(int)count - 1 - back], box_height(&box) * CELL_HEIGHT));
}

/* Turns the last values of a spark, as many as there is room for, into shares of its height. */
static size_t scale_values(const struct widget *spark, int room, double shares[PIXELS_WIDTH_MAX])
{
	const size_t count = MIN((size_t)room, spark->series->count);
	const double *values = spark->series->values + spark->series->count - count;
	double low = values[0], high = values[0];

	for (size_t i = 1; i < count; i++) {
		low = MIN(low, values[i]);
		high = MAX(high, values[i]);
	}
	low = isnan(spark->data.spark.low) ? low : spark->data.spark.low;
	high = isnan(spark->data.spark.high) ? high : spark->data.spark.high;
	for (size_t i = 0; i < count; i++)
		shares[i] = (values[i] - low) / (high - low);
	return count;
}

void draw_spark(const struct canvas *canvas, const struct widget *widget)
{
	const struct canvas inner = canvas_within(canvas, widget->data.box);
	struct box box = widget->data.box;
	double shares[PIXELS_WIDTH_MAX] = { 0 };

	box.left += line_write(&inner, box.left, box.top, widget->data.text);
	if (!widget->series || box_width(&box) < 1)
		return;
	draw_graph(canvas, box, shares, scale_values(widget, box_width(&box), shares));
	if (!canvas->scene->display.grid.height)
		return;

	struct dot_box area = dots_of_box(canvas, box);
	struct pixels pixels = { 0 };
	const size_t count = scale_values(widget, area.right - area.left, shares);
	const size_t room = (size_t)MIN(area.right - area.left, PIXELS_WIDTH_MAX);
	/* While there are few values, each takes several columns, up to a cell's. */
	const size_t repeats =
		MIN(room / MAX(count, 1), (size_t)canvas->scene->display.grid.cell_width);

	for (size_t i = count * repeats; repeats > 1 && i-- > 0;)
		shares[i] = shares[i / repeats];
	/* Like a letter, the graph leaves a gap below it. */
	area.bottom--;
	dots_draw_graph(&pixels, area, shares, count * MAX(repeats, 1));
	dots_put(canvas, box, &pixels);
}
