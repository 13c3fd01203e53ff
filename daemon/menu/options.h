/* The daemon's own items: the main menu, and Options in it. */
#pragma once

#include "menu/menu.h"

/* Creates the main menu and its Options menu. Returns false if memory is short. */
bool menu_options_create(struct menu_owner *daemon);
/* Copies the current settings into the items of the Options menu. */
void menu_options_show_settings(const struct menu_owner *daemon);
