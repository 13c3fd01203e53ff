/* What differs between the editors of numbers, text and addresses. */
#pragma once

#include "menu/item.h"

struct editor {
	/* The first 0 ends the text. What follows it comes back when that place is filled again. */
	letter_t letters[ALPHA_LENGTH_MAX + 1];
	size_t length;
	size_t position;   /* at most length: the empty place after the text */
	size_t scroll;	   /* letters that lie left of the display */
	const char *error; /* static; or NULL */
};

struct editor_kind {
	void (*load)(struct editor *editor, const struct menu_item *item);
	/* How many letters it can hold. */
	size_t (*capacity)(const struct menu_item *item);
	/* Change the letter under the cursor to the next or the previous. */
	void (*cycle)(struct editor *editor, const struct menu_item *item, bool up);
	/* Whether this letter may stand under the cursor. */
	bool (*accepts)(const struct editor *editor, const struct menu_item *item, letter_t letter);
	/* Give the item its new value and return NULL, or say what is wrong. */
	const char *(*store)(const struct editor *editor, struct menu_item *item);
	bool fixed_length;	 /* then the cursor also steps over separators */
	bool error_keeps_cursor; /* else it goes back to the start */
};

extern const struct editor_kind numeric_editor, alpha_editor, ip_editor;

/* Between the editor's letters and a string. Only for ASCII. */
void editor_load_ascii(struct editor *editor, const char *text);
void editor_ascii(const struct editor *editor, char *text);

/* Replace the letter under the cursor. */
void editor_write_letter(struct editor *editor, letter_t letter);
/* Cycle through choices and then the empty place, which ends the text there. */
void editor_cycle_through(struct editor *editor, const letter_t *choices, size_t count, bool up);
