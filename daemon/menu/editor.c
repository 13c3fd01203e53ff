#include "menu/editor.h"

static const struct editor_kind *const kinds[ITEM_TYPE_COUNT] = {
	[ITEM_NUMERIC] = &numeric_editor,
	[ITEM_ALPHA] = &alpha_editor,
	[ITEM_IP] = &ip_editor,
};

void editor_begin(struct editor *editor, const struct menu_item *item)
{
	*editor = (struct editor){ 0 };
	if (kinds[item->type])
		kinds[item->type]->load(editor, item);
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

static void move_cursor(struct editor *editor, const struct menu_item *item, size_t cols,
			bool right)
{
	const struct editor_kind *kind = kinds[item->type];
	const size_t visible = cols - 1;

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

static void show_error(struct editor *editor, const char *error)
{
	editor->error = error;
	editor->position = editor->scroll = 0;
}

static enum editor_result confirm(struct editor *editor, struct menu_item *item)
{
	const char *error = kinds[item->type]->store(editor, item);

	if (error && kinds[item->type]->error_keeps_cursor)
		editor->error = error;
	else if (error)
		show_error(editor, error);
	if (error)
		return EDITOR_STAYS;
	menu_item_report(item, "update");
	editor_begin(editor, item);
	return EDITOR_DONE;
}

static void change_letter(struct editor *editor, const struct menu_item *item,
			  const struct editor_press *press)
{
	const enum key_role role = press->role;
	const struct editor_kind *kind = kinds[item->type];
	letter_t typed[2];

	if (editor->position >= kind->capacity(item)) {
		show_error(editor, "Too long");
	} else if (role == KEY_UP || role == KEY_DOWN) {
		kind->cycle(editor, item, role == KEY_UP);
	} else if (text_decode(press->name, ENCODING_AUTO, typed, COUNT_OF(typed)) == 1 &&
		   kind->accepts(editor, item, typed[0])) {
		editor_write_letter(editor, typed[0]);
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
	if (role == KEY_ENTER &&
	    (has_key(press, KEY_RIGHT) || is_at_end(editor, kinds[item->type])))
		return confirm(editor, item);

	if (role == KEY_MENU)
		editor_begin(editor, item);
	else if (role == KEY_ENTER || role == KEY_RIGHT || role == KEY_LEFT)
		move_cursor(editor, item, press->cols, role != KEY_LEFT);
	else
		change_letter(editor, item, press);
	return EDITOR_STAYS;
}
