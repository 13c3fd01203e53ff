/* The daemon's own items: the main menu, and Options in it. */
#pragma once

#include "menu/menu.h"

/* False without memory. */
bool menu_options_create(struct menu_owner *daemon);
/* Make the items say what the settings say. */
void menu_options_show_settings(const struct menu_owner *daemon);
