/* Chooses the plan for a page's fonts, and places its rows in the box. */
#include "scene/page.h"

#include "scene/layout.h"

enum {
	/* Fitting costs time, so only this many widgets at the top of a screen are set in dots. */
	IN_DOTS_MAX = 16,
	BARS_HEIGHT = 8,
	FRAME_INSET = 4,
	SCROLL_BAR_WIDTH = 4,
	/* A lower box has no room for a sign above the text, nor for a heading that stays. */
	TALL_BOX_HEIGHT = 48,
	WIDE_BOX_WIDTH = 90,
};

static bool is_in_dots(const struct widget *widget)
{
	int count = 0;

	if (!widget->screen->owner->scene->display.grid.height || widget->frame ||
	    !layout_fits_itself(widget))
		return false;
	for (; widget && count <= IN_DOTS_MAX; widget = TAILQ_NEXT(widget, link))
		count += layout_fits_itself(widget);
	return count <= IN_DOTS_MAX;
}

bool page_applies(const struct widget *widget)
{
	return widget->type == WIDGET_PAGE || is_in_dots(widget);
}

/* Tries the plan with each size of large lines, from its own down to the least. */
static bool try_sizes(struct fitting *fitting, struct font_plan plan, enum font_size least)
{
	for (; plan.large >= least; plan.large--)
		if (page_rows_build(fitting, plan))
			return true;
	return false;
}

/* Large rows are larger than plain ones for as long as that is possible. */
static void fit_marked(struct fitting *fitting)
{
	static const struct font_plan plans[] = {
		{ .large = FONT_LARGEST, .least_large = FONT_18, .plain = FONT_14 },
		{ .large = FONT_LARGEST, .least_large = FONT_14, .plain = FONT_12 },
		{ .large = FONT_LARGEST, .least_large = FONT_8, .plain = FONT_8, .slides = true },
		/* A size of 14 is for letters that the 8-dot font lacks. */
		{ .large = FONT_14, .least_large = FONT_14, .plain = FONT_14, .slides = true },
		{ .large = FONT_8,
		  .least_large = FONT_8,
		  .plain = FONT_8,
		  .slides = true,
		  .scrolls = true },
		{ .large = FONT_14,
		  .least_large = FONT_14,
		  .plain = FONT_14,
		  .slides = true,
		  .scrolls = true },
	};

	for (size_t i = 0; i < COUNT_OF(plans); i++)
		if (try_sizes(fitting, plans[i], plans[i].least_large))
			return;
}

/*
 * Among two or three lines, a short one that begins with a digit is the figure that the others
 * explain. Returns its index, or NO_LINE.
 */
static int find_figure(const struct fitting *fitting)
{
	const int count = fitting->line_count;

	for (int i = 0; count >= 2 && count <= 3 && i < count; i++) {
		const struct history_line *lines = fitting->widget->history->lines;
		const struct string *text = lines[i].text;
		const size_t sign = text->length > 1 && text->letters[0] == '-';
		bool is_figure = text->length && text->letters[sign] - '0' <= 9;

		for (int other = 0; other < count; other++)
			is_figure &=
				other == i || 3 * text->length <= 2 * lines[other].text->length;
		if (is_figure)
			return i;
	}
	return NO_LINE;
}

/* A single line may wrap at any size. Of several lines, only a long one wraps, in a small size. */
static struct font_plan plan_for_lines(const struct fitting *fitting)
{
	return (struct font_plan){ .large = FONT_LARGEST,
				   .plain = FONT_14,
				   .least_large = fitting->line_count == 1 ? FONT_LARGEST : FONT_14,
				   .large_line = NO_LINE };
}

static bool try_figure(struct fitting *fitting)
{
	struct font_plan plan = plan_for_lines(fitting);

	plan.large_line = find_figure(fitting);
	plan.has_heading = plan.large_line == 1 && fitting->line_count == 3;
	return plan.large_line != NO_LINE && try_sizes(fitting, plan, FONT_20);
}

/* The text is wrapped beside a scroll bar, in a smaller size if its end would be left out. */
static void fit_scrolling(struct fitting *fitting, bool has_heading)
{
	struct fitted_page *page = fitting->page;
	const bool is_low = page->area.bottom - page->area.top <= CELL_HEIGHT;
	const bool is_wide = page->area.right - page->area.left >= WIDE_BOX_WIDTH;
	const enum font_size size = is_wide ? FONT_14 : FONT_12;
	struct font_plan plan = { .large = is_low ? FONT_8 : size,
				  .least_large = FONT_14,
				  .scrolls = true,
				  .large_line = NO_LINE,
				  .has_heading = has_heading };

	page->align = page->align == ALIGN_AUTO ? ALIGN_LEFT : page->align;
	page->area.right -= SCROLL_BAR_WIDTH;
	if (!try_sizes(fitting, plan, MIN(plan.large, FONT_12)) &&
	    page->row_count <= PUT_ROWS_MAX) {
		plan.has_heading = false;
		try_sizes(fitting, plan, MIN(plan.large, FONT_12));
	}
	page->fixed_count = fitting->plan.has_heading ? 2 : 0;
}

