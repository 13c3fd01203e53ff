/* Works out the boxes of widgets, and which widgets replace others. layout.h has the rules. */
#include "scene/layout.h"

#include "scene/history.h"
#include "scene/widget.h"

#include <string.h>

/* A state file of the first release has no size, and no display then had more rows than this. */
enum { FIRST_RELEASE_ROWS = 4 };

/* The cells that are covered by widgets nearer the top. Bit n of a row is column n. */
struct coverage {
	uint64_t rows[PUT_ROWS_MAX + 1];
};

bool layout_takes(enum widget_type type)
{
	return type == WIDGET_PBAR || type >= WIDGET_LABEL;
}

static bool is_placed(const struct widget *widget)
{
	return widget->asked.mode >= PLACED_REPLACING;
}

/* Returns whether the widget fills however many rows it gets. */
static bool stretches(const struct widget *widget)
{
	return widget->type == WIDGET_REGION || widget->type == WIDGET_BIG ||
	       widget->type == WIDGET_SPARK;
}

bool layout_fits_itself(const struct widget *widget)
{
	return widget->type == WIDGET_PAGE ||
	       ((widget->type == WIDGET_LARGE || widget->type == WIDGET_BIG) &&
		widget->screen->owner->scene->display.grid.height);
}

static struct size display_size(const struct screen *screen)
{
	return (struct size){ screen->owner->scene->cols, screen->owner->scene->rows };
}

static void set_box(enum widget_type type, struct widget_data *data, struct box box)
{
	data->box = box;
	if (type == WIDGET_PBAR)
		data->pbar.width = box_width(&box);
}

struct widget_data layout_as_asked(const struct widget *widget)
{
	struct widget_data data = widget->data;

	if (widget->asked.mode)
		set_box(widget->type, &data, widget->asked.box);
	return data;
}

/*
 * Returns the cells that a widget claims. A placed widget claims the same cells on every display.
 */
static struct box claim_of(const struct widget *widget)
{
	const struct box asked = widget->asked.box;

	if (!is_placed(widget))
		return widget_extent(widget->type, &widget->data);
	return (struct box){ asked.left, asked.top, asked.right ? asked.right : COLS_MAX,
			     asked.bottom ? asked.bottom : PUT_ROWS_MAX };
}

/* An absolute box or a picture that reaches the right edge also covers all that lies beyond. */
static bool is_cut_at_edge(const struct widget *widget)
{
	return (!is_placed(widget) || widget->data.image) &&
	       claim_of(widget).right >= display_size(widget->screen).cols;
}

static bool overlaps(struct box a, struct box b)
{
	return a.left <= b.right && b.left <= a.right && a.top <= b.bottom && b.top <= a.bottom;
}

/* Returns a mask with bits first to last set, leaving out any below 1 or above COLS_MAX. */
static uint64_t bit_range(int first, int last)
{
	first = MAX(first, 1);
	last = MIN(last, COLS_MAX);
	return first > last ? 0 : (UINT64_C(2) << last) - (UINT64_C(1) << first);
}

/*
 * Marks taken_columns as covered in each row of the box. Returns a bit for each row in which the
 * box was wholly covered already.
 */
static uint64_t cover(struct coverage *coverage, struct box box, uint64_t taken_columns)
{
	const uint64_t columns = bit_range(box.left, box.right);
	uint64_t covered_rows = 0;

	for (int row = MAX(box.top, 1); row <= MIN(box.bottom, PUT_ROWS_MAX); row++) {
		if (columns && (coverage->rows[row] & columns) == columns)
			covered_rows |= bit_range(row, row);
		coverage->rows[row] |= taken_columns;
	}
	return covered_rows;
}

/* Returns the box without those rows of the mask that lie at its top or its bottom. */
static struct box trimmed(struct box box, uint64_t rows)
{
	while (box.top <= box.bottom && rows & bit_range(box.top, box.top))
		box.top++;
	while (box.top <= box.bottom && rows & bit_range(box.bottom, box.bottom))
		box.bottom--;
	return box;
}

/* Returns the tallest part of the box that has none of the mask's rows. */
static struct box tallest_part(struct box box, uint64_t rows)
{
	struct box best = { box.left, box.top, box.right, box.top - 1 }, part = box;

	for (part.bottom = box.top; part.bottom <= box.bottom; part.bottom++) {
		if (rows & bit_range(part.bottom, part.bottom))
			part.top = part.bottom + 1;
		else if (box_height(&part) > box_height(&best))
			best = part;
	}
	return best;
}

