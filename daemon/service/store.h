/* Keeps the scene's kept screens in the state file. */
#pragma once

#include "scene/scene.h"

#include <event2/event.h>

struct store;

/*
 * Load the file into the scene, and save to it from then on. A file is set aside if it cannot be
 * taken whole, or if the scene has kept screens already. NULL, after logging at this level, if the
 * path cannot be used. Borrows base and scene.
 */
struct store *store_open(struct event_base *base, struct scene *scene, const char *path,
			 enum log_level failure_level);

/* Saves first. Accepts NULL. */
void store_close(struct store *store);

/* Save soon if kept screens have changed. Accepts NULL. */
void store_poke(struct store *store);
