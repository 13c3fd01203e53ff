#include "scene/rotation.h"

#include "scene/scene.h"

static struct rotation *rotation_of(const struct screen *screen)
{
	return &screen->owner->scene->rotation;
}

static struct screen_list *peers_of(const struct screen *screen)
{
	return &rotation_of(screen)->by_priority[screen->priority];
}

void rotation_init(struct rotation *rotation)
{
	for (size_t priority = 0; priority < PRIORITY_COUNT; priority++)
		TAILQ_INIT(&rotation->by_priority[priority]);
}

void rotation_join(struct screen *screen)
{
	TAILQ_INSERT_TAIL(peers_of(screen), screen, link);
}

void rotation_leave(struct screen *screen)
{
	TAILQ_REMOVE(peers_of(screen), screen, link);
}

void rotation_prefer(struct screen *screen)
{
	rotation_of(screen)->preferred = screen;
}

struct screen *rotation_neighbour(const struct screen *screen, bool forwards)
{
	struct screen_list *peers = peers_of(screen);
	struct screen *neighbour =
		forwards ? TAILQ_NEXT(screen, link) : TAILQ_PREV(screen, screen_list, link);

	if (neighbour)
		return neighbour;
	return forwards ? TAILQ_FIRST(peers) : TAILQ_LAST(peers, screen_list);
}

/* A screen of the highest priority present: the candidate if it is one, else a client's first. */
static struct screen *best_screen(struct scene *scene, struct screen *candidate)
{
	for (enum priority priority = PRIORITY_INPUT; priority > PRIORITY_HIDDEN; priority--) {
		struct screen *first = TAILQ_FIRST(&scene->rotation.by_priority[priority]);

		if (candidate && candidate->priority == priority)
			return candidate;
		if (first)
			return first == scene->server_screen ? rotation_neighbour(first, true)
							     : first;
	}
	return scene->server_screen;
}

static void count_time_in_view(struct scene *scene)
{
	struct rotation *rotation = &scene->rotation;

	if (rotation->visible && rotation->visible->timeout_us != NEVER)
		rotation->visible->timeout_us -= scene->now_us - rotation->counted_us;
	rotation->counted_us = scene->now_us;
}

void rotation_set_timeout(struct screen *screen, int64_t time_us)
{
	count_time_in_view(screen->owner->scene);
	screen->timeout_us = time_us;
}

static void show(struct scene *scene, struct screen *screen)
{
	struct rotation *rotation = &scene->rotation;

	if (screen == rotation->visible)
		return;
	count_time_in_view(scene);
	if (rotation->visible)
		client_tell(rotation->visible->owner, "ignore %s", rotation->visible->id);
	if (screen)
		client_tell(screen->owner, "listen %s", screen->id);
	rotation->visible = screen;
	rotation->turn_began_us = scene->now_us;
	scene->changed = true;
}

void rotation_retire(struct screen *screen)
{
	struct scene *scene = screen->owner->scene;
	struct screen *next = rotation_neighbour(screen, true);

	rotation_leave(screen);
	if (scene->rotation.preferred == screen)
		scene->rotation.preferred = NULL;
	if (scene->rotation.visible != screen)
		return;
	next = best_screen(scene, next == screen ? NULL : next);
	show(scene, next == screen ? NULL : next);
}

void rotation_step(struct scene *scene, bool forwards)
{
	const struct screen *visible = scene->rotation.visible;

	if (visible && visible->priority != PRIORITY_HIDDEN)
		show(scene, rotation_neighbour(visible, forwards));
}

static bool takes_turns(const struct screen *screen)
{
	return !rotation_of(screen)->held &&
	       (screen->priority == PRIORITY_INFO || screen->priority == PRIORITY_FOREGROUND);
}

static int64_t turn_ends_us(const struct scene *scene)
{
	const struct screen *visible = scene->rotation.visible;

	if (!takes_turns(visible) || rotation_neighbour(visible, true) == visible)
		return NEVER;
	return scene->rotation.turn_began_us +
	       (int64_t)screen_duration_frames(visible) * scene->settings.frame_us;
}

int64_t rotation_update(struct scene *scene)
{
	struct rotation *rotation = &scene->rotation;

	count_time_in_view(scene);
	if (rotation->visible && rotation->visible->timeout_us <= 0)
		screen_destroy(rotation->visible);

	if (rotation->preferred && best_screen(scene, rotation->preferred) == rotation->preferred)
		show(scene, rotation->preferred);
	else
		show(scene, best_screen(scene, rotation->visible));
	rotation->preferred = NULL;

	if (turn_ends_us(scene) <= scene->now_us)
		rotation_step(scene, true);

	const int64_t timeout_us = rotation->visible->timeout_us;

	return MIN(turn_ends_us(scene), timeout_us == NEVER ? NEVER : scene->now_us + timeout_us);
}

static const char *why_showing(const struct screen *screen)
{
	if (screen->priority == PRIORITY_HIDDEN)
		return "there is no other screen";
	if (rotation_neighbour(screen, true) == screen)
		return "it has the highest priority";
	return takes_turns(screen) ? "it is its turn" : "no screen has a higher priority";
}

enum standing rotation_explain(const struct screen *screen, const char **reason)
{
	const struct scene *scene = screen->owner->scene;
	const struct screen *visible = scene->rotation.visible;

	if (screen == visible) {
		*reason = why_showing(screen);
		return STANDING_SHOWING;
	}
	if (screen->priority == PRIORITY_HIDDEN) {
		*reason = screen == scene->server_screen ? "it shows only when there is no other"
							 : "its priority is hidden";
		return STANDING_HIDDEN;
	}
	if (screen->priority < visible->priority) {
		*reason = "a screen of higher priority is showing";
		return STANDING_OUTRANKED;
	}
	*reason = takes_turns(screen)	 ? "it waits for its turn"
		  : scene->rotation.held ? "rotation is on hold"
					 : "only info and foreground screens take turns";
	return STANDING_WAITING;
}
