/* The daemon's own Options menu. */
#pragma once

#include <stdbool.h>

struct scene;

/* False without memory. */
bool menu_options_add(struct scene *scene);

/* Make the items say what the settings say. */
void menu_options_show_settings(struct scene *scene);
