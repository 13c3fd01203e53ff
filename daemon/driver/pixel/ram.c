#include "driver/pixel/ram.h"

#include "driver/pixel/options.h"

#include <assert.h>
#include <limits.h>

/* These are the arguments of SET_ADDRESSING. */
enum { HORIZONTAL_ADDRESSING = 0x00, PAGE_ADDRESSING = 0x02 };

/* The RAM of every chip that has windows is this wide, whatever its glass. */
enum { WINDOW_WIDTH_MAX = 128 };

/* It takes this many bytes to set a window's columns or pages, and a column in page addressing. */
enum { RANGE_BYTES = 3, COLUMN_BYTES = 2 };

/* An update is one way to reach the picture. While list is NULL, only its cost is added up. */
struct ram_update {
	const struct pixel_ram *ram;
	int start_line;
	bool uses_windows;
	struct pixels wanted;
	uint8_t changes[PIXELS_WIDTH_MAX]; /* bit n: page n of this column */
	struct ram_pointer pointer;
	struct transfer_list *list;
	unsigned cost;
	bool after_data;
};

void transfer_list_add(struct transfer_list *list, enum transfer_kind kind, unsigned value)
{
	assert(list->count < COUNT_OF(list->transfers));
	list->transfers[list->count++] = (struct transfer){ (uint8_t)kind, 1, (uint8_t)value, 0 };
}

static void add(struct ram_update *update, enum transfer_kind kind, int value)
{
	const bool is_data = kind == TRANSFER_DATA;

	if (!update->cost || is_data != update->after_data)
		update->cost += update->ram->message_cost;
	update->cost++;
	update->after_data = is_data;
	if (update->list)
		transfer_list_add(update->list, kind, (unsigned)value);
}

static void add_range(struct ram_update *update, int command, int first, int last)
{
	add(update, TRANSFER_COMMAND, command);
	add(update, TRANSFER_COMMAND, first);
	add(update, TRANSFER_COMMAND, last);
}

static void set_addressing(struct ram_update *update)
{
	if (update->pointer.in_window == update->uses_windows)
		return;
	/* A window that is left behind still limits page addressing on some chips. */
	if (!update->uses_windows) {
		add_range(update, SET_COLUMNS, 0, WINDOW_WIDTH_MAX - 1);
		add_range(update, SET_PAGES, 0, PAGE_COUNT - 1);
	}
	add(update, TRANSFER_COMMAND, SET_ADDRESSING);
	add(update, TRANSFER_COMMAND,
	    update->uses_windows ? HORIZONTAL_ADDRESSING : PAGE_ADDRESSING);
	update->pointer = (struct ram_pointer){ .in_window = update->uses_windows };
}

/* Only the parts of the address that differ are sent. A filled window starts again by itself. */
static void seek(struct ram_update *update, struct ram_pointer to)
{
	const struct ram_pointer *from = &update->pointer;
	const int offset = update->ram->column_offset;

	set_addressing(update);

	const bool is_lost = !from->is_known;

	if (to.in_window && (is_lost || from->left != to.left || from->right != to.right))
		add_range(update, SET_COLUMNS, to.left + offset, to.right + offset);
	if (to.in_window && (is_lost || from->top != to.top || from->bottom != to.bottom))
		add_range(update, SET_PAGES, to.top, to.bottom);
	if (!to.in_window && (is_lost || from->top != to.top))
		add(update, TRANSFER_COMMAND, SET_PAGE | to.top);
	if (!to.in_window && (is_lost || from->left != to.left)) {
		add(update, TRANSFER_COMMAND, SET_COLUMN_LOW | (to.left + offset) % 16);
		add(update, TRANSFER_COMMAND, SET_COLUMN_HIGH | (to.left + offset) / 16);
	}
	update->pointer = to;
}

static void write_rectangle(struct ram_update *update, int left, int right, int top, int bottom)
{
	seek(update, (struct ram_pointer){ true, update->uses_windows, left, right, top, bottom });
	for (int page = top; page <= bottom; page++)
		for (int x = left; x <= right; x++)
			add(update, TRANSFER_DATA,
			    (uint8_t)(update->wanted.columns[x] >> page * PAGE_HEIGHT));
	if (!update->uses_windows) {
		update->pointer.left = right + 1;
		update->pointer.is_known = right + 1 < update->ram->width;
	}
}

/*
 * Covers the changes in these pages with rectangles of the pages' whole height. A gap is written
 * through where that costs less than a new address. Returns the cost, with every address counted in
 * full.
 */
static unsigned cover_pages(struct ram_update *update, int top, int bottom, bool writes)
{
	const unsigned pages = (2U << bottom) - (1U << top);
	const int width = update->ram->width, height = bottom - top + 1;
	const int turns = 2 * (int)update->ram->message_cost;
	const int jump = turns + (update->uses_windows ? RANGE_BYTES : COLUMN_BYTES);
	int cost = 0;

	for (int left = 0, right; left < width; left = right + 1) {
		right = left;
		if (!(update->changes[left] & pages))
			continue;
		for (int x = left + 1; x < width && (x - right - 1) * height <= jump; x++)
			if (update->changes[x] & pages)
				right = x;
		cost += (cost ? jump : jump + RANGE_BYTES) + (right - left + 1) * height;
		if (writes)
			write_rectangle(update, left, right, top, bottom);
	}
	return (unsigned)cost;
}

