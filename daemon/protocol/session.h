/* One client's conversation: lines in, changes to the scene, and replies and events out. */
#pragma once

#include "protocol/call.h"

/* Borrows scene and host. NULL without memory. session_destroy() removes all the client put up. */
struct session *session_create(struct scene *scene, enum access access,
			       const struct session_host *host, void *context);
void session_destroy(struct session *session);

/* If that is less than it had, it stops waiting for keys and watching the glass as need be. */
void session_set_access(struct session *session, enum access access);
bool session_said_hello(const struct session *session);

/* The line has no terminator, and is overwritten. */
enum outcome session_handle(struct session *session, char *line);

/* As the answer to snapshot, or else to a watcher. */
void session_send_glass(struct session *session, const struct glass *glass, bool as_answer);

void session_report(struct session *session, const char *name, const char *value);
void session_report_count(struct session *session, const char *name, uint64_t count);
