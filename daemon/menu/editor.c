/*
 * The editors of menu items. A slider's value changes with each key. A number, a text or an address
 * is copied into a row of letters, edited there, and stored in the item only when the user confirms
 * it. The functions of those three kinds come first, and the handling of keys follows.
 */
#include "menu/editor.h"

#include <arpa/inet.h>
#include <stdlib.h>
#include <string.h>

enum { NUMBER_SIZE = sizeof("-2147483648"), CHOICES_MAX = 512, FIELDS_MAX = 8 };

/* What differs between the editors of numbers, text and addresses. */
struct editor_kind {
	void (*load)(struct editor *editor, const struct menu_item *item);
	/* Returns the most letters that the item's value can have. */
	size_t (*capacity)(const struct menu_item *item);
	/* Changes the letter under the cursor to the next or the previous choice. */
	void (*cycle)(struct editor *editor, const struct menu_item *item, bool up);
	/* Returns whether the letter may stand under the cursor. */
	bool (*accepts)(const struct editor *editor, const struct menu_item *item, letter_t letter);
	/* Gives the item the edited value and returns NULL, or returns an error to show. */
	const char *(*store)(const struct editor *editor, struct menu_item *item);
};

static void load_ascii(struct editor *editor, const char *text)
{
	for (editor->length = 0; text[editor->length]; editor->length++)
		editor->letters[editor->length] = (uint8_t)text[editor->length];
}

static void copy_ascii(const struct editor *editor, char *text)
{
	for (size_t i = 0; i < editor->length; i++)
		text[i] = (char)editor->letters[i];
	text[editor->length] = '\0';
}

static void write_letter(struct editor *editor, letter_t letter)
{
	editor->letters[editor->position] = letter;
	editor->length = editor->position;
	while (editor->letters[editor->length])
		editor->length++;
}

/*
 * Steps the letter under the cursor through the choices. After the last choice comes the empty
 * place, which ends the text at the cursor.
 */
static void cycle_through(struct editor *editor, const letter_t *choices, size_t count, bool up)
{
	size_t at = editor->position < editor->length ? 0 : count;

	while (at < count && choices[at] != editor->letters[editor->position])
		at++;
	at = (at + (up ? 1 : count)) % (count + 1);
	write_letter(editor, at < count ? choices[at] : 0);
}

/* A number that may be negative always has a sign, so that the user can change the sign. */
static size_t format_number(const struct menu_item *item, int value, char text[NUMBER_SIZE])
{
	return (size_t)snprintf(text, NUMBER_SIZE, item->minimum < 0 ? "%+d" : "%d", value);
}

static void numeric_load(struct editor *editor, const struct menu_item *item)
{
	char text[NUMBER_SIZE];

	format_number(item, item->value, text);
	load_ascii(editor, text);
}

static size_t numeric_capacity(const struct menu_item *item)
{
	char text[NUMBER_SIZE];
	const size_t lowest = format_number(item, item->minimum, text);
	const size_t highest = format_number(item, item->maximum, text);

	return MAX(lowest, highest);
}

static bool is_on_sign(const struct editor *editor, const struct menu_item *item)
{
	return item->minimum < 0 && editor->position == 0;
}

static void numeric_cycle(struct editor *editor, const struct menu_item *item, bool up)
{
	static const letter_t digits[] = { '0', '1', '2', '3', '4', '5', '6', '7', '8', '9' };

	if (is_on_sign(editor, item))
		editor->letters[0] = editor->letters[0] == '-' ? '+' : '-';
	else
		cycle_through(editor, digits, COUNT_OF(digits), up);
}

static bool numeric_accepts(const struct editor *editor, const struct menu_item *item,
			    letter_t letter)
{
	return (letter >= '0' && letter <= '9') ||
	       (is_on_sign(editor, item) && (letter == '+' || letter == '-'));
}

static const char *numeric_store(const struct editor *editor, struct menu_item *item)
{
	char text[NUMBER_SIZE], *end;

	copy_ascii(editor, text);

	const long long value = strtoll(text, &end, 10);

	if (end == text || value < item->minimum || value > item->maximum)
		return "Out of range";
	item->value = (int)value;
	return NULL;
}