static void fit_lines(struct fitting *fitting)
{
	/* As in a `text`, a box of the greatest height asks for every line to be wrapped. */
	const bool may_slide = layout_as_asked(fitting->widget).box.bottom != PUT_ROWS_MAX ||
			       fitting->widget->type == WIDGET_BIG;
	struct font_plan wrapping = plan_for_lines(fitting), sliding = wrapping;

	sliding.slides = true;
	sliding.least_large = FONT_14;
	if (try_figure(fitting) || try_sizes(fitting, wrapping, FONT_12) ||
	    (may_slide && try_sizes(fitting, sliding, FONT_12)))
		return;
	wrapping.large = sliding.large = FONT_8;
	if (!page_rows_build(fitting, wrapping) &&
	    !(may_slide && page_rows_build(fitting, sliding)))
		fit_scrolling(fitting, false);
}

static bool begins_with_picture(const struct string *text)
{
	const letter_t letter = text->length ? text->letters[0] : 0;

	/* These two ranges hold Unicode's symbols and its emoji. */
	return (letter >= U'⌚' && letter <= U'⯿') || (letter >= U'🀀' && letter <= U'🫿');
}

static bool try_frame(struct fitting *fitting, enum alert_sign sign)
{
	struct fitted_page *page = fitting->page;
	const struct dot_box *box = &page->box;

	page->sign = sign;
	page->area = (struct dot_box){ box->left + FRAME_INSET, box->top + FRAME_INSET / 2,
				       box->right - FRAME_INSET, box->bottom - FRAME_INSET / 2 };
	if (sign == SIGN_ABOVE)
		page->area.top += 2 * SIGN_HEIGHT + FRAME_INSET + 1;
	if (sign == SIGN_BESIDE)
		page->area.left += 2 * SIGN_WIDTH + 2;
	page->has_frame = try_sizes(fitting, plan_for_lines(fitting), FONT_14);
	return page->has_frame;
}

/* Returns whether the alert would expire before its rows had scrolled through. */
static bool expires_unread(const struct fitting *fitting)
{
	const struct screen *screen = fitting->widget->screen;
	const struct scroll scroll = scroll_for_reading(screen, 1, fitting->page->row_count - 1);

	return !screen->until_read && screen->ttl_us > 0 &&
	       screen->ttl_us < scroll_pass_us(screen->owner->scene, &scroll);
}

/*
 * A short alert stands in a frame, under or beside a large sign. A long one is read like a page. On
 * small glass, or with little time, a small font that shows everything is better than scrolling.
 */
static void fit_alert(struct fitting *fitting)
{
	struct fitted_page *page = fitting->page;
	const bool is_tall = page->box.bottom - page->box.top >= TALL_BOX_HEIGHT;
	const bool is_wide = page->box.right - page->box.left >= WIDE_BOX_WIDTH;
	const bool needs_sign = !begins_with_picture(fitting->widget->history->lines[0].text);
	const bool has_heading = fitting->line_count > 1 && is_tall && is_wide;
	struct font_plan small = plan_for_lines(fitting);

	if (needs_sign && (is_tall || is_wide) &&
	    try_frame(fitting, is_tall ? SIGN_ABOVE : SIGN_BESIDE))
		return;
	if ((!needs_sign || !is_wide) && try_frame(fitting, SIGN_NONE))
		return;
	page->area = page->box;
	page->sign = needs_sign && is_wide ? SIGN_IN_ROW : SIGN_NONE;
	if (is_tall && is_wide) {
		fit_scrolling(fitting, has_heading);
		if (fitting->height <= page->area.bottom - page->area.top ||
		    !expires_unread(fitting))
			return;
		page->area = page->box;
		page->fixed_count = 0;
	}
	small.large = FONT_14;
	if (!try_sizes(fitting, small, FONT_8))
		fit_scrolling(fitting, has_heading);
	else if (page->align == ALIGN_AUTO && page->sign)
		page->align = ALIGN_LEFT;
}

void page_move_row(struct page_row *row, int distance)
{
	row->top += distance;
	row->baseline += distance;
	row->bottom += distance;
}

/* Rows that scroll all get one height, so that the same number of them is always in view. */
static void place_scrolling_rows(struct fitted_page *page, int count)
{
	struct page_row *rows = page->rows;
	const int top = page->fixed_count ? rows[page->fixed_count - 1].bottom : 0;
	const int room = page->area.bottom - page->area.top - top;
	int ascent = 0, descent = 0;

	for (int i = page->fixed_count; i < count; i++) {
		ascent = MAX(ascent, rows[i].baseline - rows[i].top);
		descent = MAX(descent, rows[i].bottom - rows[i].baseline);
	}
	page->shown_count = MAX(1, room / MAX(1, ascent + descent));
	page->hidden_count = MAX(0, count - page->fixed_count - page->shown_count);

	const int pitch = room / page->shown_count;

	for (int i = page->fixed_count; i < count; i++) {
		const int baseline =
			top + (i - page->fixed_count) * pitch + (pitch + ascent - descent) / 2;

		page_move_row(&rows[i], baseline - rows[i].baseline);
	}
	for (int i = 0; i < count; i++)
		page_move_row(&rows[i], page->area.top);
}

