/*
 * Chooses the screen in view. The highest rank wins, and screens of info or foreground priority
 * take turns with the others of their rank.
 *
 * The life of an alert. An alert is a screen whose priority is "alert", so it takes the display
 * from everything but a menu or another input screen. A new kept alert also takes the display from
 * an older alert. A kept alert ends when its time to live is up, but not before it has been seen.
 * It counts as seen once it has been in view for 3 s, or for its whole time to live if that is
 * shorter. An alert that is marked until_read needs at least 3 s, and as long as all of its text
 * takes to scroll past; if it is interrupted, it starts again from its top. An alert whose time is
 * up before it has been seen is called overdue. It waits while a menu or a newer alert is in view,
 * and gets its turn once that alert has been seen or the menu has gone idle. An alert ends sooner
 * only if a key dismisses it, a client removes it, or a new screen displaces it at the limit of
 * kept screens.
 */
#include "scene/rotation.h"

#include "scene/progress.h"
#include "scene/scroll.h"

#define ALERT_READING_US (3 * US_PER_S)

static struct rotation *rotation_of(const struct screen *screen)
{
	return &screen->owner->scene->rotation;
}

static struct screen_list *peers_of(const struct screen *screen)
{
	return &rotation_of(screen)->by_rank[screen->rank];
}

static enum rank rank_of(const struct screen *screen)
{
	if (screen->priority == PRIORITY_INPUT)
		return screen_is_guests(screen) ? RANK_GUEST_INPUT : RANK_INPUT;
	if (screen->priority == PRIORITY_ALERT)
		return screen_is_guests(screen) ? RANK_GUEST_ALERT : RANK_ALERT;
	return (enum rank)screen->priority;
}

void rotation_add(struct screen *screen)
{
	screen->rank = rank_of(screen);
	TAILQ_INSERT_TAIL(peers_of(screen), screen, link);
}

/* A screen whose rank has changed goes to the end of the list for its new rank. */
static void update_rank(struct screen *screen)
{
	if (screen_is_draft(screen) || rank_of(screen) == screen->rank)
		return;
	TAILQ_REMOVE(peers_of(screen), screen, link);
	rotation_add(screen);
}

void rotation_replace(struct screen *screen, struct screen *copy)
{
	TAILQ_INSERT_BEFORE(screen, copy, link);
	TAILQ_REMOVE(peers_of(screen), screen, link);
	if (rotation_of(screen)->visible == screen)
		rotation_of(screen)->visible = copy;
	update_rank(copy);
}

void rotation_set_priority(struct screen *screen, enum priority priority)
{
	if (priority == screen->priority && rank_of(screen) == screen->rank)
		return;
	screen->priority = priority;
	rotation_mark_unseen(screen);
	update_rank(screen);
	screen_touch(screen);
}

void rotation_prefer(struct screen *screen)
{
	screen->raised_sequence = ++screen->owner->scene->last_sequence;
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

/*
 * Returns a screen of the highest rank that has any. The candidate is preferred if it has that
 * rank, and a client's screen is preferred to the daemon's own.
 */
static struct screen *best_screen(struct scene *scene, struct screen *candidate)
{
	for (size_t rank = RANK_INPUT; rank > PRIORITY_HIDDEN; rank--) {
		struct screen *first = TAILQ_FIRST(&scene->rotation.by_rank[rank]);

		if (candidate && candidate->rank == rank)
			return candidate;
		if (first)
			return first == scene->server_screen ? rotation_neighbour(first, true)
							     : first;
	}
	return scene->server_screen;
}

void rotation_count_time(struct scene *scene)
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
	rotation_count_time(screen->owner->scene);
	screen->shown_us = 0;
}

