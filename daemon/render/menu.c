/* Draws the open menu, which is a list of items or one item's editor. The layout is LCDd's. */
#include "render/draw.h"

enum { LABEL_X = 2, NUMBER_SIZE = sizeof("-2147483648"), ELLIPSIS_WIDTH = 2 };

static int draw_label_of(const struct canvas *canvas, int y, const struct menu_item *item)
{
	return line_write(canvas, LABEL_X, y, item->label);
}

static void draw_checkbox_row(const struct canvas *canvas, int y, const struct menu_item *item)
{
	static const char *const icons[] = { "CHECKBOX_OFF", "CHECKBOX_ON", "CHECKBOX_GRAY" };
	const struct canvas inner =
		canvas_within(canvas, (struct box){ 1, y, canvas->width - 1, y });

	draw_label_of(&inner, y, item);
	draw_icon_at(canvas, canvas->width - 1, y, icons[item->value]);
}

/* Returns the width of the widest value that fits after the label, with a margin between them. */
static int room_after(const struct canvas *canvas, const struct menu_item *item)
{
	return canvas->width - 4 - glyphs_text_width(canvas->owner, item->label);
}

/* A ring's value matters more than its label, and takes the whole row if it must. */
static void draw_ring_row(const struct canvas *canvas, int y, const struct menu_item *item)
{
	const struct string *value = item->ring ? item->ring->strings[item->value] : NULL;
	const int length = glyphs_text_width(canvas->owner, value);
	const struct canvas inner =
		canvas_within(canvas, (struct box){ 1, y, canvas->width - 1, y });

	if (value && length > room_after(canvas, item)) {
		line_write(&inner, LABEL_X + 1, y, value);
		return;
	}
	draw_label_of(canvas, y, item);
	line_write(canvas, canvas->width - length, y, value);
}

static letter_t masked(const struct menu_item *item, letter_t letter)
{
	const struct string *mask = item->type == ITEM_ALPHA ? item->alpha.password_mask : NULL;

	return mask && mask->length ? mask->letters[0] : letter;
}

static void draw_letters(const struct canvas *canvas, int x, int y, const struct menu_item *item,
			 const letter_t *letters, int count)
{
	for (int i = 0; i < MIN(count, canvas->width); i++)
		canvas_put(canvas, x + i, y, letter_cell(masked(item, letters[i])));
}

static void draw_value_row(const struct canvas *canvas, int y, const struct menu_item *item)
{
	const int room = room_after(canvas, item);
	char digits[NUMBER_SIZE];
	letter_t number[NUMBER_SIZE];

	snprintf(digits, sizeof(digits), "%d", item->value);

	const letter_t *letters = item->text ? item->text->letters : number;
	const int length =
		(int)(item->text ? menu_item_text_length(item)
				 : text_decode(digits, ENCODING_UTF8, number, NUMBER_SIZE));

	draw_label_of(canvas, y, item);
	if (length <= room) {
		draw_letters(canvas, canvas->width - length, y, item, letters, length);
	} else if (room >= ELLIPSIS_WIDTH && item->type == ITEM_IP) {
		/* The end of an address says more than its start. */
		draw_letters(canvas, canvas->width - room, y, item, letters + length - room, room);
		canvas_ascii(canvas, canvas->width - room, y, "..");
	} else if (room >= ELLIPSIS_WIDTH) {
		draw_letters(canvas, canvas->width - room, y, item, letters, room);
		canvas_ascii(canvas, canvas->width - ELLIPSIS_WIDTH, y, "..");
	}
}

static void draw_row(const struct canvas *canvas, int y, const struct menu_item *item)
{
	if (item->type == ITEM_ACTION)
		draw_label_of(canvas, y, item);
	else if (item->type == ITEM_MENU)
		canvas_ascii(canvas, LABEL_X + draw_label_of(canvas, y, item), y, " >");
	else if (item->type == ITEM_CHECKBOX)
		draw_checkbox_row(canvas, y, item);
	else if (item->type == ITEM_RING)
		draw_ring_row(canvas, y, item);
	else
		draw_value_row(canvas, y, item);
}

static void draw_list(const struct canvas *canvas, const struct menu *menu)
{
	const int rows = canvas->scene->rows, title_y = 1 - menu_scroll_rows(menu);
	const struct menu_item *item;
	int y = title_y;

	draw_title_bar(canvas, y, menu->open->label,
		       canvas->scene->menu_screen->progress.started_us);
	TAILQ_FOREACH(item, &menu->open->children, link) {
		if (item->hidden || ++y < 1)
			continue;
		if (y > rows)
			break;
		draw_row(canvas, y, item);
		if (item == menu->open->list.selected)
			draw_icon_at(canvas, 1, y, "SELECTOR_AT_LEFT");
	}
	if (!menu->open->list.selected)
		draw_icon_at(canvas, 1, title_y + 1, "SELECTOR_AT_LEFT");
	if (title_y < 1)
		draw_icon_at(canvas, canvas->width, 1, "ARROW_UP");
	if (y > rows)
		draw_icon_at(canvas, canvas->width, rows, "ARROW_DOWN");
}

static void draw_slider(const struct canvas *canvas, int y, const struct menu_item *item)
{
	const int before = glyphs_text_width(canvas->owner, item->slider.minimum_text);
	const int after = glyphs_text_width(canvas->owner, item->slider.maximum_text);
	const bool texts_below = canvas->scene->rows > 2;
	const int cells = canvas->width - (texts_below ? 2 : before + after);
	const int x = texts_below ? 2 : before + 1;
	const int64_t range = (int64_t)item->maximum - item->minimum;
	const int64_t filled = (int64_t)item->value - item->minimum;

	line_write(canvas, 1, y + texts_below, item->slider.minimum_text);
	line_write(canvas, canvas->width + 1 - after, y + texts_below, item->slider.maximum_text);
	if (range > 0)
		draw_bar_of_dots(canvas, (struct box){ x, y, x + cells - 1, y },
				 (int)(filled * cells * CELL_WIDTH / range));
}

static void draw_edited_text(const struct canvas *canvas, int y, const struct menu *menu)
{
	const struct editor *editor = &menu->editor;

	draw_letters(canvas, LABEL_X, y, menu->open, editor->letters + editor->scroll,
		     (int)(editor->length - editor->scroll));
	if (editor->error && canvas->scene->rows > 2)
		canvas_ascii(canvas, 1, canvas->scene->rows, editor->error);
	draw_cursor(canvas, LABEL_X + (int)(editor->position - editor->scroll), y, CURSOR_ON);
}

void draw_menu(const struct canvas *canvas)
{
	const struct menu *menu = &canvas->scene->menu;
	const int value_y = canvas->scene->rows / 2 + 1;
	struct canvas owned = *canvas;

	owned.owner = CONTAINER_OF(menu->open->owner, struct client, menu);
	if (menu->open->type == ITEM_MENU) {
		draw_list(&owned, menu);
		return;
	}
	if (value_y > 1)
		line_write(&owned, 1, 1, menu->open->label);
	if (menu->open->type == ITEM_SLIDER)
		draw_slider(&owned, value_y, menu->open);
	else
		draw_edited_text(&owned, value_y, menu);
}
