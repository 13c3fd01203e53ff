/* Draws large text and pages, as scene/page.c has fitted them, and the frame and sign of alerts. */
#include "scene/page.h"

#include "render/draw.h"

enum { CORNER_SIZE = 2, SIGN_INSET = 5, THUMB_WIDTH = 3, THUMB_MIN_HEIGHT = 4 };

/* One row, as it is being drawn. */
struct row_drawing {
	const struct canvas *canvas;
	const struct fitted_page *page;
	struct pixels *pixels; /* NULL if the row is drawn in cells */
	const struct line *line;
	struct page_row row; /* in the pixels or, in cells, with its top as the canvas's row */
};

/* Reads a graph's values into shares of its height, and leaves its scale in *span. */
static size_t read_graph(const struct line *line, struct span *span,
			 double shares[PIXELS_WIDTH_MAX])
{
	size_t count = 0;

	while (span->length && count < PIXELS_WIDTH_MAX && line->letters[span->first - 1] != ';')
		shares[count++] = (double)typeset_take_number(line, span) / PROMILLE_FULL;
	return count;
}

static void draw_piece_in_cells(const struct row_drawing *drawing, struct piece piece)
{
	const struct box box = { piece.x, drawing->row.top, piece.x + piece.width - 1,
				 drawing->row.bottom - 1 };
	double shares[PIXELS_WIDTH_MAX];

	if (piece.kind == PIECE_TEXT)
		line_draw(drawing->line, drawing->canvas, box.left, box.top, piece.span.first,
			  piece.span.length);
	else if (piece.kind == PIECE_BAR)
		draw_bar(drawing->canvas, box, typeset_take_number(drawing->line, &piece.span));
	else if (piece.kind == PIECE_GRAPH)
		draw_graph(drawing->canvas, box, shares,
			   read_graph(drawing->line, &piece.span, shares));
}

/* The scale stands in the top left corner, on a dark ground. */
static void draw_scale(const struct row_drawing *drawing, struct span scale, struct dot_box graph)
{
	const struct font font = { .size = FONT_12 };
	const struct extent extent = typeset_measure(drawing->line, scale, font, PIXELS_WIDTH_MAX);
	const int baseline = graph.top + extent.ascent + 1;

	if (graph.bottom - graph.top < 3 * extent.ascent ||
	    2 * extent.width > graph.right - graph.left)
		return;
	dots_copy(drawing->pixels, &(struct pixels){ 0 },
		  (struct dot_box){ graph.left, graph.top, graph.left + extent.width + 1,
				    baseline + extent.descent + 1 });
	typeset_draw(drawing->pixels, drawing->line, scale, font, graph.left, baseline);
}

/* Labels differ in width, so bars beside them are lined up, unless that would halve one. */
static struct dot_box line_up(const struct row_drawing *drawing, struct dot_box bar)
{
	const int left = drawing->page->bars_left, right = drawing->page->bars_right - 1;

	if (drawing->row.kind == ROW_TEXT && !drawing->row.sliding_width &&
	    2 * (right - left) > bar.right - bar.left)
		return (struct dot_box){ left, bar.top, right, bar.bottom };
	return bar;
}

static void draw_piece_in_dots(const struct row_drawing *drawing, struct piece piece)
{
	const struct page_row *row = &drawing->row;
	const int top = row->kind == ROW_TEXT ? row->baseline - typeface_capital_height(row->font)
					      : row->top;
	struct dot_box box = { piece.x, top, piece.x + piece.width - 1, row->baseline };
	double shares[PIXELS_WIDTH_MAX];

	if (piece.kind == PIECE_TEXT) {
		typeset_draw(drawing->pixels, drawing->line, piece.span, row->font, box.left,
			     box.bottom);
	} else if (piece.kind == PIECE_BAR) {
		dots_draw_bar(drawing->pixels, line_up(drawing, box),
			      typeset_take_number(drawing->line, &piece.span));
	} else if (piece.kind == PIECE_GRAPH) {
		const size_t count = read_graph(drawing->line, &piece.span, shares);

		/* A dotted line marks the full height of a graph that has rows to itself. */
		if (row->kind == ROW_GRAPH && box.bottom - box.top > 2 * CELL_HEIGHT) {
			dots_draw_rule(drawing->pixels, box.left, box.right, box.top + 1);
			box.top += 3;
		}
		dots_draw_graph(drawing->pixels, box, shares, count);
		draw_scale(drawing, piece.span, box);
	}
}

