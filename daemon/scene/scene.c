/* The scene as a whole: its clients, the daemon's own two screens, and the order of an update. */
#include "scene/scene.h"

#include "scene/glyphs.h"
#include "scene/kept.h"
#include "scene/key_claims.h"
#include "scene/layout.h"
#include "scene/light.h"
#include "scene/progress.h"
#include "scene/rotation.h"
#include "scene/screen.h"

#define MENU_HIDES_AFTER_US (2 * US_PER_S)
#define MENU_CLOSES_AFTER_US (60 * US_PER_S)

enum { SERVER_SCREEN_FRAMES = 9, TOAST_FRAMES = 4 };

static void client_init(struct client *client, struct scene *scene, struct account account)
{
	*client = (struct client){
		.scene = scene,
		.account = account,
		.menu = { &scene->menu, &client->account, .notifier = &client->notifier },
	};
}

static void set_client_count(struct scene *scene, size_t count)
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
	client->sequence = ++scene->last_sequence;
	client->notifier = notifier;
	set_client_count(scene, scene->client_count + 1);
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
}

void client_destroy(struct client *client)
{
	client->notifier.send = NULL;
	client_clear(client);
	set_client_count(client->scene, client->scene->client_count - 1);
	free(client);
}

/* The screen that shows the menu has input priority while a menu is open and in use. */
static void on_menu_change(struct menu *menu, enum menu_change change)
{
	struct scene *scene = CONTAINER_OF(menu, struct scene, menu);

	screen_touch(scene->menu_screen);
	if (change == MENU_OPENED)
		scene->menu_used_us = scene->now_us;
	if (change == MENU_EDITED)
		return;
	rotation_set_priority(scene->menu_screen, menu->open ? PRIORITY_INPUT : PRIORITY_HIDDEN);
	progress_restart(scene->menu_screen);
	if (menu->open)
		rotation_prefer(scene->menu_screen);
}

static bool menu_screen_init(struct scene *scene)
{
	scene->menu = (struct menu){ .settings = &scene->settings,
				     .display = &scene->display,
				     .on_change = on_menu_change };
	if (screen_create(&scene->server, "_menu_screen", &scene->menu_screen))
		return false;
	rotation_set_priority(scene->menu_screen, PRIORITY_HIDDEN);
	return menu_options_create(&scene->server.menu);
}

void menu_screen_press(struct scene *scene, enum key_role role, const char *name)
{
	scene->menu_used_us = scene->now_us;
	/*
	 * The key that brings back a hidden menu does nothing else, except that the menu key still
	 * leaves a guest's page.
	 */
	if (scene->menu.open && scene->menu_screen->priority == PRIORITY_HIDDEN &&
	    !(role == KEY_MENU && menu_is_on_guests_page(&scene->menu)))
		rotation_set_priority(scene->menu_screen, PRIORITY_INPUT);
	else
		menu_press(&scene->menu, role, name);
	screen_touch(scene->menu_screen);
}

/* An idle menu gives way to alerts, and later closes. Returns when to call again. */
static int64_t menu_screen_update(struct scene *scene)
{
	/*
	 * A menu that a client opened never times out, because the client is waiting for an answer.
	 */
	const int64_t closes_us =
		scene->menu.opened_by ? NEVER : scene->menu_used_us + MENU_CLOSES_AFTER_US;
	const int64_t hides_us = scene->menu_used_us + MENU_HIDES_AFTER_US;
	const enum rank below =
		menu_is_on_guests_page(&scene->menu) ? RANK_GUEST_ALERT : RANK_ALERT;
	const struct screen_list *alerts = &scene->rotation.by_rank[below];

	if (scene->menu.open && scene->now_us >= closes_us)
		menu_goto(&scene->server.menu, NULL);
	if (!scene->menu.open)
		return NEVER;
	if (TAILQ_EMPTY(alerts))
		rotation_set_priority(scene->menu_screen, PRIORITY_INPUT);
	if (!rotation_has_unseen_alert(alerts))
		return closes_us;
	if (scene->now_us < hides_us)
		return hides_us;
	rotation_set_priority(scene->menu_screen, PRIORITY_HIDDEN);
	return closes_us;
}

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
	for (size_t rank = 0; rank < RANK_COUNT; rank++)
		TAILQ_INIT(&scene->rotation.by_rank[rank]);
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
	static const enum priority priorities[] = {
		[SERVER_SCREEN_IDLE] = PRIORITY_HIDDEN,
		[SERVER_SCREEN_YES] = PRIORITY_INFO,
		[SERVER_SCREEN_NO] = PRIORITY_BACKGROUND,
		[SERVER_SCREEN_BLANK] = PRIORITY_BACKGROUND,
	};
	const enum server_screen mode = settings->scene.server_screen;
	const bool shows_counts = mode == SERVER_SCREEN_YES || mode == SERVER_SCREEN_NO;
	struct screen *screen;

	scene->settings = settings->scene;
	light_wake(scene);
	scene->strict_access = settings->listen.strict;
	scene->display = display;
	scene->cols = (int)display.cols;
	scene->rows = (int)display.rows;
	scene->rotation.held = !settings->scene.auto_rotate;
	rotation_set_priority(scene->server_screen, priorities[mode]);
	scene->server_screen->heartbeat = shows_counts ? CHOICE_OPEN : CHOICE_OFF;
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

	rotation_count_time(scene);
	if (scene->rotation.visible && scene->rotation.visible->timeout_us <= 0)
		screen_destroy(scene->rotation.visible);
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

	/* A guest's commit may change the menu, but must not keep the menu from being drawn. */
	LIST_FOREACH(client, &scene->unfinished_commits, commit_link)
		if (client->sequence == visible->committed_by &&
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
