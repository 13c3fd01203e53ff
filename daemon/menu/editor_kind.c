#include "menu/editor_kind.h"

void editor_load_ascii(struct editor *editor, const char *text)
{
	for (editor->length = 0; text[editor->length]; editor->length++)
		editor->letters[editor->length] = (uint8_t)text[editor->length];
}

void editor_ascii(const struct editor *editor, char *text)
{
	for (size_t i = 0; i < editor->length; i++)
		text[i] = (char)editor->letters[i];
	text[editor->length] = '\0';
}

void editor_write_letter(struct editor *editor, letter_t letter)
{
	editor->letters[editor->position] = letter;
	for (editor->length = editor->position; editor->letters[editor->length];)
		editor->length++;
}

void editor_cycle_through(struct editor *editor, const letter_t *choices, size_t count, bool up)
{
	size_t at = editor->position < editor->length ? 0 : count;

	while (at < count && choices[at] != editor->letters[editor->position])
		at++;
	at = (at + (up ? 1 : count)) % (count + 1);
	editor_write_letter(editor, at < count ? choices[at] : 0);
}
