#include "scene/screen.h"

#include "scene/keys.h"
#include "scene/rotation.h"
#include "scene/scene.h"

const char *const priority_names[PRIORITY_COUNT] = {
	"hidden", "background", "info", "foreground", "alert", "input",
};

static void count_screen(const struct client *owner, bool added)
{
	struct scene *scene = owner->scene;

	if (owner == &scene->server)
		return;
	scene->screen_count = added ? scene->screen_count + 1 : scene->screen_count - 1;
	screen_touch(scene->server_screen);
}

enum refusal screen_create(struct client *owner, const char *id, struct screen **created)
{
	if (owner->screens.count == SCREENS_MAX)
		return REFUSED_SCREENS;

	struct screen *screen = ACCOUNT_NEW_NAMED(&owner->account, struct screen, id, id);

	if (!screen)
		return REFUSED_MEMORY;
	screen->owner = owner;
	screen->priority = PRIORITY_INFO;
	screen->timeout_us = screen->expires_us = screen->ttl_us = NEVER;
	screen->cursor_x = screen->cursor_y = 1;
	TAILQ_INIT(&screen->widgets);
	index_add(&owner->screens, &screen->entry, screen->id);
	rotation_join(screen);
	count_screen(owner, true);
	screen_touch(screen);
	*created = screen;
	return ACCEPTED;
}

void screen_destroy(struct screen *screen)
{
	screen_touch(screen);
	rotation_retire(screen);
	widget_destroy_all(&screen->widgets);
	keys_release_all(&screen->keys);
	index_remove(&screen->owner->screens, &screen->entry);
	count_screen(screen->owner, false);
	account_free(screen);
}

struct screen *screen_find(const struct client *owner, const char *id)
{
	return INDEX_FIND(&owner->screens, id, struct screen, entry);
}

bool screen_is_kept(const struct screen *screen)
{
	return screen->owner == &screen->owner->scene->kept;
}

void screen_set_priority(struct screen *screen, enum priority priority)
{
	if (priority == screen->priority)
		return;
	rotation_leave(screen);
	screen->priority = priority;
	rotation_mark_unseen(screen);
	rotation_join(screen);
	screen_touch(screen);
}

int screen_width(const struct screen *screen)
{
	return screen->width ? screen->width : screen->owner->scene->cols;
}

int screen_height(const struct screen *screen)
{
	return screen->height ? screen->height : MAX(screen->put_rows, screen->owner->scene->rows);
}

int screen_duration_frames(const struct screen *screen)
{
	const struct scene_settings *settings = &screen->owner->scene->settings;

	if (screen->duration_frames)
		return screen->duration_frames;
	return (int)CLAMP(settings->wait_time_ms * US_PER_MS / settings->frame_us, 1, INT32_MAX);
}

void screen_touch(struct screen *screen)
{
	struct scene *scene = screen->owner->scene;

	scene->changed |= screen == scene->rotation.visible;
	scene->kept_changed |= screen_is_kept(screen);
	if (scene->committer)
		screen->committed_by = scene->committer->serial;
}
