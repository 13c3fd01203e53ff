#include "scene/rotation.h"

#include "scene/scene.h"

#define ALERT_READING_US (3 * US_PER_S)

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
	screen->raised_serial = ++screen->owner->scene->last_serial;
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
	if (rotation->visible)
		rotation->visible->shown_us += scene->now_us - rotation->counted_us;
	rotation->counted_us = scene->now_us;
}

void rotation_mark_unseen(struct screen *screen)
{
	count_time_in_view(screen->owner->scene);
	screen->shown_us = 0;
}

int64_t rotation_unseen_us(const struct screen *screen)
{
	const struct scene *scene = screen->owner->scene;
	const int64_t uncounted_us =
		screen == scene->rotation.visible ? scene->now_us - scene->rotation.counted_us : 0;

	if (screen->priority != PRIORITY_ALERT)
		return 0;
	return MAX(0, MIN(ALERT_READING_US, screen->ttl_us) - screen->shown_us - uncounted_us);
}

bool rotation_has_unseen_alert(const struct scene *scene)
{
	const struct screen *alert;

	TAILQ_FOREACH(alert, &scene->rotation.by_priority[PRIORITY_ALERT], link)
		if (rotation_unseen_us(alert))
			return true;
	return false;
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

int64_t rotation_expire(struct scene *scene)
{
	count_time_in_view(scene);
	if (scene->rotation.visible && scene->rotation.visible->timeout_us <= 0)
		screen_destroy(scene->rotation.visible);
	return NEVER;
}

/* Among this screen's peers, the last to be preferred since the last update; or NULL. */
static struct screen *newly_preferred(const struct screen *peer)
{
	const struct scene *scene = peer->owner->scene;
	uint64_t newest_serial = scene->rotation.updated_serial;
	struct screen *screen, *newest = NULL;

	if (newest_serial == scene->last_serial || peer->priority == PRIORITY_HIDDEN)
		return NULL;
	TAILQ_FOREACH(screen, peers_of(peer), link) {
		if (screen->raised_serial > newest_serial) {
			newest_serial = screen->raised_serial;
			newest = screen;
		}
	}
	return newest;
}

/* The alert in view stays, except that once it has been read, one that is overdue gets its turn. */
static struct screen *choose_alert(struct screen *best)
{
	const bool in_view = best == rotation_of(best)->visible;
	struct screen *alert;

	if (in_view && rotation_unseen_us(best))
		return best;
	TAILQ_FOREACH_REVERSE(alert, peers_of(best), screen_list, link)
		if (screen_is_kept(alert) && rotation_unseen_us(alert) &&
		    (alert->overdue || !in_view))
			return alert;
	return best;
}

int64_t rotation_update(struct scene *scene)
{
	struct rotation *rotation = &scene->rotation;
	struct screen *best = best_screen(scene, rotation->visible);
	struct screen *preferred = newly_preferred(best);

	rotation->updated_serial = scene->last_serial;
	if (preferred)
		show(scene, preferred);
	else
		show(scene, best->priority == PRIORITY_ALERT ? choose_alert(best) : best);
	if (turn_ends_us(scene) <= scene->now_us)
		rotation_step(scene, true);

	const int64_t unseen_us = rotation_unseen_us(rotation->visible);
	const int64_t left_us = MIN(rotation->visible->timeout_us, unseen_us ? unseen_us : NEVER);

	if (unseen_us)
		scene->next_expiry_us = MIN(scene->next_expiry_us, scene->now_us + unseen_us);
	return MIN(turn_ends_us(scene), left_us == NEVER ? NEVER : scene->now_us + left_us);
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
	if (screen == scene->menu.screen && screen->priority == PRIORITY_HIDDEN) {
		*reason = "it has given way to an alert; a key brings it back";
		return STANDING_OUTRANKED;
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
