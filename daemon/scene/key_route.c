/* Decides who gets a key press. The table in key_route_press() lists the candidates in order. */
#include "common/words.h"
#include "scene/key_claims.h"
#include "scene/light.h"
#include "scene/rotation.h"
#include "scene/scene.h"
#include "scene/screen.h"

#include <string.h>

/* Watchers are told nothing while a menu is open, because what is typed may be a password. */
static void tell_watchers(struct scene *scene, const char *name)
{
	char word[QUOTED_SIZE(NAME_SIZE)];
	struct client *client;

	if (scene->menu.open || strlen(name) >= NAME_SIZE)
		return;
	words_quote(word, name);
	LIST_FOREACH(client, &scene->key_watchers, watcher_link)
		notifier_send(&client->notifier, "key %s", word);
}

static bool is_menu_key(const struct scene *scene, const char *name)
{
	return key_claims_role(scene, name, KEY_MENU, KEY_MENU) == KEY_MENU;
}

/* Each offer_to_ function takes the key and returns true, or leaves the key to the next. */

static bool offer_to_claims(struct scene *scene, const char *name, bool of_guests)
{
	const struct screen *visible = scene->rotation.visible;
	const struct client *holder = key_claims_holder(visible, name, of_guests);

	if (visible->owner->is_guest == of_guests && key_claims_has(&visible->keys, name)) {
		notifier_send(&visible->owner->notifier, "key %s %s", name, visible->id);
		return true;
	}
	/* One guest may not take what is typed into the editor of another. */
	if (!holder || (of_guests && scene->menu.open && scene->menu.open->owner != &holder->menu))
		return false;
	notifier_send(&holder->notifier, "key %s", name);
	return true;
}

static bool offer_to_clients(struct scene *scene, const char *name)
{
	return offer_to_claims(scene, name, false);
}

/* A guest never gets the menu key, nor any key while an alert or a menu outranks it. */
static bool offer_to_guests(struct scene *scene, const char *name)
{
	return !is_menu_key(scene, name) && scene->rotation.visible->rank < RANK_ALERT &&
	       offer_to_claims(scene, name, true);
}

static bool offer_to_waiters(struct scene *scene, const char *name)
{
	bool taken = false;

	if (scene->menu.open && !menu_was_opened_by_guest(&scene->menu))
		return false;
	for (struct client *client = LIST_FIRST(&scene->key_waiters), *next; client;
	     client = next) {
		next = LIST_NEXT(client, waiter_link);
		if (client->awaited_keys.count && !key_claims_has(&client->awaited_keys, name))
			continue;
		notifier_send(&client->notifier, "key %s", name);
		key_claims_stop_waiting(client);
		taken = true;
	}
	return taken;
}

static bool offer_to_sleep(struct scene *scene, const char *name)
{
	(void)name;
	return scene->light.asleep;
}

static bool offer_to_alert(struct scene *scene, const char *name)
{
	struct screen *visible = scene->rotation.visible;

	if (!visible->dismissible || (screen_is_guests(visible) && is_menu_key(scene, name)))
		return false;
	screen_destroy(visible);
	return true;
}

static bool offer_to_menu(struct scene *scene, const char *name)
{
	const enum key_role role = key_claims_role(scene, name, KEY_MENU, KEY_RIGHT);
	const bool is_outranked =
		menu_is_on_guests_page(&scene->menu) && scene->rotation.visible->rank >= RANK_ALERT;

	if ((!scene->menu.open || is_outranked) && role != KEY_MENU)
		return false;
	menu_screen_press(scene, role, name);
	return true;
}

static bool offer_to_rotation(struct scene *scene, const char *name)
{
	const enum key_role role = key_claims_role(scene, name, KEY_TOGGLE_ROTATE, KEY_NEXT_SCREEN);

	if (role == KEY_ROLE_COUNT)
		return false;
	if (role == KEY_TOGGLE_ROTATE) {
		scene->rotation.held = !scene->rotation.held;
		scene_show_toast(scene, scene->rotation.held ? "| Hold" : "| Rotate");
	} else {
		rotation_step(scene, role == KEY_NEXT_SCREEN);
		scene_show_toast(scene, role == KEY_NEXT_SCREEN ? "| Next" : "| Prev");
	}
	return true;
}

void key_route_press(struct scene *scene, const char *name)
{
	static bool (*const takers[])(struct scene *, const char *) = {
		offer_to_clients, offer_to_waiters, offer_to_guests,   offer_to_sleep,
		offer_to_alert,	  offer_to_menu,    offer_to_rotation,
	};

	/* An earlier key or command may have changed which screen is due. */
	scene_update(scene);
	light_wake(scene);
	tell_watchers(scene, name);
	for (size_t i = 0; i < COUNT_OF(takers); i++)
		if (takers[i](scene, name))
			return;
}
