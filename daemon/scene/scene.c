/* The scene as a whole: its clients, its settings, and the order in which its parts are updated. */
#include "scene/scene.h"

#include "scene/glyphs.h"
#include "scene/kept.h"
#include "scene/key_claims.h"
#include "scene/layout.h"
#include "scene/light.h"
#include "scene/menu_screen.h"
#include "scene/progress.h"
#include "scene/rotation.h"
#include "scene/screen.h"

static void client_init(struct client *client, struct scene *scene, struct account account)
{
	*client = (struct client){
		.scene = scene,
		.account = account,
		.menu = { &scene->menu, &client->account, .notifier = &client->notifier },
	};
}

static void count_clients(struct scene *scene, size_t count)
{
	scene->client_count = count;
	scene->had_client = true;
	screen_touch(scene->server_screen);
}

struct client *client_create(struct scene *scene, struct notifier notifier)
{
	const struct account account = { .limit_bytes = CLIENT_MEMORY_BYTES,
					 .assured_bytes = CLIENT_ASSURED_BYTES,
					 .parent = &scene->clients_account };
	struct client *client = malloc(sizeof(*client));

	if (!client)
		return NULL;
	client_init(client, scene, account);
	client->serial = ++scene->last_serial;
	client->notifier = notifier;
	count_clients(scene, scene->client_count + 1);
	return client;
}

static void rank_screen(struct index_entry *entry, void *context)
{
	struct screen *screen = CONTAINER_OF(entry, struct screen, entry);

	(void)context;
	rotation_set_priority(screen, screen->priority);
}

void client_set_guest(struct client *client, bool is_guest)
{
	struct scene *scene = client->scene;

	client->is_guest = client->menu.is_guest = is_guest;
	account_set_parent(&client->account,
			   is_guest ? &scene->guests_account : &scene->clients_account);
	key_claims_reserve_again(client);
	index_each(&client->screens, rank_screen, NULL);
	rank_screen(&scene->menu_screen->entry, NULL);
}

static void destroy_screen(struct index_entry *entry, void *context)
{
	(void)context;
	screen_destroy(CONTAINER_OF(entry, struct screen, entry));
}

static void client_clear(struct client *client)
{
	menu_forget_owner(&client->menu);
	index_each(&client->screens, destroy_screen, NULL);
	progress_forget(client->scene);
	key_claims_release_all(&client->keys);
	key_claims_stop_waiting(client);
	key_claims_watch(client, false);
	glyphs_clear(client);
	account_free(client->name);
	client->name = NULL;
}

void client_destroy(struct client *client)
{
	client->notifier.send = NULL;
	client_clear(client);
	count_clients(client->scene, client->scene->client_count - 1);
	free(client);
}

enum { SERVER_SCREEN_FRAMES = 9, TOAST_FRAMES = 4 };

struct scene *scene_create(const struct settings *settings, struct capabilities display,
			   int64_t now_us)
{
	struct scene *scene = malloc(sizeof(*scene));

	if (!scene)
		return NULL;
	*scene = (struct scene){
		.created_us = now_us,
		.now_us = now_us,
		.next_expiry_us = NEVER,
		.clients_account = { .limit_bytes = CLIENTS_MEMORY_BYTES },
		.batches_account = { .limit_bytes = BATCHES_MEMORY_BYTES },
		.guests_account = { .limit_bytes = GUESTS_MEMORY_BYTES },
	};
	client_init(&scene->server, scene, (struct account){ .limit_bytes = CLIENT_MEMORY_BYTES });
	client_init(&scene->kept, scene, (struct account){ .limit_bytes = KEPT_MEMORY_BYTES });
	rotation_init(&scene->rotation);
	if (screen_create(&scene->server, "_server_screen", &scene->server_screen) ||
	    !menu_screen_init(scene)) {
		scene_destroy(scene);
		return NULL;
	}
	scene->server_screen->duration_frames = SERVER_SCREEN_FRAMES;
	scene_configure(scene, settings, display);
	scene_update(scene);
	return scene;
}

void scene_destroy(struct scene *scene)
{
	client_clear(&scene->kept);
	scene->server_screen = scene->rotation.visible = NULL;
	client_clear(&scene->server);
	free(scene);
}

void scene_configure(struct scene *scene, const struct settings *settings,
		     struct capabilities display)
{
	static const struct {
		enum priority priority;
		enum choice heartbeat;
	} server_screens[] = {
		[SERVER_SCREEN_IDLE] = { PRIORITY_HIDDEN, CHOICE_OFF },
		[SERVER_SCREEN_YES] = { PRIORITY_INFO, CHOICE_OPEN },
		[SERVER_SCREEN_NO] = { PRIORITY_BACKGROUND, CHOICE_OPEN },
		[SERVER_SCREEN_BLANK] = { PRIORITY_BACKGROUND, CHOICE_OFF },
	};
	const enum server_screen mode = settings->scene.server_screen;
	struct screen *screen;

	scene->settings = settings->scene;
	light_wake(scene);
	scene->strict_access = settings->listen.strict;
	scene->display = display;
	scene->cols = (int)display.cols;
	scene->rows = (int)display.rows;
	scene->rotation.held = !settings->scene.auto_rotate;
	rotation_set_priority(scene->server_screen, server_screens[mode].priority);
	scene->server_screen->heartbeat = server_screens[mode].heartbeat;
	for (size_t rank = 0; rank < RANK_COUNT; rank++)
		TAILQ_FOREACH(screen, &scene->rotation.by_rank[rank], link)
			layout_resize(screen);
	menu_options_show_settings(&scene->server.menu);
	scene->changed = true;
}

static int64_t end_toast(struct scene *scene)
{
	if (scene->toast && scene->toast_ends_us <= scene->now_us) {
		scene->toast = NULL;
		scene->changed = true;
	}
	return scene->toast ? scene->toast_ends_us : NEVER;
}

int64_t scene_update(struct scene *scene)
{
	static int64_t (*const steps[])(struct scene *) = { menu_screen_update, rotation_update,
							    end_toast, light_update };
	int64_t next_us = kept_expire(scene);

	screen_expire_visible(scene);
	for (size_t i = 0; i < COUNT_OF(steps); i++) {
		const int64_t due_us = steps[i](scene);

		next_us = MIN(next_us, due_us);
	}
	progress_forget(scene);
	if (scene->changed && !scene_is_half_changed(scene)) {
		layout_fit(scene->rotation.visible);
		progress_update(scene);
	}
	return next_us;
}

bool scene_is_half_changed(const struct scene *scene)
{
	const struct screen *visible = scene->rotation.visible;
	const struct client *client;

	/* A guest's commit may touch the menu, but must not keep it from being drawn. */
	LIST_FOREACH(client, &scene->unfinished_commits, commit_link)
		if (client->serial == visible->committed_by &&
		    (!client->is_guest || screen_is_guests(visible)))
			return true;
	return false;
}

void scene_show_toast(struct scene *scene, const char *text)
{
	scene->toast = text;
	scene->toast_ends_us = scene->now_us + (int64_t)TOAST_FRAMES * scene->settings.frame_us;
	scene->changed = true;
}

void scene_adjust(struct scene *scene, enum adjustment adjustment, unsigned percent)
{
	scene->settings.percent[adjustment] = percent;
	menu_options_show_settings(&scene->server.menu);
	light_wake(scene);
	scene->changed = true;
}