/*
 * Divides the pages into the cheapest bands, and writes each. Only windows can span pages, and it
 * gains nothing to begin or end a band with a page that has no changes.
 */
static void write_changes(struct ram_update *update)
{
	unsigned cost_from[PAGE_COUNT + 1] = { 0 }, changed_pages = 0;
	int band_end[PAGE_COUNT];

	for (int x = 0; x < update->ram->width; x++)
		changed_pages |= update->changes[x];
	for (int top = PAGE_COUNT; top--;) {
		const int last = update->uses_windows ? PAGE_COUNT - 1 : top;

		cost_from[top] = changed_pages >> top & 1 ? UINT_MAX : cost_from[top + 1];
		band_end[top] = top;
		for (int bottom = top; bottom <= last; bottom++) {
			if (!(changed_pages >> top & changed_pages >> bottom & 1))
				continue;

			const unsigned cost =
				cover_pages(update, top, bottom, false) + cost_from[bottom + 1];

			if (cost < cost_from[top]) {
				cost_from[top] = cost;
				band_end[top] = bottom;
			}
		}
	}
	for (int top = 0; top < PAGE_COUNT; top = band_end[top] + 1)
		cover_pages(update, top, band_end[top], true);
}

static uint64_t rotate(uint64_t column, int lines)
{
	return pixels_lower(column, lines) | pixels_lower(column, lines - PIXELS_HEIGHT_MAX);
}

static void find_changes(struct ram_update *update, const struct pixels *picture)
{
	const struct pixel_ram *ram = update->ram;
	const uint64_t in_view = rotate(pixels_span(0, ram->height), update->start_line);

	for (int x = 0; x < ram->width; x++) {
		update->wanted.columns[x] = (ram->held.columns[x] & ~in_view) |
					    rotate(picture->columns[x], update->start_line);

		const uint64_t differs = update->wanted.columns[x] ^ ram->held.columns[x];

		update->changes[x] = 0;
		for (int page = 0; page < PAGE_COUNT; page++)
			if ((uint8_t)(in_view >> page * PAGE_HEIGHT) &&
			    ((uint8_t)(differs >> page * PAGE_HEIGHT) ||
			     ram->unknown[x] >> page & 1))
				update->changes[x] |= (uint8_t)(1U << page);
	}
}

/* Where part of the RAM is hidden, what scrolls in is written before it shows. */
static void run_update(struct ram_update *update)
{
	const bool scrolls = update->start_line != update->ram->start_line;
	const bool has_hidden_pages = update->ram->height < PIXELS_HEIGHT_MAX;

	update->pointer = update->ram->pointer;
	update->cost = 0;
	if (scrolls && !has_hidden_pages)
		add(update, TRANSFER_COMMAND, SET_START_LINE | update->start_line);
	write_changes(update);
	if (scrolls && has_hidden_pages)
		add(update, TRANSFER_COMMAND, SET_START_LINE | update->start_line);
}

/* Returns whether this start line brings a row to its place, and moves none that should stay. */
static bool is_a_scroll(const struct pixel_ram *ram, const struct pixels *picture, int start_line)
{
	bool helps = false;

	for (int top = 0; top < ram->height; top += PAGE_HEIGHT) {
		uint8_t lit = 0, changed = 0, jumped = 0;

		for (int x = 0; x < ram->width; x++) {
			const uint8_t wanted = (uint8_t)(picture->columns[x] >> top);

			lit |= wanted;
			changed |= wanted ^ (uint8_t)(ram->held.columns[x] >>
						      (top + ram->start_line) % PIXELS_HEIGHT_MAX);
			jumped |= wanted ^ (uint8_t)(ram->held.columns[x] >>
						     (top + start_line) % PIXELS_HEIGHT_MAX);
		}
		if (lit && !changed && jumped)
			return false;
		helps |= lit && changed && !jumped;
	}
	return helps;
}

static void consider(struct ram_update *best, const struct pixels *picture, int start_line)
{
	struct ram_update update = { best->ram, start_line, .list = NULL };

	find_changes(&update, picture);
	for (int windows = 0; windows <= best->ram->has_windows; windows++) {
		update.uses_windows = windows;
		run_update(&update);
		/* The picture jumps as it scrolls, which a small saving is not worth. */
		if (update.cost + (start_line == best->ram->start_line ? 0 : update.cost / 8) <
		    best->cost)
			*best = update;
	}
}

void pixel_ram_show(struct pixel_ram *ram, const struct pixels *picture, struct transfer_list *list)
{
	struct ram_update best = { ram, .cost = UINT_MAX };

	consider(&best, picture, ram->start_line);
	for (int line = 0; line < PIXELS_HEIGHT_MAX && best.cost; line += PAGE_HEIGHT)
		if (line != ram->start_line && is_a_scroll(ram, picture, line))
			consider(&best, picture, line);
	best.list = list;
	run_update(&best);
	ram->held = best.wanted;
	ram->start_line = best.start_line;
	ram->pointer = best.pointer;
	for (int x = 0; x < ram->width; x++)
		ram->unknown[x] &= (uint8_t)~best.changes[x];
}
