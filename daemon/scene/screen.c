#include "scene/screen.h"

#include "scene/key_claims.h"
#include "scene/progress.h"
#include "scene/rotation.h"
#include "scene/widget.h"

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
	rotation_add(screen);
	progress_take_up(screen);
	count_screen(owner, true);
	screen_touch(screen);
	*created = screen;
	return ACCEPTED;
}

void screen_destroy(struct screen *screen)
{
	screen_touch(screen);
	rotation_remove(screen);
	progress_set_aside(screen);
	widget_destroy_all(&screen->widgets);
	key_claims_release_all(&screen->keys);
	index_remove(&screen->owner->screens, &screen->entry);
	count_screen(screen->owner, false);
	account_free(screen);
}

struct screen *screen_find(const struct client *owner, const char *id)
{
	return INDEX_FIND(&owner->screens, id, struct screen, entry);
}

int screen_width(const struct screen *screen)
{
	return screen->width ? screen->width : screen->owner->scene->cols;
}

void screen_expire_visible(struct scene *scene)
{
	rotation_count_time(scene);
	if (scene->rotation.visible && scene->rotation.visible->timeout_us <= 0)
		screen_destroy(scene->rotation.visible);
}
