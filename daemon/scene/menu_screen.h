/* The screen that shows the menu. It has input priority while a menu is open and in use. */
#pragma once

#include "scene/types.h"

/* False without memory. */
bool menu_screen_init(struct scene *scene);
/* An idle menu gives way to alerts, and later closes. Returns when to call again. */
int64_t menu_screen_update(struct scene *scene);
/* role is KEY_ROLE_COUNT for a key that is not one of the menu's. */
void menu_screen_press(struct scene *scene, enum key_role role, const char *name);