static void draw_pieces(const struct row_drawing *drawing, const struct set_row *set, int x)
{
	for (size_t i = 0; i < set->count; i++) {
		struct piece piece = set->pieces[i];

		piece.x += x;
		if (drawing->pixels)
			draw_piece_in_dots(drawing, piece);
		else
			draw_piece_in_cells(drawing, piece);
	}
}

/* Draws a row from `left` to `right`. It is aligned if nothing in it takes the spare room. */
static void draw_fitting_row(const struct row_drawing *drawing, const struct widget *widget,
			     int left, int right)
{
	const struct page_row *row = &drawing->row;
	const struct set_row set = typeset_row(
		drawing->line, row->span, widget->type == WIDGET_PAGE, row->font, right - left);
	int spare = right - left;

	for (size_t i = 0; i < set.count; i++)
		spare -= set.pieces[i].kind == PIECE_COLUMN ? right - left : set.pieces[i].width;
	/* Of the gap after the last letter, only one dot needs to be within the room. */
	if (spare > 0)
		spare += MAX(0, typeface_gap(row->font) - 1);
	draw_pieces(drawing, &set, left + align_indent(drawing->page->align, spare));
}

static void draw_row(const struct row_drawing *drawing, const struct widget *widget, int left,
		     int right)
{
	const struct page_row *row = &drawing->row;

	if (!row->sliding_width) {
		draw_fitting_row(drawing, widget, left, right);
		return;
	}

	const struct scroll scroll = page_slide(drawing->page, widget, row);
	const int64_t started_us = row->line ? row->line->started_us : widget->started_us;
	const int offset = motion_scroll(drawing->canvas, &scroll, started_us);
	/* Offsets count parts of a cell, which on a pixel display are its dots. */
	const int parts = drawing->pixels ? 1 : scroll.parts;
	const int moved = offset / parts - scroll.gap * scroll.parts / parts;
	const int period = scroll.pass_ticks * MAX(1, -scroll.speed) / parts;
	const struct set_row set =
		typeset_row(drawing->line, row->span, widget->type == WIDGET_PAGE, row->font, 0);
	const bool is_mirrored = set.extent.is_right_to_left;
	const int x = is_mirrored ? right - set.extent.width + moved : left - moved;

	/* The start of the text follows its end. */
	draw_pieces(drawing, &set, x);
	draw_pieces(drawing, &set, is_mirrored ? x - period : x + period);
}

/* Returns the row that is in view at this place, from 0, after scrolling. */
static struct page_row row_in_view(const struct fitted_page *page, int place, int scrolled)
{
	struct page_row row = page->rows[place + (place < page->fixed_count ? 0 : scrolled)];

	page_move_row(&row, page->rows[place].baseline - row.baseline);
	return row;
}

static int count_in_view(const struct fitted_page *page)
{
	return MIN(page->row_count, PUT_ROWS_MAX) - page->hidden_count;
}

/* On a pixel display, this only gives snapshots their text, one row below the other. */
static void draw_in_cells(const struct canvas *canvas, const struct widget *widget,
			  const struct fitted_page *page, int scrolled)
{
	const struct box box = widget->data.box;
	const struct canvas inner = canvas_within(canvas, box);
	struct line line;
	struct row_drawing drawing = { .canvas = &inner, .page = page, .line = &line };
	struct page_row *row = &drawing.row;

	for (int i = 0, y = box.top; i < count_in_view(page); i++) {
		*row = row_in_view(page, i, scrolled);
		if (row->kind == ROW_RULE)
			continue;
		page_load_line(&line, widget, row);
		row->font.size = FONT_CELLS;
		row->bottom =
			row->kind == ROW_GRAPH && !page->hidden_count ? box.bottom + 1 : y + 1;
		row->top = y++;
		draw_row(&drawing, widget, box.left, box.right + 1);
	}
}

/* The corners are cut off at an angle, which looks round at this size. */
static void draw_frame(struct pixels *pixels, struct dot_box box)
{
	for (int x = box.left; x < box.right; x++) {
		const int inset = MAX(0, CORNER_SIZE - MIN(x - box.left, box.right - 1 - x));
		const int top = box.top + inset, bottom = box.bottom - inset;
		const uint64_t inside = inset < CORNER_SIZE ? pixels_span(top + 1, bottom - 1) : 0;

		pixels->columns[x] |= pixels_span(top, bottom) & ~inside;
	}
}

