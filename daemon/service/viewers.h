/* The clients that wait for a snapshot or watch the glass. */
#pragma once

#include "base/timer.h"
#include "net/connection.h"
#include "protocol/session.h"
#include "service/display.h"

/* Zero it, then set connection and session. */
struct viewer {
	struct connection *connection;
	struct session *session;
	LIST_ENTRY(viewer) link;
	bool listed, watching;
	uint64_t seen_hash; /* of the glass that it was last sent as a watcher */
	bool awaits_snapshot;
	uint64_t awaited_frame_number;
};

struct viewers {
	struct display *display;
	LIST_HEAD(, viewer) list;
	struct timer timer;
	int64_t next_push_us;
};

void viewers_init(struct viewers *viewers, struct display *display);

/*
 * Answer it once the frames so far have been shown, then resume its connection. If the panel is not
 * worth waiting for, the answer is how the newest frame will look.
 */
void viewers_snapshot(struct viewers *viewers, struct viewer *viewer);
void viewers_watch(struct viewers *viewers, struct viewer *viewer, bool on);
void viewers_forget(struct viewers *viewers, struct viewer *viewer);

/* The glass may have changed, or a watcher has caught up. */
void viewers_schedule_update(struct viewers *viewers);
