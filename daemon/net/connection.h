/* Reads and writes lines on a client's socket, without blocking and in turn with other clients. */
#pragma once

#include "net/outbox.h"

#include <event2/event.h>

struct connection;

/*
 * The event base needs LOOP_PRIORITY_COUNT priorities. libevent gives a new event the middle
 * priority, which is LOOP_PRIORITY_USUAL.
 */
enum loop_priority { LOOP_PRIORITY_USUAL = 1, LOOP_PRIORITY_GUEST, LOOP_PRIORITY_COUNT };

enum line_result {
	LINE_TAKEN,
	LINE_PAUSES,	 /* no more lines until connection_resume() */
	LINE_UNFINISHED, /* give the same line again, after the other clients' turns */
	LINE_CLOSES,
};

/* These callbacks get the connection's context, and are called only from the event loop. */
struct connection_ops {
	/* A line ends at LF, CR, NUL or a clean end of input. The callee may overwrite the line. */
	enum line_result (*on_line)(void *context, char *line);
	/* The client has read all that had been waiting for it. */
	void (*on_caught_up)(void *context);
	/* No more lines will come, although queued replies may still be going out. */
	void (*on_end)(void *context);
	/* The connection is finished, and the callee must call connection_destroy(). */
	void (*on_closed)(void *context);
};

/*
 * Returns NULL if memory is short. On success the connection owns fd. The pointers that are passed
 * must outlive the connection.
 */
struct connection *connection_create(struct event_base *base, int fd, size_t *backlog_bytes,
				     const struct connection_ops *ops, void *context);
void connection_destroy(struct connection *connection);

/* Replies and events must be whole lines. */
void connection_reply(struct connection *connection, const char *lines, size_t size);
/* An event may be delayed, unless before_reply says that it must precede the next reply. */
void connection_event(struct connection *connection, const char *line, size_t size,
		      bool before_reply);

/* Sends a last line and closes. It must not be called from the connection's own callbacks. */
void connection_refuse(struct connection *connection, const char *line);
void connection_resume(struct connection *connection);
/* A guest's connection gets a turn only while nothing else is waiting for one. */
void connection_set_guest(struct connection *connection, bool is_guest);
bool connection_is_behind(const struct connection *connection);
