/*
 * Queues the lines on their way to one client. The queue is bounded. Lines that do not fit are
 * dropped whole, and the client is told how many once it has caught up.
 *
 * Some clients assume that one read() gives one reply, so an event is held until the last reply is
 * old enough to have been read. A client that never pauses gets the event before its next reply.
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
	int error; /* an errno once the client has gone; lines are then discarded */
};

/*
 * Returns false if memory is short; call outbox_release() in either case. The caller still owns fd
 * and backlog_bytes.
 */
bool outbox_init(struct outbox *outbox, int fd, size_t *backlog_bytes);
void outbox_release(struct outbox *outbox);

void outbox_reply(struct outbox *outbox, const char *lines, size_t size);
void outbox_event(struct outbox *outbox, const char *line, size_t size, int64_t now_us);

/* Queues the held events for sending now, ahead of any later reply. */
void outbox_release_events(struct outbox *outbox);

/* Call this when input has arrived, before answering it. */
void outbox_on_input(struct outbox *outbox, int64_t now_us);

/* Writes what is due, and returns when to call again, or NEVER. See also outbox_blocked(). */
int64_t outbox_flush(struct outbox *outbox, int64_t now_us);

bool outbox_has_unsent(const struct outbox *outbox);
/* Returns whether the outbox is waiting for the socket to become writable. */
bool outbox_blocked(const struct outbox *outbox, int64_t now_us);
