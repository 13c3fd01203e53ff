#include "scene/kept.h"

#include "scene/layout.h"
#include "scene/scene.h"

#include <string.h>

enum refusal kept_open(struct scene *scene, const char *name, struct screen **opened)
{
	*opened = screen_find(&scene->kept, name);
	if (*opened)
		return ACCEPTED;
	if (scene->kept.screens.count == KEPT_SCREENS_MAX)
		return REFUSED_KEPT_SCREENS;
	if (strlen(name) > KEPT_ID_BYTES_MAX)
		return REFUSED_KEPT_ID;

	const enum refusal refusal = screen_create(&scene->kept, name, opened);

	if (refusal)
		return refusal;
	(*opened)->heartbeat = CHOICE_OFF;
	rotation_prefer(*opened);
	return ACCEPTED;
}

bool kept_any(const struct scene *scene)
{
	return scene->kept.screens.count || scene->kept.glyphs.count;
}

void kept_set_ttl(const struct screen *screen, int64_t *expires_us, int64_t ttl_ms)
{
	struct scene *scene = screen->owner->scene;

	*expires_us = ttl_ms ? scene->now_us + ttl_ms * US_PER_MS : NEVER;
	scene->next_expiry_us = MIN(scene->next_expiry_us, *expires_us);
	screen_touch(screen);
}

int64_t kept_ends_us(const struct screen *screen)
{
	int64_t last_us = TAILQ_EMPTY(&screen->widgets) ? NEVER : INT64_MIN;

	for (const struct widget *widget = TAILQ_FIRST(&screen->widgets);
	     widget && last_us != NEVER; widget = TAILQ_NEXT(widget, link))
		last_us = MAX(last_us, widget->expires_us);
	return MIN(last_us, screen->expires_us);
}

int64_t kept_ttl_ms(const struct scene *scene, int64_t expires_us)
{
	if (expires_us == NEVER)
		return 0;
	return MAX(1, (expires_us - scene->now_us + US_PER_MS - 1) / US_PER_MS);
}

static void age(int64_t *expires_us, int64_t elapsed_us)
{
	if (*expires_us != NEVER)
		*expires_us -= elapsed_us;
}

static void age_screen(struct index_entry *entry, void *elapsed_us)
{
	struct screen *screen = CONTAINER_OF(entry, struct screen, entry);
	struct widget *widget;

	age(&screen->expires_us, *(const int64_t *)elapsed_us);
	TAILQ_FOREACH(widget, &screen->widgets, link)
		age(&widget->expires_us, *(const int64_t *)elapsed_us);
}

void kept_age(struct scene *scene, int64_t elapsed_ms)
{
	int64_t elapsed_us = elapsed_ms * US_PER_MS;

	index_each(&scene->kept.screens, age_screen, &elapsed_us);
	scene->next_expiry_us = scene->now_us;
}

static bool has_expired(struct scene *scene, int64_t expires_us)
{
	if (expires_us <= scene->now_us)
		return true;
	scene->next_expiry_us = MIN(scene->next_expiry_us, expires_us);
	return false;
}

static void expire_screen(struct index_entry *entry, void *context)
{
	struct screen *screen = CONTAINER_OF(entry, struct screen, entry);
	struct scene *scene = context;
	bool lost_widget = false;

	for (struct widget *widget = TAILQ_FIRST(&screen->widgets), *next; widget; widget = next) {
		next = TAILQ_NEXT(widget, link);
		if (has_expired(scene, widget->expires_us)) {
			widget_destroy(widget);
			lost_widget = true;
		}
	}
	if ((lost_widget && TAILQ_EMPTY(&screen->widgets)) ||
	    has_expired(scene, screen->expires_us))
		screen_destroy(screen);
	else if (lost_widget)
		layout_fit_height(screen);
}

int64_t kept_expire(struct scene *scene)
{
	if (scene->next_expiry_us <= scene->now_us) {
		scene->next_expiry_us = NEVER;
		index_each(&scene->kept.screens, expire_screen, scene);
	}
	return scene->next_expiry_us;
}