/* Gives a smaller box, for good, to a region that was not placed. */
static void shrink(struct widget *region, struct box box)
{
	region->data.box = region->asked.box = box;
	region->asked.size = display_size(region->screen);
	screen_touch(region->screen);
}

/* Takes the rows of the mask from the widget for good, and destroys it if no row is left. */
static void lose_rows(struct widget *widget, uint64_t rows)
{
	struct box box = claim_of(widget);

	if (is_placed(widget))
		widget->asked.lost_rows |= rows & bit_range(box.top, box.bottom);
	screen_touch(widget->screen);
	box.top = MAX(box.top, 1);
	box = trimmed(box, rows | widget->asked.lost_rows);
	if (box_height(&box) < 1)
		widget_destroy(widget);
	else if (widget->type == WIDGET_REGION && !is_placed(widget))
		shrink(widget, box);
}

uint64_t layout_lost_rows(const struct widget *widget)
{
	const uint64_t display_rows = bit_range(1, display_size(widget->screen).rows);

	return widget->asked.lost_rows | (widget->asked.rows_lost_to_edge & display_rows);
}

/* For a widget that others lie over: a bit for each of its rows that they wholly cover. */
struct covered_rows {
	uint64_t by_any, by_replacing;
	uint64_t on_every_display; /* which leaves out what a box covers by reaching to the edge */
};

/*
 * Takes from a widget the rows that others have replaced, and destroys it if it is wholly covered.
 * A row that only a box to the edge covers is lost for certain in two cases. An absolute box was
 * made for this display, so it loses the rows of this display. A widget that itself ends at the
 * edge loses all such rows, provided that its top row is covered on every display.
 */
static void give_way(struct widget *widget, struct covered_rows rows)
{
	struct box box = claim_of(widget);
	const bool ends_at_edge = stretches(widget) || !widget->asked.box.bottom;
	const bool has_history = widget->type == WIDGET_REGION || widget->type == WIDGET_SPARK;
	uint64_t certain = rows.on_every_display;

	box.top = MAX(box.top, 1);
	if (!is_placed(widget))
		certain |= bit_range(1, display_size(widget->screen).rows);
	else if (ends_at_edge && certain & bit_range(box.top, box.top))
		certain = UINT64_MAX;
	widget->asked.rows_lost_to_edge |= is_placed(widget) ? rows.by_replacing & ~certain : 0;
	box = trimmed(box, (rows.by_any & certain) | widget->asked.lost_rows);
	if (box_height(&box) < 1 && !has_history)
		widget_destroy(widget);
	else if (rows.by_replacing & certain)
		lose_rows(widget, rows.by_replacing & certain);
}

/* Walks the widgets from the top down, and lets each give way to those that lie over it. */
static void remove_replaced(struct screen *screen, struct box new_claim)
{
	const int cols = display_size(screen).cols;
	struct coverage by_any = { 0 }, by_replacing = { 0 }, on_every_display = { 0 };

	for (struct widget *widget = TAILQ_LAST(&screen->widgets, widget_list), *below; widget;
	     widget = below) {
		const enum put_mode mode = widget->asked.mode;
		struct box box = claim_of(widget);

		below = TAILQ_PREV(widget, widget_list, link);
		if (mode == NOT_PUT && !overlaps(box, new_claim))
			continue;

		const bool is_cut = is_cut_at_edge(widget);
		const uint64_t columns =
			mode ? bit_range(box.left, is_cut ? COLS_MAX : box.right) : 0;
		const bool reaches_edge = is_placed(widget) && !widget->asked.box.bottom;

		box.right = is_cut ? cols : box.right;

		const struct covered_rows rows = {
			.by_any = cover(&by_any, box, columns),
			.by_replacing =
				cover(&by_replacing, box, mode == PLACED_COVERING ? 0 : columns),
			.on_every_display =
				cover(&on_every_display, box, reaches_edge ? 0 : columns),
		};

		/* A box that reaches to the edge has its top row on every display. */
		if (reaches_edge)
			cover(&on_every_display, (struct box){ .top = box.top, .bottom = box.top },
			      columns);
		if (rows.by_any)
			give_way(widget, rows);
	}
}

