/* Changing the value of a slider, numeric, alpha or ip item with a few keys. */
#pragma once

#include "scene/menu_item.h"

struct editor {
	/* The first 0 ends the text. What follows it comes back when that place is filled again. */
	letter_t letters[ALPHA_LENGTH_MAX + 1];
	size_t length;
	size_t position;   /* at most length: the empty place after the text */
	size_t scroll;	   /* letters that lie left of the display */
	const char *error; /* static; or NULL */
};

enum editor_result { EDITOR_STAYS, EDITOR_BACK, EDITOR_DONE };

/* Start again from the item's value. */
void editor_begin(struct editor *editor, const struct menu_item *item);

/* role is KEY_ROLE_COUNT for a key that is not one of the menu's; its name may be typed. */
enum editor_result editor_press(struct editor *editor, struct menu_item *item, enum key_role role,
				const char *name);
