#include "scene/keys.h"

#include "scene/scene.h"

#include <string.h>

struct claim {
	struct index_entry entry;	/* in its holder's index */
	struct index_entry reservation; /* in the scene's, if it has a client */
	struct client *client;		/* NULL for a screen's key, or one that is waited for */
	bool exclusive;
	char name[];
};

static struct claim *find(const struct index *keys, const char *name)
{
	return INDEX_FIND(keys, name, struct claim, entry);
}

/* An exclusive reservation is the only one of its name, so any match tells whether it is one. */
static const struct claim *any_reservation(const struct scene *scene, const char *name)
{
	return INDEX_FIND(&scene->reserved_keys, name, struct claim, reservation);
}

static enum refusal add(struct index *keys, struct account *account, const char *name)
{
	if (find(keys, name))
		return ACCEPTED;
	if (keys->count == KEY_CLAIMS_MAX)
		return REFUSED_KEYS;

	struct claim *claim = ACCOUNT_NEW_NAMED(account, struct claim, name, name);

	if (!claim)
		return REFUSED_MEMORY;
	index_add(keys, &claim->entry, claim->name);
	return ACCEPTED;
}

/* The first of these roles that the key has, or KEY_ROLE_COUNT. */
static enum key_role role_of(const struct scene *scene, const char *name, enum key_role first,
			     enum key_role last)
{
	for (enum key_role role = first; *name && role <= last; role++)
		if (strcmp(scene->settings.keys[role], name) == 0)
			return role;
	return KEY_ROLE_COUNT;
}

/* The daemon holds the menu key exclusively, and shares the menu's other keys. */
static bool is_taken(const struct scene *scene, const char *name, bool exclusive)
{
	const struct claim *other = any_reservation(scene, name);

	return role_of(scene, name, KEY_MENU, exclusive ? KEY_RIGHT : KEY_MENU) != KEY_ROLE_COUNT ||
	       (other && (exclusive || other->exclusive));
}

enum refusal keys_reserve(struct client *client, const char *name, bool exclusive)
{
	if (is_taken(client->scene, name, exclusive))
		return REFUSED_KEY_TAKEN;

	const enum refusal refusal = add(&client->keys, &client->account, name);
	struct claim *claim = find(&client->keys, name);

	if (claim && !claim->client) {
		claim->client = client;
		claim->exclusive = exclusive;
		index_add(&client->scene->reserved_keys, &claim->reservation, claim->name);
	}
	return refusal;
}

enum refusal keys_request(struct screen *screen, const char *name)
{
	return add(&screen->keys, &screen->owner->account, name);
}

static void release(struct index_entry *entry, void *keys)
{
	struct claim *claim = CONTAINER_OF(entry, struct claim, entry);

	if (claim->client)
		index_remove(&claim->client->scene->reserved_keys, &claim->reservation);
	index_remove(keys, entry);
	account_free(claim);
}

bool keys_release(struct index *keys, const char *name)
{
	struct claim *claim = find(keys, name);

	if (!claim)
		return false;
	release(&claim->entry, keys);
	return true;
}

void keys_release_all(struct index *keys)
{
	index_each(keys, release, keys);
}

enum refusal keys_wait(struct client *client, char *const *names, size_t count)
{
	keys_stop_waiting(client);
	for (size_t i = 0; i < count; i++) {
		const enum refusal refusal = add(&client->awaited_keys, &client->account, names[i]);

		if (refusal)
			return refusal;
	}
	client->awaits_key = true;
	LIST_INSERT_HEAD(&client->scene->key_waiters, client, waiter_link);
	return ACCEPTED;
}

void keys_stop_waiting(struct client *client)
{
	if (client->awaits_key)
		LIST_REMOVE(client, waiter_link);
	client->awaits_key = false;
	keys_release_all(&client->awaited_keys);
}

/* Each of these takes the key and returns true, or leaves it to the next. */

static bool offer_to_screen(struct scene *scene, const char *name)
{
	const struct screen *visible = scene->rotation.visible;

	if (!find(&visible->keys, name))
		return false;
	client_tell(visible->owner, "key %s %s", name, visible->id);
	return true;
}

static bool offer_to_holder(struct scene *scene, const char *name)
{
	const struct claim *claim = any_reservation(scene, name);

	if (claim && !claim->exclusive)
		claim = find(&scene->rotation.visible->owner->keys, name);
	if (claim)
		client_tell(claim->client, "key %s", name);
	return claim;
}

static bool offer_to_waiters(struct scene *scene, const char *name)
{
	bool taken = false;

	if (scene->menu.open)
		return false;
	for (struct client *client = LIST_FIRST(&scene->key_waiters), *next; client;
	     client = next) {
		next = LIST_NEXT(client, waiter_link);
		if (client->awaited_keys.count && !find(&client->awaited_keys, name))
			continue;
		client_tell(client, "key %s", name);
		keys_stop_waiting(client);
		taken = true;
	}
	return taken;
}

static bool offer_to_menu(struct scene *scene, const char *name)
{
	const enum key_role role = role_of(scene, name, KEY_MENU, KEY_RIGHT);

	if (!scene->menu.open && role != KEY_MENU)
		return false;
	menu_press(scene, role, name);
	return true;
}

static bool offer_to_rotation(struct scene *scene, const char *name)
{
	const enum key_role role = role_of(scene, name, KEY_TOGGLE_ROTATE, KEY_NEXT_SCREEN);

	if (role == KEY_ROLE_COUNT)
		return false;
	if (role == KEY_TOGGLE_ROTATE) {
		scene->rotation.held = !scene->rotation.held;
		scene_announce(scene, scene->rotation.held ? "| Hold" : "| Rotate");
	} else {
		rotation_step(scene, role == KEY_NEXT_SCREEN);
		scene_announce(scene, role == KEY_NEXT_SCREEN ? "| Next" : "| Prev");
	}
	return true;
}

void keys_press(struct scene *scene, const char *name)
{
	static bool (*const takers[])(struct scene *, const char *) = {
		offer_to_screen, offer_to_holder,   offer_to_waiters,
		offer_to_menu,	 offer_to_rotation,
	};

	/* An earlier key or command may have changed which screen is due. */
	scene_update(scene);
	for (size_t i = 0; i < COUNT_OF(takers); i++)
		if (takers[i](scene, name))
			return;
}
