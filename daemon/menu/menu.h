/*
 * Where in the tree of menus the user is, and how keys move them.
 *
 * A guest has a say only on its own pages. It cannot open, change or close anyone else's, it does
 * not choose what the menu key opens, and that key always leads out of its pages.
 */
#pragma once

#include "menu/editor.h"

#define MAIN_MENU_ID "_main_"
#define CLIENT_MENU_ID "_client_menu_"

enum menu_change {
	MENU_OPENED,
	MENU_SWITCHED, /* to another item, or closed */
	MENU_EDITED,   /* by its owner */
};

struct menu {
	struct scene_settings *settings;
	const struct capabilities *display;
	void (*on_change)(struct menu *menu, enum menu_change change);

	struct menu_item *main; /* the options, then each client's root */
	/* Those who have set what the menu key opens. The first did so last, and wins. */
	LIST_HEAD(, menu_owner) main_setters;
	struct menu_item *open;	      /* a list or an editor; NULL: closed */
	struct menu_owner *opened_by; /* NULL if a key opened it */
	struct editor editor;
};

static inline bool menu_is_on_guests_page(const struct menu *menu)
{
	return menu->open && menu->open->owner->is_guest;
}

static inline bool menu_was_opened_by_guest(const struct menu *menu)
{
	return menu->opened_by && menu->opened_by->is_guest;
}

/* Add an item under parent, or with none under the owner's root, which is made as needed. */
enum refusal menu_add(struct menu_owner *owner, const struct string *owner_name,
		      struct menu_item *parent, const char *id, enum item_type type,
		      struct menu_item **added);
/* Leave the item if it is open, and destroy it. An owner's root goes with its last item. */
void menu_remove(struct menu_item *item);
void menu_forget_owner(struct menu_owner *owner);
/* Call after changing an item's options. */
void menu_refresh(struct menu_item *item);

/* What an owner may go or link to: its own items, and if so configured anyone's. Or NULL. */
struct menu_item *menu_find_target(const struct menu_owner *owner, const char *id);
/* Whether it may open or change the item. Anyone but a guest may, whoever owns it. */
bool menu_may_steer(const struct menu_owner *owner, const struct menu_item *item);
/* Open an item; one with no page is selected in its list. NULL closes the menu. */
void menu_goto(struct menu_owner *owner, struct menu_item *item);
/* Until the owner or the item goes, the menu key opens this; with NULL, the daemon's main menu. */
void menu_set_main(struct menu_owner *owner, struct menu_item *item);

/* role is KEY_ROLE_COUNT for a key that is not one of the menu's. */
void menu_press(struct menu *menu, enum key_role role, const char *name);
/* Rows of the open list, its title first, that lie above the display. */
int menu_scroll_rows(const struct menu *menu);