static void alpha_load(struct editor *editor, const struct menu_item *item)
{
	editor->length = menu_item_text_length(item);
	memcpy(editor->letters, item->text->letters, editor->length * sizeof(letter_t));
}

static size_t alpha_capacity(const struct menu_item *item)
{
	return (size_t)item->maximum;
}

static bool contains(const letter_t *letters, size_t count, letter_t letter)
{
	for (size_t i = 0; i < count; i++)
		if (letters[i] == letter)
			return true;
	return false;
}

static size_t list_choices(const struct menu_item *item, letter_t choices[CHOICES_MAX])
{
	const struct {
		bool allowed;
		letter_t first, last;
	} ranges[] = {
		{ item->alpha.allow_capitals, 'A', 'Z' },
		{ item->alpha.allow_small, 'a', 'z' },
		{ item->alpha.allow_digits, '0', '9' },
	};
	const struct string *extra = item->alpha.allowed_extra;
	size_t count = 0;

	for (size_t i = 0; i < COUNT_OF(ranges); i++)
		for (letter_t letter = ranges[i].first;
		     ranges[i].allowed && letter <= ranges[i].last; letter++)
			choices[count++] = letter;
	/* Duplicates are skipped, because cycling could never get past the second copy. */
	for (size_t i = 0; i < extra->length && count < CHOICES_MAX; i++)
		if (!contains(choices, count, extra->letters[i]))
			choices[count++] = extra->letters[i];
	return count;
}

static void alpha_cycle(struct editor *editor, const struct menu_item *item, bool up)
{
	letter_t choices[CHOICES_MAX];

	cycle_through(editor, choices, list_choices(item, choices), up);
}

static bool alpha_accepts(const struct editor *editor, const struct menu_item *item,
			  letter_t letter)
{
	letter_t choices[CHOICES_MAX];

	(void)editor;
	return contains(choices, list_choices(item, choices), letter);
}

/* A client that sent Latin-1 or ROM codes must get the edited text back in single bytes too. */
static bool writes_single_bytes(const struct string *string)
{
	for (size_t i = 0; i < string->length; i++)
		if (string->letters[i] > 0x7f && string->length == strlen(string->source))
			return true;
	return string->encoding == ENCODING_LATIN1;
}

/* An empty text says nothing of the client's encoding, so the allowed extra letters decide then. */
static enum encoding encoding_to_store(const struct menu_item *item)
{
	const enum encoding sent =
		item->text->length ? item->text->encoding : item->alpha.allowed_extra->encoding;

	if (sent == ENCODING_RAW || encoding_is_auto(sent))
		return sent;
	return item->text->encoding == ENCODING_RAW ? ENCODING_RAW : ENCODING_AUTO;
}

static const char *alpha_store(const struct editor *editor, struct menu_item *item)
{
	const bool single_bytes =
		writes_single_bytes(item->text) || writes_single_bytes(item->alpha.allowed_extra);
	char text[ALPHA_LENGTH_MAX * LETTER_UTF8_SIZE], *end = text;

	if (editor->length < (size_t)item->minimum)
		return "Too short";
	for (size_t i = 0; i < editor->length; i++) {
		const letter_t letter = editor->letters[i];

		if ((letter & LETTER_RAW) || (single_bytes && letter <= UINT8_MAX))
			*end++ = (char)letter;
		else
			end += letter_to_utf8(letter, end);
	}
	*end = '\0';
	if (!string_replace(&item->text, item->owner->account, text, encoding_to_store(item)))
		return "Out of memory";
	return NULL;
}

struct ip_family {
	size_t field_count, digits;
	unsigned base, field_max;
	char separator;
};

static const struct ip_family v4 = {
	.field_count = 4, .digits = 3, .base = 10, .field_max = 255, .separator = '.'
};
static const struct ip_family v6 = {
	.field_count = 8, .digits = 4, .base = 16, .field_max = 0xffff, .separator = ':'
};

static const struct ip_family *family_of(const struct menu_item *item)
{
	return item->v6 ? &v6 : &v4;
}

