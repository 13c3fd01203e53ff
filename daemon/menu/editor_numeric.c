/* A whole number, with a sign in front if it may be negative. */
#include "menu/editor_kind.h"

#include <stdlib.h>

enum { NUMBER_SIZE = sizeof("-2147483648") };

static size_t spell(const struct menu_item *item, int value, char text[NUMBER_SIZE])
{
	return (size_t)snprintf(text, NUMBER_SIZE, item->minimum < 0 ? "%+d" : "%d", value);
}

static void load(struct editor *editor, const struct menu_item *item)
{
	char text[NUMBER_SIZE];

	spell(item, item->value, text);
	editor_load_ascii(editor, text);
}

static size_t capacity(const struct menu_item *item)
{
	char text[NUMBER_SIZE];
	const size_t lowest = spell(item, item->minimum, text);
	const size_t highest = spell(item, item->maximum, text);

	return MAX(lowest, highest);
}

static bool is_on_sign(const struct editor *editor, const struct menu_item *item)
{
	return item->minimum < 0 && editor->position == 0;
}

static void cycle(struct editor *editor, const struct menu_item *item, bool up)
{
	static const letter_t digits[] = { '0', '1', '2', '3', '4', '5', '6', '7', '8', '9' };

	if (is_on_sign(editor, item))
		editor->letters[0] = editor->letters[0] == '-' ? '+' : '-';
	else
		editor_cycle_through(editor, digits, COUNT_OF(digits), up);
}

static bool accepts(const struct editor *editor, const struct menu_item *item, letter_t letter)
{
	return (letter >= '0' && letter <= '9') ||
	       (is_on_sign(editor, item) && (letter == '+' || letter == '-'));
}

static const char *store(const struct editor *editor, struct menu_item *item)
{
	char text[NUMBER_SIZE], *end;

	editor_ascii(editor, text);

	const long long value = strtoll(text, &end, 10);

	if (end == text || value < item->minimum || value > item->maximum)
		return "Out of range";
	item->value = (int)value;
	return NULL;
}

const struct editor_kind numeric_editor = { load,    capacity, cycle,
					    accepts, store,    .fixed_length = false };
