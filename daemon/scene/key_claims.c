/* Keeps the keys that clients reserve or wait for, and the keys that screens ask for. */
#include "scene/key_claims.h"

#include <string.h>

struct key_claim {
	struct index_entry entry;	/* in its holder's index */
	struct index_entry reservation; /* in reserved_in, if the claim has a client */
	struct index *reserved_in;
	struct client *client; /* NULL for a screen's key, or one that is waited for */
	bool exclusive;
	char name[];
};

static struct key_claim *find(const struct index *keys, const char *name)
{
	return INDEX_FIND(keys, name, struct key_claim, entry);
}

static struct index *reservations(struct scene *scene, bool of_guests)
{
	return of_guests ? &scene->guests_reserved_keys : &scene->reserved_keys;
}

/* A key with an exclusive reservation has no other, so any match tells whether it is exclusive. */
static const struct key_claim *any_reservation(struct scene *scene, const char *name,
					       bool of_guests)
{
	return INDEX_FIND(reservations(scene, of_guests), name, struct key_claim, reservation);
}

static enum refusal add(struct index *keys, struct account *account, const char *name)
{
	if (find(keys, name))
		return ACCEPTED;
	if (keys->count == KEY_CLAIMS_MAX)
		return REFUSED_KEYS;

	struct key_claim *claim = ACCOUNT_NEW_NAMED(account, struct key_claim, name, name);

	if (!claim)
		return REFUSED_MEMORY;
	index_add(keys, &claim->entry, claim->name);
	return ACCEPTED;
}

bool key_claims_has(const struct index *keys, const char *name)
{
	return find(keys, name);
}

struct client *key_claims_holder(const struct screen *screen, const char *name, bool among_guests)
{
	const struct key_claim *claim = any_reservation(screen->owner->scene, name, among_guests);

	if (claim && !claim->exclusive)
		claim = find(&screen->owner->keys, name);
	return claim && claim->client->is_guest == among_guests ? claim->client : NULL;
}

enum key_role key_claims_role(const struct scene *scene, const char *name, enum key_role first,
			      enum key_role last)
{
	for (enum key_role role = first; *name && role <= last; role++)
		if (strcmp(scene->settings.keys[role], name) == 0)
			return role;
	return KEY_ROLE_COUNT;
}

/* The daemon holds the menu key exclusively, and shares the menu's other keys. */
static bool is_taken(struct scene *scene, const char *name, bool exclusive, bool among_guests)
{
	const struct key_claim *other = any_reservation(scene, name, among_guests);

	return key_claims_role(scene, name, KEY_MENU, exclusive ? KEY_RIGHT : KEY_MENU) !=
		       KEY_ROLE_COUNT ||
	       (other && (exclusive || other->exclusive));
}

static void place_reservation(struct index_entry *entry, void *context)
{
	struct key_claim *claim = CONTAINER_OF(entry, struct key_claim, entry);

	(void)context;
	if (claim->reserved_in)
		index_remove(claim->reserved_in, &claim->reservation);
	claim->reserved_in = reservations(claim->client->scene, claim->client->is_guest);
	index_add(claim->reserved_in, &claim->reservation, claim->name);
}

void key_claims_reserve_again(struct client *client)
{
	index_each(&client->keys, place_reservation, NULL);
}

enum refusal key_claims_reserve(struct client *client, const char *name, bool exclusive)
{
	if (is_taken(client->scene, name, exclusive, false) ||
	    (client->is_guest && is_taken(client->scene, name, exclusive, true)))
		return REFUSED_KEY_TAKEN;

	const enum refusal refusal = add(&client->keys, &client->account, name);
	struct key_claim *claim = find(&client->keys, name);

	if (claim && !claim->client) {
		claim->client = client;
		claim->exclusive = exclusive;
		place_reservation(&claim->entry, NULL);
	}
	return refusal;
}

enum refusal key_claims_request(struct screen *screen, const char *name)
{
	return add(&screen->keys, &screen->owner->account, name);
}

static void release(struct index_entry *entry, void *keys)
{
	struct key_claim *claim = CONTAINER_OF(entry, struct key_claim, entry);

	if (claim->reserved_in)
		index_remove(claim->reserved_in, &claim->reservation);
	index_remove(keys, entry);
	account_free(claim);
}

bool key_claims_release(struct index *keys, const char *name)
{
	struct key_claim *claim = find(keys, name);

	if (claim)
		release(&claim->entry, keys);
	return claim != NULL;
}

void key_claims_release_all(struct index *keys)
{
	index_each(keys, release, keys);
}

enum refusal key_claims_wait(struct client *client, char *const *names, size_t count)
{
	key_claims_stop_waiting(client);
	for (size_t i = 0; i < count; i++) {
		const enum refusal refusal = add(&client->awaited_keys, &client->account, names[i]);

		if (refusal)
			return refusal;
	}
	client->awaits_key = true;
	LIST_INSERT_HEAD(&client->scene->key_waiters, client, waiter_link);
	return ACCEPTED;
}

void key_claims_stop_waiting(struct client *client)
{
	if (client->awaits_key)
		LIST_REMOVE(client, waiter_link);
	client->awaits_key = false;
	key_claims_release_all(&client->awaited_keys);
}

void key_claims_watch(struct client *client, bool on)
{
	if (on && !client->watches_keys)
		LIST_INSERT_HEAD(&client->scene->key_watchers, client, watcher_link);
	if (!on && client->watches_keys)
		LIST_REMOVE(client, watcher_link);
	client->watches_keys = on;
}