void layout_fit_widget(struct widget *widget)
{
	const struct size size = display_size(widget->screen);
	struct box box = claim_of(widget);

	/* A picture has a size of its own. */
	if (!is_placed(widget) || widget->data.image)
		return;
	box.right = MIN(box.right, size.cols);
	if (!widget->asked.box.bottom) {
		const bool grows = widget_type_is_text(widget->type) && !layout_fits_itself(widget);
		const size_t lines = grows && widget->history ? widget->history->count : 1;

		box.bottom = CLAMP(box.top + (int)lines - 1, size.rows, PUT_ROWS_MAX);
	} else if (stretches(widget) || layout_fits_itself(widget)) {
		/* Such a widget makes the screen scroll only if it starts below the display. */
		box.bottom = MIN(box.bottom, size.rows + (box.top > size.rows ? box.top - 1 : 0));
	}
	set_box(widget->type, &widget->data, box);
}

void layout_fit(struct screen *screen)
{
	struct coverage coverage = { 0 };
	struct widget *widget;

	screen->owner->scene->widget_visits += screen->widget_index.count;
	TAILQ_FOREACH_REVERSE(widget, &screen->widgets, widget_list, link) {
		if (!widget->asked.mode)
			continue;
		layout_fit_widget(widget);

		const struct box box = widget_extent(widget->type, &widget->data);
		const uint64_t covered_rows = cover(&coverage, box, bit_range(box.left, box.right));

		if (is_placed(widget) && widget->type == WIDGET_REGION)
			widget->data.box = trimmed(box, covered_rows | layout_lost_rows(widget));
		else if (is_placed(widget) && layout_fits_itself(widget))
			widget->data.box =
				tallest_part(box, covered_rows | layout_lost_rows(widget));
	}
}

static bool lies_over(const struct widget *above, const struct widget *widget)
{
	struct box box = claim_of(above);

	if (is_cut_at_edge(above))
		box.right = MAX(box.right, COLS_MAX);
	return overlaps(box, claim_of(widget));
}

/*
 * The widget moves in the list only if something lies over it, so that putting it again unchanged
 * leaves nothing to save.
 */
static void lay_on_top(struct widget *widget)
{
	struct widget_list *widgets = &widget->screen->widgets;
	const struct widget *above = TAILQ_NEXT(widget, link);

	while (above && !lies_over(above, widget))
		above = TAILQ_NEXT(above, link);
	if (!above && !widget->frame)
		return;
	TAILQ_REMOVE(widget->frame ? &widget->frame->children : widgets, widget, link);
	widget->frame = NULL;
	TAILQ_INSERT_TAIL(widgets, widget, link);
}

/*
 * An older glyphctl put its logs and graphs under other ids. So that they outlast an upgrade, a
 * new widget takes over the lines or values of one that was put in the same box.
 */
static void inherit_history(struct widget *widget)
{
	struct widget *older;

	TAILQ_FOREACH(older, &widget->screen->widgets, link) {
		if (older->asked.mode != PUT || older->type != widget->type ||
		    memcmp(&older->data.box, &widget->data.box, sizeof(older->data.box)) != 0)
			continue;
		widget->history = older->history;
		widget->series = older->series;
		older->history = NULL;
		older->series = NULL;
		return;
	}
}

enum refusal layout_put(struct screen *screen, const char *id, enum widget_type type,
			const struct widget_data *data, enum put_mode mode, struct size size)
{
	const struct box box = widget_extent(type, data);
	struct widget *widget = widget_find(screen, id);

	if (box.bottom > PUT_ROWS_MAX || (mode != PUT && box.top > PUT_ROWS_MAX))
		return REFUSED_PUT_ROWS;
	if (!widget) {
		const enum refusal refusal = widget_create(screen, NULL, id, type, &widget);

		if (refusal)
			return refusal;
	}
	if (widget->type != type)
		widget_reset(widget, type);
	widget_set(widget, data);
	if (!size.cols && box.right <= display_size(screen).cols)
		size = display_size(screen);
	widget->asked = (struct layout_request){ .mode = mode, .box = box, .size = size };
	layout_fit_widget(widget);
	if (mode == PLACED_REPLACING && stretches(widget) && !widget->history && !widget->series)
		inherit_history(widget);
	lay_on_top(widget);
	screen->owner->scene->widget_visits += screen->widget_index.count;
	if (!screen->owner->scene->restoring)
		remove_replaced(screen, claim_of(widget));
	return ACCEPTED;
}

