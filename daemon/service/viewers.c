#include "service/viewers.h"

#include "base/hash.h"
#include "base/timer.h"

/* A snapshot does not wait for ever on a hung bus, and watchers need no more than an eye does. */
enum { SNAPSHOT_PATIENCE_US = 3000000, PUSH_INTERVAL_US = 25000 };

static void relist(struct viewers *viewers, struct viewer *viewer)
{
	const bool wanted = viewer->watching || viewer->awaits_snapshot;

	if (wanted && !viewer->listed)
		LIST_INSERT_HEAD(&viewers->list, viewer, link);
	if (!wanted && viewer->listed)
		LIST_REMOVE(viewer, link);
	viewer->listed = wanted;
	display_follow_glass(viewers->display, !LIST_EMPTY(&viewers->list));
}

/* What one look at the glass hands to each viewer. */
struct sight {
	struct glass glass;
	const struct display_settings *display;
	uint64_t hash;
	int64_t now_us;
	bool may_push;
};

/* These two return when to look again. */

static int64_t answer(struct viewers *viewers, struct viewer *viewer, const struct sight *sight)
{
	if (sight->glass.serial < viewer->awaited_serial && sight->now_us < viewer->gives_up_us)
		return viewer->gives_up_us;
	session_send_glass(viewer->session, &sight->glass, sight->display, true);
	connection_resume(viewer->connection);
	viewer->awaits_snapshot = false;
	relist(viewers, viewer);
	return NEVER;
}

static int64_t push(struct viewers *viewers, struct viewer *viewer, const struct sight *sight)
{
	if (!sight->glass.serial || viewer->seen_hash == sight->hash ||
	    connection_is_behind(viewer->connection))
		return NEVER;
	if (!sight->may_push)
		return viewers->next_push_us;
	session_send_glass(viewer->session, &sight->glass, sight->display, false);
	viewer->seen_hash = sight->hash;
	viewers->next_push_us = sight->now_us + PUSH_INTERVAL_US;
	return NEVER;
}

static uint64_t hash_glass(const struct glass *glass)
{
	uint64_t hash = hash_bytes(HASH_START, &glass->cursor, sizeof(glass->cursor));

	for (unsigned row = 0; row < glass->rows; row++)
		hash = hash_bytes(hash, glass->cells[row],
				  glass->cols * sizeof(glass->cells[0][0]));
	return hash_bytes(hash, (const unsigned[]){ glass->backlight, glass->powered },
			  2 * sizeof(unsigned));
}

static void on_timer(evutil_socket_t fd, short what, void *context)
{
	struct viewers *viewers = context;
	struct sight sight = { .display = &display_hardware(viewers->display)->display,
			       .now_us = clock_now_us() };
	int64_t next_us = NEVER;

	(void)fd, (void)what;
	panel_glass(display_panel(viewers->display), &sight.glass);
	sight.hash = hash_glass(&sight.glass);
	sight.may_push = sight.now_us >= viewers->next_push_us;
	for (struct viewer *viewer = LIST_FIRST(&viewers->list), *next; viewer; viewer = next) {
		next = LIST_NEXT(viewer, link);

		const int64_t push_us = viewer->watching ? push(viewers, viewer, &sight) : NEVER;
		const int64_t answer_us =
			viewer->awaits_snapshot ? answer(viewers, viewer, &sight) : NEVER;

		next_us = MIN(next_us, MIN(push_us, answer_us));
	}
	timer_set(viewers->timer, next_us);
}

bool viewers_init(struct viewers *viewers, struct event_base *base, struct display *display)
{
	*viewers = (struct viewers){ .display = display,
				     .timer = evtimer_new(base, on_timer, viewers) };
	return viewers->timer;
}

void viewers_release(struct viewers *viewers)
{
	event_release(viewers->timer);
}

void viewers_poke(struct viewers *viewers)
{
	if (!LIST_EMPTY(&viewers->list))
		event_active(viewers->timer, EV_TIMEOUT, 0);
}

void viewers_snapshot(struct viewers *viewers, struct viewer *viewer)
{
	viewer->awaits_snapshot = true;
	relist(viewers, viewer);
	viewer->awaited_serial = display_flush(viewers->display);
	viewer->gives_up_us = clock_now_us() + SNAPSHOT_PATIENCE_US;
	viewers_poke(viewers);
}

void viewers_watch(struct viewers *viewers, struct viewer *viewer, bool on)
{
	viewer->watching = on;
	viewer->seen_hash = 0;
	relist(viewers, viewer);
	viewers_poke(viewers);
}

void viewers_forget(struct viewers *viewers, struct viewer *viewer)
{
	viewer->watching = viewer->awaits_snapshot = false;
	relist(viewers, viewer);
}
