#include "scene/scene.h"

#include "scene/kept.h"
#include "scene/menu_options.h"

#include <stdlib.h>

enum { SERVER_SCREEN_FRAMES = 9, ANNOUNCEMENT_FRAMES = 4 };

struct scene *scene_create(const struct settings *settings, int64_t now_us)
{
	struct scene *scene = malloc(sizeof(*scene));

	if (!scene)
		return NULL;
	*scene = (struct scene){
		.now_us = now_us,
		.next_expiry_us = NEVER,
		.clients_account = { .limit_bytes = CLIENTS_MEMORY_BYTES },
		.batches_account = { .limit_bytes = BATCHES_MEMORY_BYTES },
		.server = { .scene = scene, .account.limit_bytes = CLIENT_MEMORY_BYTES },
		.kept = { .scene = scene, .account.limit_bytes = KEPT_MEMORY_BYTES },
	};
	rotation_init(&scene->rotation);
	if (screen_create(&scene->server, "_server_screen", &scene->server_screen) ||
	    !menu_init(scene)) {
		scene_destroy(scene);
		return NULL;
	}
	scene->server_screen->duration_frames = SERVER_SCREEN_FRAMES;
	scene_configure(scene, settings);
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

void scene_configure(struct scene *scene, const struct settings *settings)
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

	const struct size old_size = { scene->cols, scene->rows };

	scene->settings = settings->scene;
	scene->strict_access = settings->listen.strict;
	scene->cols = (int)settings->hardware.display.cols;
	scene->rows = (int)settings->hardware.display.rows;
	scene->graphic = settings->hardware.display.graphic;
	scene->rotation.held = !settings->scene.auto_rotate;
	screen_set_priority(scene->server_screen, server_screens[mode].priority);
	scene->server_screen->heartbeat = server_screens[mode].heartbeat;
	kept_resize(scene, old_size);
	menu_options_show_settings(scene);
	scene->changed = true;
}

static int64_t end_announcement(struct scene *scene)
{
	if (scene->announcement && scene->announcement_ends_us <= scene->now_us) {
		scene->announcement = NULL;
		scene->changed = true;
	}
	return scene->announcement ? scene->announcement_ends_us : NEVER;
}

static int64_t end_brief_light(struct scene *scene)
{
	if (scene->brief_light.in_force && scene->brief_light_ends_us <= scene->now_us) {
		scene->brief_light.in_force = false;
		scene->changed = true;
	}
	return scene->brief_light.in_force ? scene->brief_light_ends_us : NEVER;
}

int64_t scene_update(struct scene *scene)
{
	static int64_t (*const duties[])(struct scene *) = {
		kept_expire,	 rotation_expire,  menu_update,
		rotation_update, end_announcement, end_brief_light,
	};
	int64_t next_us = NEVER;

	for (size_t i = 0; i < COUNT_OF(duties); i++) {
		const int64_t due_us = duties[i](scene);

		next_us = MIN(next_us, due_us);
	}
	return next_us;
}

bool scene_is_half_changed(const struct scene *scene)
{
	const struct client *client;

	LIST_FOREACH(client, &scene->unfinished_commits, commit_link)
		if (client->serial == scene->rotation.visible->committed_by)
			return true;
	return false;
}

int64_t scene_next_frame_us(const struct scene *scene)
{
	return (scene->now_us / scene->settings.frame_us + 1) * scene->settings.frame_us;
}

void scene_announce(struct scene *scene, const char *text)
{
	scene->announcement = text;
	scene->announcement_ends_us =
		scene->now_us + (int64_t)ANNOUNCEMENT_FRAMES * scene->settings.frame_us;
	scene->changed = true;
}

void scene_override_light(struct scene *scene, struct light_override light, int64_t time_ms)
{
	scene->brief_light = time_ms ? light : (struct light_override){ 0 };
	scene->brief_light_ends_us = scene->now_us + time_ms * US_PER_MS;
	if (!time_ms)
		scene->lasting_light = light;
	scene->changed = true;
}
