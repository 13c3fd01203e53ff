/* Where in the tree of menus the user is, and how keys move them. */
#pragma once

#include "scene/editor.h"

#define MAIN_MENU_ID "_main_"
#define CLIENT_MENU_ID "_client_menu_"

struct menu {
	struct screen *screen;	/* has input priority while a menu is open */
	struct menu_item *main; /* the options, then each client's root */
	/* The clients that have set what the menu key opens. The first did so last, and wins. */
	LIST_HEAD(, client) main_setters;
	int64_t used_us;	  /* when it was opened, or last got a key */
	struct menu_item *open;	  /* a list or an editor; NULL: closed */
	struct client *opened_by; /* NULL if a key opened it */
	struct editor editor;
};

/* False without memory. */
bool menu_init(struct scene *scene);

/* Add an item under parent, or with none under the client's root, which is made as needed. */
enum refusal menu_add(struct client *client, struct menu_item *parent, const char *id,
		      enum item_type type, struct menu_item **added);

/* Leave the item if it is open, and destroy it. A client's root goes with its last item. */
void menu_remove(struct menu_item *item);
void menu_forget_client(struct client *client);

/* Call after changing an item's options. */
void menu_refresh(struct menu_item *item);

/* What a client may go or link to: its own items, and if so configured anyone's. Or NULL. */
struct menu_item *menu_find_target(const struct client *client, const char *id);

/* Open an item for a client; one with no page is selected in its list. NULL closes the menu. */
void menu_goto(struct client *client, struct menu_item *item);

/* Until the client or the item goes, the menu key opens this; with NULL, the daemon's main menu. */
void menu_set_main(struct client *client, struct menu_item *item);

/* A menu that nobody is using gives way to alerts, and later closes. Returns when to call again. */
int64_t menu_update(struct scene *scene);

/* role is KEY_ROLE_COUNT for a key that is not one of the menu's. */
void menu_press(struct scene *scene, enum key_role role, const char *name);

/* Rows of the open list, its title first, that lie above the display. */
int menu_scroll_rows(const struct scene *scene);
