/* An owner of screens, glyphs, keys and a menu. The daemon and the kept screens are owners too. */
#pragma once

#include "base/index.h"
#include "scene/backlight.h"
#include "scene/phrase.h"

struct scene;

/* Receives a line such as "listen clock". It must not change the scene. */
typedef void client_event_fn(void *context, const char *event);

struct client {
	struct scene *scene;
	uint64_t serial; /* from 1 */
	struct account account;
	struct phrase *name; /* NULL until it gives one */
	struct backlight_wish backlight;
	struct index screens, glyphs, menu_items, keys;
	struct menu_item *menu; /* NULL while it has no items */

	bool has_set_main;
	struct menu_item *main_menu; /* what it set as the main menu; NULL for the daemon's */
	LIST_ENTRY(client) main_link, commit_link;

	bool awaits_key;
	struct index awaited_keys; /* empty: any key */
	LIST_ENTRY(client) waiter_link;

	client_event_fn *on_event; /* may be NULL */
	void *context;
};

/* NULL without memory. Release with client_destroy(), before the scene. */
struct client *client_create(struct scene *scene, client_event_fn *on_event, void *context);
void client_destroy(struct client *client);

/* Remove all that it owns. */
void client_clear(struct client *client);

void client_tell(const struct client *client, const char *format, ...) PRINTF_LIKE(2, 3);
