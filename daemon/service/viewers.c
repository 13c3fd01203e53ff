#include "service/viewers.h"

#include "base/hash.h"

/* Watchers get at most 40 updates a second. */
enum { PUSH_INTERVAL_US = 25000 };

static void update_list(struct viewers *viewers, struct viewer *viewer)
{
	const bool wanted = viewer->watching || viewer->awaits_snapshot;

	if (wanted && !viewer->listed)
		LIST_INSERT_HEAD(&viewers->list, viewer, link);
	if (!wanted && viewer->listed)
		LIST_REMOVE(viewer, link);
	viewer->listed = wanted;
	if (viewers->display->panel)
		panel_follow_glass(viewers->display->panel, !LIST_EMPTY(&viewers->list));
}

/* One reading of the glass, for all viewers. */
struct glass_reading {
	struct glass glass;
	uint64_t hash;
	int64_t now_us;
	bool may_push;
};

/* These two return when to look again. */

static int64_t answer(struct viewers *viewers, struct viewer *viewer,
		      const struct glass_reading *snapshot)
{
	struct panel *panel = viewers->display->panel;
	const int64_t until_us = panel_awaited_until_us(panel);
	const bool is_shown = snapshot->glass.frame_number >= viewer->awaited_frame_number;
	struct glass preview;

	if (!is_shown && snapshot->now_us < until_us)
		return until_us;
	if (!is_shown && !panel_preview(panel, &preview))
		return snapshot->now_us + PUSH_INTERVAL_US;
	session_send_glass(viewer->session, is_shown ? &snapshot->glass : &preview, true);
	connection_resume(viewer->connection);
	viewer->awaits_snapshot = false;
	update_list(viewers, viewer);
	return NEVER;
}

static int64_t push(struct viewers *viewers, struct viewer *viewer,
		    const struct glass_reading *snapshot)
{
	if (!snapshot->glass.frame_number || viewer->seen_hash == snapshot->hash ||
	    connection_is_behind(viewer->connection))
		return NEVER;
	if (!snapshot->may_push)
		return viewers->next_push_us;
	session_send_glass(viewer->session, &snapshot->glass, false);
	viewer->seen_hash = snapshot->hash;
	viewers->next_push_us = snapshot->now_us + PUSH_INTERVAL_US;
	return NEVER;
}

static uint64_t hash_glass(const struct glass *glass)
{
	uint64_t hash = hash_bytes(HASH_START, &glass->cursor, sizeof(glass->cursor));

	/* A pixel display also has dots between its cells and in its margins. */
	hash = hash_bytes(hash, &glass->pixels, sizeof(glass->pixels));
	for (unsigned row = 0; row < glass->rows; row++)
		hash = hash_bytes(hash, glass->cells[row],
				  glass->cols * sizeof(glass->cells[0][0]));
	return hash_bytes(hash, (const unsigned[]){ glass->backlight, glass->powered },
			  2 * sizeof(unsigned));
}

static void on_timer(void *context)
{
	struct viewers *viewers = context;
	struct glass_reading snapshot = { .now_us = clock_now_us() };
	int64_t next_us = NEVER;

	panel_glass(viewers->display->panel, &snapshot.glass);
	snapshot.hash = hash_glass(&snapshot.glass);
	snapshot.may_push = snapshot.now_us >= viewers->next_push_us;
	for (struct viewer *viewer = LIST_FIRST(&viewers->list), *next; viewer; viewer = next) {
		next = LIST_NEXT(viewer, link);

		const int64_t push_us = viewer->watching ? push(viewers, viewer, &snapshot) : NEVER;
		const int64_t answer_us =
			viewer->awaits_snapshot ? answer(viewers, viewer, &snapshot) : NEVER;

		next_us = MIN(next_us, MIN(push_us, answer_us));
	}
	timer_set(&viewers->timer, next_us);
}

void viewers_init(struct viewers *viewers, struct display *display)
{
	*viewers = (struct viewers){ .display = display };
	timer_init(&viewers->timer, display->base, on_timer, viewers);
}

void viewers_schedule_update(struct viewers *viewers)
{
	if (!LIST_EMPTY(&viewers->list))
		timer_fire_soon(&viewers->timer);
}

void viewers_snapshot(struct viewers *viewers, struct viewer *viewer)
{
	viewer->awaits_snapshot = true;
	update_list(viewers, viewer);
	viewer->awaited_frame_number = display_flush(viewers->display);
	viewers_schedule_update(viewers);
}

void viewers_watch(struct viewers *viewers, struct viewer *viewer, bool on)
{
	viewer->watching = on;
	viewer->seen_hash = 0;
	update_list(viewers, viewer);
	viewers_schedule_update(viewers);
}

void viewers_forget(struct viewers *viewers, struct viewer *viewer)
{
	viewer->watching = viewer->awaits_snapshot = false;
	update_list(viewers, viewer);
}