/*
 * Reads the fields of an address, and takes missing fields as 0. Returns false if a field is too
 * large, and limits that field to its maximum.
 */
static bool read_fields(const struct ip_family *family, const char *text,
			unsigned fields[FIELDS_MAX])
{
	uint16_t words[FIELDS_MAX];
	const bool standard = family == &v6 && inet_pton(AF_INET6, text, words) == 1;
	bool in_range = true;

	for (size_t i = 0; i < family->field_count; i++) {
		char *end;
		const unsigned long field = strtoul(text, &end, (int)family->base);

		fields[i] = standard ? ntohs(words[i]) : (unsigned)MIN(field, family->field_max);
		in_range &= standard || field <= family->field_max;
		text = end + (*end == family->separator);
	}
	return in_range;
}

static void write_fields(const struct ip_family *family, const unsigned fields[FIELDS_MAX],
			 size_t digits, char text[INET6_ADDRSTRLEN])
{
	char *end = text;

	for (size_t i = 0; i < family->field_count; i++) {
		end += snprintf(end, family->digits + 1, family == &v6 ? "%0*x" : "%0*u",
				(int)digits, fields[i]);
		*end++ = family->separator;
	}
	end[-1] = '\0';
}

/* An address is edited with every field at its full width, so that its digits never move. */
static void show_fields(struct editor *editor, const struct ip_family *family,
			const unsigned fields[FIELDS_MAX])
{
	char text[INET6_ADDRSTRLEN] = "";

	write_fields(family, fields, family->digits, text);
	load_ascii(editor, text);
}

static bool read_edited_fields(const struct editor *editor, const struct ip_family *family,
			       unsigned fields[FIELDS_MAX])
{
	char text[INET6_ADDRSTRLEN];

	copy_ascii(editor, text);
	return read_fields(family, text, fields);
}

static void ip_load(struct editor *editor, const struct menu_item *item)
{
	unsigned fields[FIELDS_MAX];

	read_fields(family_of(item), item->text->source, fields);
	show_fields(editor, family_of(item), fields);
}

static size_t ip_capacity(const struct menu_item *item)
{
	return family_of(item)->field_count * (family_of(item)->digits + 1) - 1;
}

static void ip_cycle(struct editor *editor, const struct menu_item *item, bool up)
{
	const struct ip_family *family = family_of(item);
	unsigned fields[FIELDS_MAX] = { 0 }, weight = 1;
	unsigned *field = &fields[editor->position / (family->digits + 1)];

	read_edited_fields(editor, family, fields);
	for (size_t digit = editor->position % (family->digits + 1) + 1; digit < family->digits;
	     digit++)
		weight *= family->base;
	if (up)
		*field = *field + weight > family->field_max ? 0 : *field + weight;
	else
		*field = *field < weight ? family->field_max : *field - weight;
	show_fields(editor, family, fields);
}

static bool ip_accepts(const struct editor *editor, const struct menu_item *item, letter_t letter)
{
	(void)editor;
	return letter && letter < 0x80 &&
	       strchr(item->v6 ? "0123456789abcdefABCDEF" : "0123456789", (int)letter);
}

static const char *ip_store(const struct editor *editor, struct menu_item *item)
{
	unsigned fields[FIELDS_MAX];
	char text[INET6_ADDRSTRLEN];

	if (!read_edited_fields(editor, family_of(item), fields))
		return "Invalid Address";
	write_fields(family_of(item), fields, 1, text);
	if (!string_replace(&item->text, item->owner->account, text, ENCODING_UTF8))
		return "Out of memory";
	return NULL;
}

static const struct editor_kind kinds[ITEM_TYPE_COUNT] = {
	[ITEM_NUMERIC] = { numeric_load, numeric_capacity, numeric_cycle, numeric_accepts,
			   numeric_store },
	[ITEM_ALPHA] = { alpha_load, alpha_capacity, alpha_cycle, alpha_accepts, alpha_store },
	[ITEM_IP] = { ip_load, ip_capacity, ip_cycle, ip_accepts, ip_store },
};

void editor_begin(struct editor *editor, const struct menu_item *item)
{
	*editor = (struct editor){ 0 };
	if (kinds[item->type].load)
		kinds[item->type].load(editor, item);
}

