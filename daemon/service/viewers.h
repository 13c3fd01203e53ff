/* The clients that wait for a snapshot or watch the glass. */
#pragma once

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
	int64_t gives_up_us;
	uint64_t awaited_serial;
};

struct viewers {
	struct display *display;
	LIST_HEAD(, viewer) list;
	struct event *timer;
	int64_t next_push_us;
};

/* False without memory. Call viewers_release() either way. */
bool viewers_init(struct viewers *viewers, struct event_base *base, struct display *display);
void viewers_release(struct viewers *viewers);

/* Answer it once the frames so far have landed, then resume its connection. */
void viewers_snapshot(struct viewers *viewers, struct viewer *viewer);
void viewers_watch(struct viewers *viewers, struct viewer *viewer, bool on);
void viewers_forget(struct viewers *viewers, struct viewer *viewer);

/* The glass may have changed, or a watcher has caught up. */
void viewers_poke(struct viewers *viewers);
