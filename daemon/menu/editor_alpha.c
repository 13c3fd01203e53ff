/* Text, from the letters that the item allows. */
#include "menu/editor_kind.h"

#include <string.h>

enum { CHOICES_MAX = 512 };

static void load(struct editor *editor, const struct menu_item *item)
{
	editor->length = menu_item_text_length(item);
	memcpy(editor->letters, item->text->letters, editor->length * sizeof(letter_t));
}

static size_t capacity(const struct menu_item *item)
{
	return (size_t)item->maximum;
}

static bool contains(const letter_t *letters, size_t count, letter_t letter)
{
	while (count--)
		if (letters[count] == letter)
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
	/* With a letter listed twice, cycling would never get past the second one. */
	for (size_t i = 0; i < extra->length && count < CHOICES_MAX; i++)
		if (!contains(choices, count, extra->letters[i]))
			choices[count++] = extra->letters[i];
	return count;
}

static void cycle(struct editor *editor, const struct menu_item *item, bool up)
{
	letter_t choices[CHOICES_MAX];

	editor_cycle_through(editor, choices, list_choices(item, choices), up);
}

static bool accepts(const struct editor *editor, const struct menu_item *item, letter_t letter)
{
	letter_t choices[CHOICES_MAX];

	(void)editor;
	return contains(choices, list_choices(item, choices), letter);
}

/* The client gets its text back as it writes: in Latin-1 or ROM codes if it sent those. */
static bool writes_single_bytes(const struct string *string)
{
	for (size_t i = 0; i < string->length; i++)
		if (string->letters[i] > 0x7f && string->length == strlen(string->source))
			return true;
	return string->encoding == ENCODING_LATIN1;
}

/* A text that the client never set is UTF-8, and then the item's extra letters tell. */
static enum encoding encoding_to_store(const struct menu_item *item)
{
	const enum encoding sent =
		item->text->length ? item->text->encoding : item->alpha.allowed_extra->encoding;

	if (sent == ENCODING_RAW || (encoding_may_be_utf8(sent) && sent != ENCODING_UTF8))
		return sent;
	return item->text->encoding == ENCODING_RAW ? ENCODING_RAW : ENCODING_AUTO;
}

static const char *store(const struct editor *editor, struct menu_item *item)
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

const struct editor_kind alpha_editor = { load,	   capacity, cycle,
					  accepts, store,    .error_keeps_cursor = true };
