/* The life of an owner of screens, glyphs, keys and a menu. */
#pragma once

#include "scene/types.h"

/* For the scene's own two clients. */
void client_init(struct client *client, struct scene *scene, struct account account);
/* Remove all that it owns. */
void client_clear(struct client *client);

/* NULL without memory. Release with client_destroy(), before the scene. */
struct client *client_create(struct scene *scene, struct notifier notifier);
void client_destroy(struct client *client);

/* Apply or lift the rules for guests, also for what it has already put up. */
void client_set_guest(struct client *client, bool is_guest);