static bool has_key(const struct editor_press *press, enum key_role role)
{
	return press->settings->keys[role][0];
}

static enum editor_result press_in_slider(struct menu_item *item, const struct editor_press *press)
{
	const enum key_role role = press->role;
	const bool up = role == KEY_UP || role == KEY_RIGHT;
	const bool has_way_back = up ? has_key(press, KEY_DOWN) || has_key(press, KEY_LEFT)
				     : has_key(press, KEY_UP) || has_key(press, KEY_RIGHT);
	const int64_t stepped = up ? (int64_t)item->value + item->slider.step
				   : (int64_t)item->value - item->slider.step;

	if (role == KEY_MENU || role == KEY_ENTER)
		return role == KEY_MENU ? EDITOR_BACK : EDITOR_DONE;
	if (role > KEY_RIGHT)
		return EDITOR_STAYS;
	/* A keypad with keys for only one direction needs the value to wrap around. */
	if (!has_way_back && item->value == (up ? item->maximum : item->minimum))
		item->value = up ? item->minimum : item->maximum;
	else
		item->value = (int)CLAMP(stepped, item->minimum, item->maximum);
	menu_item_report(item, up ? "plus" : "minus");
	return EDITOR_STAYS;
}

/* The cursor can stand after the last letter, except in an address, whose length is fixed. */
static bool is_at_end(const struct editor *editor, const struct menu_item *item)
{
	return editor->position + (item->type == ITEM_IP ? 1 : 0) >= editor->length;
}

static void move_cursor(struct editor *editor, const struct menu_item *item, size_t cols,
			bool right)
{
	const size_t visible = cols - 1;

	if (right ? is_at_end(editor, item) : editor->position == 0)
		return;
	do
		editor->position = right ? editor->position + 1 : editor->position - 1;
	while (item->type == ITEM_IP &&
	       editor->letters[editor->position] == (letter_t)family_of(item)->separator);
	editor->scroll = MIN(editor->scroll, editor->position);
	if (editor->position >= editor->scroll + visible)
		editor->scroll = editor->position + 1 - visible;
}

static enum editor_result confirm(struct editor *editor, struct menu_item *item)
{
	editor->error = kinds[item->type].store(editor, item);
	/* Text that is too short can be continued, so only its cursor stays in place. */
	if (editor->error && item->type != ITEM_ALPHA)
		editor->position = editor->scroll = 0;
	if (editor->error)
		return EDITOR_STAYS;
	menu_item_report(item, "update");
	editor_begin(editor, item);
	return EDITOR_DONE;
}

static void change_letter(struct editor *editor, const struct menu_item *item,
			  const struct editor_press *press)
{
	const enum key_role role = press->role;
	const struct editor_kind *kind = &kinds[item->type];
	letter_t typed[2];

	if (editor->position >= kind->capacity(item)) {
		editor->error = "Too long";
		editor->position = editor->scroll = 0;
	} else if (role == KEY_UP || role == KEY_DOWN) {
		kind->cycle(editor, item, role == KEY_UP);
	} else if (text_decode(press->name, ENCODING_AUTO, typed, COUNT_OF(typed)) == 1 &&
		   kind->accepts(editor, item, typed[0])) {
		write_letter(editor, typed[0]);
		move_cursor(editor, item, press->cols, true);
	}
}

enum editor_result editor_press(struct editor *editor, struct menu_item *item,
				const struct editor_press *press)
{
	const enum key_role role = press->role;

	if (item->type == ITEM_SLIDER)
		return press_in_slider(item, press);

	editor->error = NULL;
	if (role == KEY_MENU && editor->position == 0)
		return EDITOR_BACK;
	if (role == KEY_ENTER && (has_key(press, KEY_RIGHT) || is_at_end(editor, item)))
		return confirm(editor, item);

	if (role == KEY_MENU)
		editor_begin(editor, item);
	else if (role == KEY_ENTER || role == KEY_RIGHT || role == KEY_LEFT)
		move_cursor(editor, item, press->cols, role != KEY_LEFT);
	else
		change_letter(editor, item, press);
	return EDITOR_STAYS;
}
