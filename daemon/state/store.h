/* Keeps the scene's kept screens in the state file. */
#pragma once

#include "scene/types.h"

#include <event2/event.h>

struct store;

/*
 * Borrows base and scene. NULL, after logging why, if a required path can never work. Any other
 * fault is reported by store_start(), and retried: on_change is then called, because the scene may
 * have got the file's screens.
 */
struct store *store_open(struct event_base *base, struct scene *scene, const char *path,
			 bool required, void (*on_change)(void *context), void *context);
/*
 * Load the file into the scene, and save to it from then on. A file is set aside if it cannot be
 * taken whole, or if the scene has kept screens already.
 */
void store_start(struct store *store);
/* Saves first. Accepts NULL. */
void store_close(struct store *store);

/* Save soon if kept screens have changed. Accepts NULL. */
void store_schedule_save(struct store *store);