static void draw_large_sign(struct pixels *pixels, const struct fitted_page *page)
{
	const struct dot_box *box = &page->box;
	const bool is_above = page->sign == SIGN_ABOVE;
	const int x = is_above ? (box->left + box->right) / 2 - SIGN_WIDTH : box->left + SIGN_INSET;
	const int y = is_above ? page->area.top - 2 : (box->top + box->bottom) / 2 + SIGN_HEIGHT;

	typeface_draw(pixels, (struct font){ .size = FONT_32 }, U'⚠', NULL, x, y);
}

static void draw_scroll_bar(struct pixels *pixels, const struct fitted_page *page, int scrolled)
{
	const int top = page->rows[page->fixed_count].top, room = page->box.bottom - 1 - top;
	const int size = MAX(THUMB_MIN_HEIGHT,
			     room * page->shown_count / (page->shown_count + page->hidden_count));
	const int thumb = top + (room - size) * scrolled / page->hidden_count;
	const int right = page->box.right - 1;

	for (int x = MAX(0, right - THUMB_WIDTH); x < right; x++)
		pixels->columns[x] |= pixels_span(thumb, thumb + size);
	pixels->columns[MAX(0, right - 2)] |= pixels_span(top, top + room) & EVERY_OTHER_DOT;
}

static void draw_in_dots(const struct canvas *canvas, const struct widget *widget,
			 const struct fitted_page *page, int scrolled)
{
	/* A tall screen's rows have moved up by this much. */
	const int shift = canvas->shift_y * canvas->scene->display.grid.cell_height;
	const struct dot_box *area = &page->area;
	struct pixels pixels = { 0 };
	struct line line;
	struct row_drawing drawing = {
		.canvas = canvas, .page = page, .pixels = &pixels, .line = &line
	};
	struct page_row *row = &drawing.row;

	for (int i = 0; i < count_in_view(page); i++) {
		*row = row_in_view(page, i, scrolled);
		page_move_row(row, shift);
		if (row->kind == ROW_RULE) {
			dots_draw_rule(&pixels, area->left, page->box.right - 1, row->top + 1);
			continue;
		}
		page_load_line(&line, widget, row);
		draw_row(&drawing, widget, area->left + row->indent, area->right);
		if (row->indent)
			typeface_draw(&pixels, row->font, U'⚠', NULL, area->left, row->baseline);
	}
	if (page->has_frame)
		draw_frame(&pixels, (struct dot_box){ page->box.left, page->box.top,
						      page->box.right - 1, page->box.bottom });
	if (page->sign == SIGN_ABOVE || page->sign == SIGN_BESIDE)
		draw_large_sign(&pixels, page);
	if (page->hidden_count && area->right < page->box.right && !shift)
		draw_scroll_bar(&pixels, page, scrolled);
	dots_put(canvas, widget->data.box, &pixels);
}

static bool fits_in_cells(const struct widget *widget)
{
	const struct wrapped_text text = wrap_text(widget);
	const struct box *box = &widget->data.box;

	for (size_t i = 0; i < PUT_ROWS_MAX; i++)
		if (text.rows[i].length > box_width(box))
			return false;
	return widget->history && text.row_count <= box_height(box);
}

void draw_page(const struct canvas *canvas, const struct widget *widget, draw_fn *draw_plainly)
{
	struct fitted_page page;

	if (!canvas_shows(canvas, widget->data.box))
		return;
	page_fit(&page, widget);

	const struct scroll scroll = page_scroll(&page, widget);
	const int scrolled = motion_scroll(canvas, &scroll, widget->started_us);
	/* On a pixel display the cells are not seen, so nothing in them needs a new frame. */
	int64_t unused_us = NEVER;
	struct canvas for_cells = *canvas;

	if (page.is_in_dots)
		for_cells.next_change_us = &unused_us;
	if (widget->type == WIDGET_PAGE || (page.hidden_count && !fits_in_cells(widget)))
		draw_in_cells(&for_cells, widget, &page, scrolled);
	else
		draw_plainly(&for_cells, widget);
	if (page.is_in_dots)
		draw_in_dots(canvas, widget, &page, scrolled);
}
