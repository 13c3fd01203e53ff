/* Opens, limits and expires kept screens. The top of kept.h explains what they are. */
#include "scene/kept.h"

#include "scene/layout.h"
#include "scene/rotation.h"
#include "scene/screen.h"
#include "scene/widget.h"

#include <string.h>

/* Guests' screens are displaced before alerts, and within each kind the oldest goes first. */
static bool goes_before(const struct screen *a, const struct screen *b)
{
	if (screen_is_guests(a) != screen_is_guests(b))
		return screen_is_guests(a);
	return a->raised_sequence < b->raised_sequence;
}

static void note_if_first_to_go(struct index_entry *entry, void *context)
{
	struct screen *screen = CONTAINER_OF(entry, struct screen, entry), **first = context;
	const bool may_go = screen_is_guests(screen) ||
			    (screen->priority == PRIORITY_ALERT && kept_ends_us(screen) != NEVER);

	if (may_go && (!*first || goes_before(screen, *first)))
		*first = screen;
}

/* Returns the screen to remove when room is needed, or NULL if none may be removed. */
static struct screen *first_to_go(const struct scene *scene)
{
	struct screen *first = NULL;

	index_each(&scene->kept.screens, note_if_first_to_go, &first);
	return first;
}

void kept_make_room(struct scene *scene)
{
	struct screen *screen =
		scene->kept.screens.count > KEPT_SCREENS_MAX ? first_to_go(scene) : NULL;

	if (!screen)
		return;
	if (rotation_unseen_us(screen))
		log_warning(
			"an alert was removed before it had been seen, to make room: the limit is "
			"%d kept screens. Name a repeating alert with -n, so that it replaces the "
			"last",
			KEPT_SCREENS_MAX);
	screen_destroy(screen);
}

enum refusal kept_open(struct scene *scene, const char *name, struct screen **opened)
{
	*opened = screen_find(&scene->kept, name);
	if (*opened)
		return ACCEPTED;
	if (scene->kept.screens.count >= KEPT_SCREENS_MAX + (first_to_go(scene) ? 1U : 0))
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

static void schedule_expiry(struct scene *scene, int64_t expires_us)
{
	scene->next_expiry_us = MIN(scene->next_expiry_us, expires_us);
}

void kept_set_ttl(struct screen *screen, int64_t *expires_us, int64_t ttl_ms)
{
	struct scene *scene = screen->owner->scene;

	*expires_us = ttl_ms ? scene->now_us + ttl_ms * US_PER_MS : NEVER;
	screen->ttl_us = ttl_ms ? ttl_ms * US_PER_MS : NEVER;
	rotation_mark_unseen(screen);
	/* An overdue screen has other times that have passed already, so check it at once. */
	schedule_expiry(scene, screen->overdue ? 0 : *expires_us);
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

int64_t kept_ttl_ms(const struct screen *screen, int64_t expires_us, int64_t now_us)
{
	if (expires_us == NEVER)
		return 0;
	return MAX(1, howmany(screen->overdue ? rotation_unseen_us(screen) : expires_us - now_us,
			      US_PER_MS));
}

static void age(int64_t *expires_us, int64_t elapsed_us)
{
	if (*expires_us != NEVER)
		*expires_us -= elapsed_us;
}

void kept_age(struct screen *screen, int64_t elapsed_ms)
{
	struct scene *scene = screen->owner->scene;
	struct widget *widget;

	age(&screen->expires_us, elapsed_ms * US_PER_MS);
	TAILQ_FOREACH(widget, &screen->widgets, link)
		age(&widget->expires_us, elapsed_ms * US_PER_MS);
	/*
	 * The state file does not say whether an alert was seen, and an old alert must not show
	 * now.
	 */
	age(&screen->ttl_us, elapsed_ms * US_PER_MS);
	scene->next_expiry_us = scene->now_us;
}

static void expire_screen(struct index_entry *entry, void *context)
{
	struct screen *screen = CONTAINER_OF(entry, struct screen, entry);
	struct scene *scene = context;
	bool lost_widget = false;

	screen->overdue = kept_ends_us(screen) <= scene->now_us && rotation_unseen_us(screen);
	if (screen->overdue) {
		/* The alert may have been seen by then, or have lost its priority. */
		schedule_expiry(scene, scene->now_us + rotation_unseen_us(screen));
		return;
	}

	for (struct widget *widget = TAILQ_FIRST(&screen->widgets), *next; widget; widget = next) {
		next = TAILQ_NEXT(widget, link);
		if (widget->expires_us > scene->now_us) {
			schedule_expiry(scene, widget->expires_us);
		} else {
			widget_destroy(widget);
			lost_widget = true;
		}
	}
	if (lost_widget)
		layout_fit(screen);
	if ((lost_widget && layout_is_empty(screen)) || screen->expires_us <= scene->now_us)
		screen_destroy(screen);
	else
		schedule_expiry(scene, screen->expires_us);
}

int64_t kept_expire(struct scene *scene)
{
	if (scene->next_expiry_us <= scene->now_us) {
		scene->next_expiry_us = NEVER;
		index_each(&scene->kept.screens, expire_screen, scene);
	}
	return scene->next_expiry_us;
}
