/*
 * Tracks where the user is in the tree of menus, and moves through the tree as keys are pressed.
 *
 * A guest controls only its own pages. It cannot open, change or close another owner's pages, and
 * it cannot choose what the menu key opens. The menu key always leads out of a guest's pages.
 */
#pragma once

#include "menu/editor.h"

#define MAIN_MENU_ID "_main_"
#define CLIENT_MENU_ID "_client_menu_"

enum menu_change {
	MENU_OPENED,
	MENU_SWITCHED, /* another item was opened, or the menu was closed */
	MENU_EDITED,   /* an owner changed one of its items */
};

struct menu {
	struct scene_settings *settings;
	const struct capabilities *display;
	void (*on_change)(struct menu *menu, enum menu_change change);

	struct menu_item *main; /* the options, then each client's root */
	/* These owners have chosen what the menu key opens. The latest is first, and wins. */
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

/* Adds an item under parent, or if that is NULL under the owner's root, which is made on demand. */
enum refusal menu_add(struct menu_owner *owner, const struct string *owner_name,
		      struct menu_item *parent, const char *id, enum item_type type,
		      struct menu_item **added);
/* Leaves the item if it is open, and destroys it. An owner's root is removed with its last item. */
void menu_remove(struct menu_item *item);
void menu_forget_owner(struct menu_owner *owner);
/* Call this after changing an item's options. */
void menu_refresh(struct menu_item *item);

/*
 * Finds an item that the owner may open or link to, or returns NULL. The items of other owners are
 * searched only if permissive_goto is set.
 */
struct menu_item *menu_find_target(const struct menu_owner *owner, const char *id);
/* Returns whether the owner may open or change the item. Only a guest is limited to its own. */
bool menu_may_steer(const struct menu_owner *owner, const struct menu_item *item);
/* Opens the item, or selects it in its list if it has no page. NULL closes the menu. */
void menu_goto(struct menu_owner *owner, struct menu_item *item);
/*
 * Makes the menu key open this item, until the owner or the item is removed. NULL stands for the
 * daemon's main menu.
 */
void menu_set_main(struct menu_owner *owner, struct menu_item *item);

/* role is KEY_ROLE_COUNT for a key that is not one of the menu's. */
void menu_press(struct menu *menu, enum key_role role, const char *name);
/* Returns how many rows of the open list, counting its title, are scrolled off the top. */
int menu_scroll_rows(const struct menu *menu);

/* Creates the main menu and its Options menu. Returns false if memory is short. */
bool menu_options_create(struct menu_owner *daemon);
/* Copies the current settings into the items of the Options menu. */
void menu_options_show_settings(const struct menu_owner *daemon);
