#include "scene/editor_kind.h"

#include "scene/scene.h"

static const struct editor_kind *const kinds[ITEM_TYPE_COUNT] = {
	[ITEM_NUMERIC] = &numeric_editor,
	[ITEM_ALPHA] = &alpha_editor,
	[ITEM_IP] = &ip_editor,
};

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

static void write_letter(struct editor *editor, letter_t letter)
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
	write_letter(editor, at < count ? choices[at] : 0);
}

void editor_begin(struct editor *editor, const struct menu_item *item)
{
	*editor = (struct editor){ 0 };
	if (kinds[item->type])
		kinds[item->type]->load(editor, item);
}

static bool has_key(const struct menu_item *item, enum key_role role)
{
	return item->owner->scene->settings.keys[role][0];
}

static enum editor_result press_in_slider(struct menu_item *item, enum key_role role)
{
	const bool up = role == KEY_UP || role == KEY_RIGHT;
	const bool has_way_back = up ? has_key(item, KEY_DOWN) || has_key(item, KEY_LEFT)
				     : has_key(item, KEY_UP) || has_key(item, KEY_RIGHT);
	const int64_t stepped =
		up ? (int64_t)item->value + item->step : (int64_t)item->value - item->step;

	if (role == KEY_MENU || role == KEY_ENTER)
		return role == KEY_MENU ? EDITOR_BACK : EDITOR_DONE;
	if (role > KEY_RIGHT)
		return EDITOR_STAYS;
	if (!has_way_back && item->value == (up ? item->maximum : item->minimum))
		item->value = up ? item->minimum : item->maximum;
	else
		item->value = (int)CLAMP(stepped, item->minimum, item->maximum);
	menu_item_report(item, up ? "plus" : "minus");
	return EDITOR_STAYS;
}

static bool is_at_end(const struct editor *editor, const struct editor_kind *kind)
{
	return editor->position + kind->fixed_length >= editor->length;
}

static void move_cursor(struct editor *editor, const struct menu_item *item, bool right)
{
	const struct editor_kind *kind = kinds[item->type];
	const size_t visible = (size_t)item->owner->scene->cols - 1;

	if (right ? is_at_end(editor, kind) : editor->position == 0)
		return;
	do
		editor->position = right ? editor->position + 1 : editor->position - 1;
	while (kind->fixed_length &&
	       !kind->accepts(editor, item, editor->letters[editor->position]));
	editor->scroll = MIN(editor->scroll, editor->position);
	if (editor->position >= editor->scroll + visible)
		editor->scroll = editor->position + 1 - visible;
}

static void fail(struct editor *editor, const char *error)
{
	editor->error = error;
	editor->position = editor->scroll = 0;
}

static enum editor_result confirm(struct editor *editor, struct menu_item *item)
{
	const char *error = kinds[item->type]->store(editor, item);

	/* A text that is too short is mended where the cursor is. */
	if (error && item->type == ITEM_ALPHA)
		editor->error = error;
	else if (error)
		fail(editor, error);
	if (error)
		return EDITOR_STAYS;
	menu_item_report(item, "update");
	editor_begin(editor, item);
	return EDITOR_DONE;
}

static void change_letter(struct editor *editor, const struct menu_item *item, enum key_role role,
			  const char *name)
{
	const struct editor_kind *kind = kinds[item->type];
	letter_t typed[2];

	if (editor->position >= kind->capacity(item)) {
		fail(editor, "Too long");
	} else if (role == KEY_UP || role == KEY_DOWN) {
		kind->cycle(editor, item, role == KEY_UP);
	} else if (text_decode(name, ENCODING_AUTO, typed, COUNT_OF(typed)) == 1 &&
		   kind->accepts(editor, item, typed[0])) {
		write_letter(editor, typed[0]);
		move_cursor(editor, item, true);
	}
}

enum editor_result editor_press(struct editor *editor, struct menu_item *item, enum key_role role,
				const char *name)
{
	if (item->type == ITEM_SLIDER)
		return press_in_slider(item, role);

	editor->error = NULL;
	if (role == KEY_MENU && editor->position == 0)
		return EDITOR_BACK;
	if (role == KEY_ENTER && (has_key(item, KEY_RIGHT) || is_at_end(editor, kinds[item->type])))
		return confirm(editor, item);

	if (role == KEY_MENU)
		editor_begin(editor, item);
	else if (role == KEY_ENTER || role == KEY_RIGHT || role == KEY_LEFT)
		move_cursor(editor, item, role != KEY_LEFT);
	else
		change_letter(editor, item, role, name);
	return EDITOR_STAYS;
}
