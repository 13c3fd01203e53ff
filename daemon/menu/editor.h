/* Lets the user change the value of a slider, numeric, alpha or ip item with a few keys. */
#pragma once

#include "config/settings.h"
#include "menu/item.h"

struct editor {
	/* The first 0 ends the text. Later letters reappear when the 0 is overwritten. */
	letter_t letters[ALPHA_LENGTH_MAX + 1];
	size_t length;
	size_t position;   /* of the cursor; length means the empty place after the text */
	size_t scroll;	   /* how many letters are scrolled off the display's left edge */
	const char *error; /* a static text to show, or NULL */
};

enum editor_result { EDITOR_STAYS, EDITOR_BACK, EDITOR_DONE };

struct editor_press {
	enum key_role role; /* KEY_ROLE_COUNT for a key that is not one of the menu's */
	const char *name;   /* the key's name; a single letter is typed into the text */
	const struct scene_settings *settings; /* tells which keys the keypad has */
	size_t cols;
};

/* Discards any edits, and loads the item's value. */
void editor_begin(struct editor *editor, const struct menu_item *item);
enum editor_result editor_press(struct editor *editor, struct menu_item *item,
				const struct editor_press *press);