void layout_erase(struct screen *screen, struct box box)
{
	for (struct widget *widget = TAILQ_FIRST(&screen->widgets), *next; widget; widget = next) {
		const struct box own = claim_of(widget);
		const bool is_region = widget->type == WIDGET_REGION;
		const bool takes_top = box.top <= own.top, takes_bottom = box.bottom >= own.bottom;

		next = TAILQ_NEXT(widget, link);
		if (!overlaps(own, box))
			continue;
		if (is_placed(widget) && (is_region || widget_type_is_text(widget->type)))
			lose_rows(widget, bit_range(box.top, box.bottom));
		else if (!is_region || takes_top == takes_bottom)
			widget_destroy(widget);
		else if (takes_top)
			shrink(widget,
			       (struct box){ own.left, box.bottom + 1, own.right, own.bottom });
		else
			shrink(widget, (struct box){ own.left, own.top, own.right, box.top - 1 });
	}
	layout_fit(screen);
}

/* A box that was put gets the same share of the width, and still reaches the last row if it did. */
static struct box scaled(const struct widget *widget, bool screen_scrolled)
{
	const struct size size = display_size(widget->screen);
	struct size old = widget->asked.size;
	struct box box = widget->asked.box;
	const bool fills_rows =
		widget->type == WIDGET_REGION || widget->type == WIDGET_BIG || box_height(&box) > 1;

	if (old.cols) {
		box.left = 1 + ((box.left - 1) * size.cols + old.cols / 2) / old.cols;
		box.right = (box.right * size.cols + old.cols / 2) / old.cols;
	} else if (box.left <= size.cols && box.right > size.cols) {
		box.right = size.cols;
		old.rows = box.bottom > size.rows ? FIRST_RELEASE_ROWS : 0;
	}
	if (fills_rows && box.bottom == old.rows && box.top <= size.rows && !screen_scrolled)
		box.bottom = size.rows;
	return box;
}

static bool is_blank(const struct widget *widget)
{
	return widget->type == WIDGET_LABEL && !widget->data.text->length;
}

void layout_resize(struct screen *screen)
{
	bool scrolled = false;
	struct widget *widget;

	TAILQ_FOREACH(widget, &screen->widgets, link) {
		const struct layout_request *asked = &widget->asked;
		const int rows = asked->size.cols ? asked->size.rows : FIRST_RELEASE_ROWS;

		scrolled |= asked->mode == PUT && !is_blank(widget) && asked->box.bottom > rows;
	}
	TAILQ_FOREACH(widget, &screen->widgets, link)
		if (widget->asked.mode == PUT && screen_is_kept(screen) && !widget->data.image &&
		    widget->asked.box.left > 0 && box_width(&widget->asked.box) > 0)
			set_box(widget->type, &widget->data, scaled(widget, scrolled));
	layout_fit(screen);
}

static int last_row_of(const struct widget *widget)
{
	struct box box = widget->data.box;
	uint64_t empty_rows = layout_lost_rows(widget);

	if (widget_type_is_text(widget->type) && !layout_fits_itself(widget)) {
		const struct wrapped_text text = wrap_text(widget);

		for (int i = 0; i < PUT_ROWS_MAX; i++)
			empty_rows |= text.rows[i].length ? 0 : bit_range(box.top + i, box.top + i);
	}
	box = trimmed(box, empty_rows);
	/* Such a widget scrolls its own rows, so they do not add to the time for reading. */
	if (layout_fits_itself(widget) && box.bottom <= display_size(widget->screen).rows)
		box.bottom = MIN(box.bottom, box.top);
	return widget->asked.mode && !is_blank(widget) && box_height(&box) > 0 ? box.bottom : 0;
}

int layout_last_row(const struct screen *screen)
{
	const struct widget *widget;
	int last = 0;

	if (!screen_is_kept(screen))
		return 0;
	TAILQ_FOREACH(widget, &screen->widgets, link) {
		const int row = last_row_of(widget);

		last = MAX(last, row);
	}
	return last;
}

int layout_screen_height(const struct screen *screen)
{
	const int last_row = layout_last_row(screen);

	return screen->height ? screen->height : MAX(last_row, display_size(screen).rows);
}

bool layout_is_empty(const struct screen *screen)
{
	const struct widget *widget = TAILQ_FIRST(&screen->widgets);

	while (widget && layout_lost_rows(widget) && !last_row_of(widget))
		widget = TAILQ_NEXT(widget, link);
	return !widget;
}

struct dot_box layout_dots(const struct pixel_grid *grid, struct box box)
{
	return (struct dot_box){
		grid->left + (box.left - 1) * grid->cell_width,
		grid->top + (box.top - 1) * grid->cell_height,
		grid->left + box.right * grid->cell_width,
		grid->top + box.bottom * grid->cell_height,
	};
}