/* Lets the rows of bars grow equally, and a graph take the rest. Returns what is still spare. */
static int grow_rows(struct page_row *rows, int count, int spare)
{
	int bars_count = 0;

	for (int i = 0; i < count; i++)
		bars_count += rows[i].kind == ROW_BARS;

	const int bars_growth = MIN(spare / MAX(bars_count, 1), BARS_HEIGHT - BARS_MIN_HEIGHT);

	for (struct page_row *row = rows; row < rows + count; row++) {
		const int growth = row->kind == ROW_BARS    ? bars_growth
				   : row->kind == ROW_GRAPH ? spare
							    : 0;

		row->baseline += growth;
		row->bottom += growth;
		spare -= growth;
	}
	return spare;
}

/*
 * The spare height goes between the rows of text, with half a share at the top and at the bottom. A
 * heading with a rule stays at the top, and bars stay with the row above them.
 */
static void place_rows(struct fitted_page *page, int count, int spare)
{
	const bool has_heading = count > 1 && page->rows[1].kind == ROW_RULE;
	int y = page->area.top;
	int half_count = has_heading ? page->rows[count - 1].kind == ROW_TEXT : 2;

	spare = grow_rows(page->rows, count, spare);
	for (int i = 1; i < count; i++)
		half_count += page->rows[i].kind == ROW_TEXT ? 2 : 0;
	for (int i = 0; i < count; i++) {
		struct page_row *row = &page->rows[i];
		const int halves = i ? 2 * (row->kind == ROW_TEXT) : !has_heading;
		const int gap = page->is_in_dots && halves ? spare * halves / half_count : 0;

		spare -= gap;
		half_count -= halves;
		page_move_row(row, y + gap - row->top);
		y = row->bottom;
	}
}

static bool is_alert(const struct widget *widget)
{
	const struct scene *scene = widget->screen->owner->scene;
	const struct box *box = &widget->data.box;

	return widget->screen->priority == PRIORITY_ALERT && box_width(box) >= scene->cols &&
	       box_height(box) >= scene->rows;
}

/* The first and the last column of the glass stay dark, so that the picture can be shifted. */
static struct dot_box find_box(const struct widget *widget, bool in_dots)
{
	const struct pixel_grid *grid = &widget->screen->owner->scene->display.grid;
	const struct box *cells = &widget->data.box;

	if (!in_dots)
		return (struct dot_box){ 0, 0, box_width(cells), box_height(cells) };

	struct dot_box box = pixel_grid_add_margins(grid, layout_dots(grid, *cells));

	box.left = MAX(box.left, 1);
	box.right = MIN(box.right, grid->width);
	box.bottom = MIN(box.bottom, box.top + grid->height);
	return box;
}

void page_fit(struct fitted_page *page, const struct widget *widget)
{
	struct fitting fitting = { .page = page, .widget = widget };

	fitting.line_count = widget->history ? (int)widget->history->count : !!widget->data.text;
	*page = (struct fitted_page){ .is_in_dots = is_in_dots(widget),
				      .align = widget->type == WIDGET_BIG ? ALIGN_AUTO
									  : widget->data.style };
	page->box = page->area = find_box(widget, page->is_in_dots);
	if (!fitting.line_count || page->box.right <= page->box.left ||
	    page->box.bottom <= page->box.top)
		return;
	if (!page->is_in_dots) {
		if (!page_rows_build(&fitting, (struct font_plan){ .slides = true }))
			page_rows_build(&fitting,
					(struct font_plan){ .slides = true, .scrolls = true });
	} else if (widget->type == WIDGET_PAGE) {
		fit_marked(&fitting);
	} else if (widget->history && is_alert(widget)) {
		fit_alert(&fitting);
	} else {
		fit_lines(&fitting);
	}
	if (page->align == ALIGN_AUTO)
		page->align = widget->type == WIDGET_PAGE ? ALIGN_LEFT : ALIGN_CENTER;

	const int count = MIN(page->row_count, PUT_ROWS_MAX);

	if (fitting.plan.scrolls)
		place_scrolling_rows(page, count);
	else
		place_rows(page, count, page->area.bottom - page->area.top - fitting.height);
}

struct scroll page_slide(const struct fitted_page *page, const struct widget *widget,
			 const struct page_row *row)
{
	const struct pixel_grid *grid = &widget->screen->owner->scene->display.grid;

	if (!page->is_in_dots || !row->sliding_width)
		return scroll_of_widget(widget, row->sliding_width);

	/* The row is too long in dots, so it is made too long in cells as well. */
	struct scroll scroll =
		scroll_of_widget(widget, MAX(howmany(row->sliding_width, grid->cell_width),
					     box_width(&widget->data.box) + 1));
	const int bands = howmany(row->bottom, CELL_HEIGHT) - row->top / CELL_HEIGHT;

	scroll.moving_bytes = (page->area.right - page->area.left) * bands;
	return scroll;
}

struct scroll page_scroll(const struct fitted_page *page, const struct widget *widget)
{
	return scroll_for_reading(widget->screen, page->hidden_count, page->shown_count);
}
