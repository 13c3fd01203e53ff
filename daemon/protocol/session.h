/* One client's conversation: lines in, changes to the scene, and replies and events out. */
#pragma once

#include "scene/scene.h"

struct session;

/* What a session needs of whoever carries its lines. Each gets the session's context. */
struct session_host {
	/* One or more whole lines, to be sent in order. */
	void (*reply)(void *context, const char *lines, size_t size);
	/* One line. As in LCDd, if this client's own command caused it, it precedes the reply. */
	void (*event)(void *context, const char *line, size_t size, bool before_reply);
	/* Send the client a picture of the glass now and after each change, or stop. */
	void (*watch)(void *context, bool on);
	/* Add the facts that the scene does not know, through session_report(). */
	void (*report_status)(void *context, struct session *session);
};

enum session_next {
	SESSION_GOES_ON,
	SESSION_AWAITS_GLASS, /* give it no line until session_send_glass() has answered */
	SESSION_UNFINISHED,   /* give it the same line again, after other clients have had a turn */
	SESSION_ENDS,
};

/*
 * Borrows scene and host. NULL without
 * memory. Release with session_destroy(), which removes all that the client put up.
 */
struct session *session_create(struct scene *scene, enum access access,
			       const struct session_host *host, void *context);
void session_destroy(struct session *session);

/* If that is less than it had, it stops waiting for keys and watching the glass as need be. */
void session_set_access(struct session *session, enum access access);
bool session_said_hello(const struct session *session);

/* The line has no terminator, and is overwritten. */
enum session_next session_handle(struct session *session, char *line);

/* As the answer to snapshot, or else to a watcher. */
void session_send_glass(struct session *session, const struct glass *glass,
			const struct display_settings *display, bool as_answer);

void session_report(struct session *session, const char *name, const char *value);
void session_report_count(struct session *session, const char *name, uint64_t count);
