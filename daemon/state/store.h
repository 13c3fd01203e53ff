/* Keeps the scene's kept screens in the state file. */
#pragma once

#include "scene/types.h"

#include <event2/event.h>

struct store;

/*
 * The store borrows base and scene. Returns NULL, after logging why, if the path is required and
 * can never work. Any other fault is reported by store_start() and retried. on_change is called
 * after each try, because the scene may have gained the screens in the file.
 */
struct store *store_open(struct event_base *base, struct scene *scene, const char *path,
			 bool required, void (*on_change)(void *context), void *context);
/*
 * Loads the file into the scene, and saves to it from then on. The file is set aside if it cannot
 * be loaded whole, or if the scene has kept screens already.
 */
void store_start(struct store *store);
/* Saves any last changes and frees the store, which may be NULL. */
void store_close(struct store *store);

/* Arranges a save if kept screens have changed. The store may be NULL. */
void store_schedule_save(struct store *store);
