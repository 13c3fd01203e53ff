/*
 * The scene holds all that clients have asked to be shown. It knows no socket, hardware or clock.
 */
#pragma once

#include "scene/types.h"

/*
 * Copies what it needs of the settings. Returns NULL if memory is short. Release the scene with
 * scene_destroy().
 */
struct scene *scene_create(const struct settings *settings, struct capabilities display,
			   int64_t now_us);
void scene_destroy(struct scene *scene);

/* Applies new settings, and keeps the screens and menus of clients. */
void scene_configure(struct scene *scene, const struct settings *settings,
		     struct capabilities display);

/* Does whatever has become due by now_us. Returns when to call again, or NEVER. */
int64_t scene_update(struct scene *scene);

/*
 * Returns whether an unfinished commit has changed the screen in view, which must not be drawn yet.
 */
bool scene_is_half_changed(const struct scene *scene);

/* Shows a text in the bottom right corner for a moment. The text must be a static string. */
void scene_show_toast(struct scene *scene, const char *text);

/*
 * Changes the brightness or contrast until the next reload. The display must have the adjustment.
 */
void scene_adjust(struct scene *scene, enum adjustment adjustment, unsigned percent);

/* Returns NULL if memory is short. Release the client with client_destroy(), before the scene. */
struct client *client_create(struct scene *scene, struct notifier notifier);
void client_destroy(struct client *client);

/* Applies or lifts the rules for guests, also for the screens and keys that the client has now. */
void client_set_guest(struct client *client, bool is_guest);

/* Gives a key press to the first part of the scene that wants it. key_route.c has the order. */
void key_route_press(struct scene *scene, const char *name);
/* Gives a key to the menu. The role is KEY_ROLE_COUNT for a key that is not one of the menu's. */
void menu_screen_press(struct scene *scene, enum key_role role, const char *name);