int64_t rotation_unseen_us(const struct screen *screen)
{
	const struct scene *scene = screen->owner->scene;
	const int64_t uncounted_us =
		screen == scene->rotation.visible ? scene->now_us - scene->rotation.counted_us : 0;

	if (screen->priority != PRIORITY_ALERT)
		return 0;
	const int64_t needed_us = screen->until_read && screen->ttl_us > 0
					  ? MAX(ALERT_READING_US, scroll_reading_us(screen))
					  : MIN(ALERT_READING_US, screen->ttl_us);

	return MAX(0, needed_us - screen->shown_us - uncounted_us);
}

bool rotation_has_unseen_alert(const struct screen_list *alerts)
{
	const struct screen *alert;

	TAILQ_FOREACH(alert, alerts, link)
		if (rotation_unseen_us(alert))
			return true;
	return false;
}

void rotation_set_timeout(struct screen *screen, int64_t time_us)
{
	rotation_count_time(screen->owner->scene);
	screen->timeout_us = time_us;
}

static void show(struct scene *scene, struct screen *screen)
{
	struct rotation *rotation = &scene->rotation;

	if (screen == rotation->visible)
		return;
	rotation_count_time(scene);
	if (rotation->visible)
		notifier_send(&rotation->visible->owner->notifier, "ignore %s",
			      rotation->visible->id);
	if (screen)
		notifier_send(&screen->owner->notifier, "listen %s", screen->id);
	/* An until_read alert that was interrupted starts again from its top. */
	if (screen && screen->until_read && rotation_unseen_us(screen)) {
		screen->shown_us = 0;
		progress_restart(screen);
	}
	progress_switch(rotation->visible, screen);
	rotation->visible = screen;
	rotation->turn_began_us = scene->now_us;
	scene->changed = true;
}

void rotation_remove(struct screen *screen)
{
	struct scene *scene = screen->owner->scene;
	struct screen *next = rotation_neighbour(screen, true);

	TAILQ_REMOVE(peers_of(screen), screen, link);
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
	       (int64_t)screen_turn_frames(visible) * scene->settings.frame_us;
}

/*
 * Returns the screen of this rank that rotation_prefer() was last given since the previous update,
 * or NULL.
 */
static struct screen *newly_preferred(const struct screen *peer)
{
	const struct scene *scene = peer->owner->scene;
	uint64_t newest_sequence = scene->rotation.updated_sequence;
	struct screen *screen, *newest = NULL;

	if (newest_sequence == scene->last_sequence || peer->priority == PRIORITY_HIDDEN)
		return NULL;
	TAILQ_FOREACH(screen, peers_of(peer), link) {
		if (screen->raised_sequence > newest_sequence) {
			newest_sequence = screen->raised_sequence;
			newest = screen;
		}
	}
	return newest;
}

/*
 * The alert in view stays until it has been seen, and then gives way to an overdue alert. If no
 * alert is in view yet, the last kept alert that has not been seen comes first.
 */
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

	rotation->updated_sequence = scene->last_sequence;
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

static const char *why_waiting(const struct screen *screen)
{
	if (takes_turns(screen))
		return "it waits for its turn";
	return rotation_of(screen)->held ? "rotation is on hold"
					 : "only info and foreground screens take turns";
}

struct visibility rotation_explain(const struct screen *screen)
{
	const struct scene *scene = screen->owner->scene;
	const bool hidden = screen->priority == PRIORITY_HIDDEN;

	if (screen == scene->rotation.visible)
		return (struct visibility){ "showing", why_showing(screen) };
	if (hidden && screen == scene->menu_screen)
		return (struct visibility){ "outranked",
					    "it has given way to an alert; a key brings it back" };
	if (hidden && screen == scene->server_screen)
		return (struct visibility){ "hidden", "it shows only when there is no other" };
	if (hidden)
		return (struct visibility){ "hidden", "its priority is hidden" };
	if (screen->priority < scene->rotation.visible->priority)
		return (struct visibility){ "outranked", "a screen of higher priority is showing" };
	if (screen->rank < scene->rotation.visible->rank)
		return (struct visibility){ "outranked", "a guest gives way to alerts and menus" };
	return (struct visibility){ "waiting", why_waiting(screen) };
}
