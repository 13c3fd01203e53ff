/* A client's socket as lines in and lines out. It never blocks, and takes turns with the others. */
#pragma once

#include "net/outbox.h"

#include <event2/event.h>

struct connection;

/* The event base needs this many priorities. libevent gives every event the middle one at first. */
enum loop_priority { LOOP_PRIORITY_USUAL = 1, LOOP_PRIORITY_GUEST, LOOP_PRIORITY_COUNT };

enum line_result {
	LINE_TAKEN,
	LINE_PAUSES,	 /* no more lines until connection_resume() */
	LINE_UNFINISHED, /* give the same line again, after the other clients' turns */
	LINE_CLOSES,
};

/* Each gets the connection's context, and is called only from the event loop. */
struct connection_ops {
	/* LF, CR, NUL and a clean end of input each end a line. The callee may overwrite it. */
	enum line_result (*on_line)(void *context, char *line);
	/* The client has read all that had been waiting for it. */
	void (*on_caught_up)(void *context);
	/* No more lines will come. It may still be sending what it was given. */
	void (*on_end)(void *context);
	/* It is done: call connection_destroy(). */
	void (*on_closed)(void *context);
};

/* Owns fd if it succeeds. Borrows the rest. NULL without memory. */
struct connection *connection_create(struct event_base *base, int fd, size_t *backlog_bytes,
				     const struct connection_ops *ops, void *context);
void connection_destroy(struct connection *connection);

/* Each takes whole lines. */
void connection_reply(struct connection *connection, const char *lines, size_t size);
/* An event may be held back, unless it must come before the reply that is about to be given. */
void connection_event(struct connection *connection, const char *line, size_t size,
		      bool before_reply);

/* Send a last line and close. Not for the connection's own callbacks. */
void connection_refuse(struct connection *connection, const char *line);
void connection_resume(struct connection *connection);
/* A guest's connection gets a turn only while nothing else is waiting for one. */
void connection_set_guest(struct connection *connection, bool is_guest);
bool connection_is_behind(const struct connection *connection);
