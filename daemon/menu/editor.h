/* Changing the value of a slider, numeric, alpha or ip item with a few keys. */
#pragma once

#include "config/settings.h"
#include "menu/editor_kind.h"

enum editor_result { EDITOR_STAYS, EDITOR_BACK, EDITOR_DONE };

struct editor_press {
	enum key_role role; /* KEY_ROLE_COUNT for a key that is not one of the menu's */
	const char *name;   /* such a key's name may be typed */
	const struct scene_settings *settings; /* for which other keys there are */
	size_t cols;
};

/* Start again from the item's value. */
void editor_begin(struct editor *editor, const struct menu_item *item);
enum editor_result editor_press(struct editor *editor, struct menu_item *item,
				const struct editor_press *press);
