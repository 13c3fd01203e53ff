/*
 * Lines on their way to one client. What it has not read is bounded: beyond that, lines are
 * dropped whole, and it is told so once it has caught up.
 *
 * Some clients take one read for one reply, so an event waits until the last reply is old enough
 * to have been read. A client that never pauses gets the event before its next reply instead.
 */
#pragma once

#include <event2/buffer.h>

#include <stdbool.h>
#include <stdint.h>

struct outbox {
	int fd;
	struct evbuffer *ready, *events;
	size_t *backlog_bytes;	 /* of all outboxes together */
	int64_t replied_us;	 /* when ready was last written */
	int64_t first_event_us;	 /* when the oldest held event came */
	int64_t corked_until_us; /* nothing is written before then */
	uint64_t dropped_count;
	int error; /* an errno once the client has gone; from then on all is discarded */
};

/* Borrows its arguments. False without memory. Call outbox_release() either way. */
bool outbox_init(struct outbox *outbox, int fd, size_t *backlog_bytes);
void outbox_release(struct outbox *outbox);

void outbox_reply(struct outbox *outbox, const char *lines, size_t size);
void outbox_event(struct outbox *outbox, const char *line, size_t size, int64_t now_us);

/* Put the held events in line now, ahead of whatever comes next. */
void outbox_release_events(struct outbox *outbox);

/* Call when input has come, before answering it. */
void outbox_on_input(struct outbox *outbox, int64_t now_us);

/* Write what may be written. Returns when to call again, or NEVER; see also outbox_blocked(). */
int64_t outbox_flush(struct outbox *outbox, int64_t now_us);

bool outbox_has_unsent(const struct outbox *outbox);
/* Whether it waits for the socket to take more. */
bool outbox_blocked(const struct outbox *outbox, int64_t now_us);
