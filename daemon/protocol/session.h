/* One client's conversation: lines in, changes to the scene, and replies and events out. */
#pragma once

#include "protocol/call.h"

/* The session borrows scene and host. Returns NULL if memory is short. */
struct session *session_create(struct scene *scene, enum access access,
			       const struct session_host *host, void *context);
/* Also removes the client's own screens, menus and key claims from the scene. */
void session_destroy(struct session *session);

/* Changes the access, and ends any wait for keys or watch that the new access does not allow. */
void session_set_access(struct session *session, enum access access);

/* Handles one line, which has no newline and is overwritten. */
enum outcome session_handle(struct session *session, char *line);

/* Sends a picture of the glass: as the answer to snapshot, or else as an update for watch. */
void session_send_glass(struct session *session, const struct glass *glass, bool as_answer);

/* Each of these sends one line of the reply to status. */
void session_report(struct session *session, const char *name, const char *value);
void session_report_count(struct session *session, const char *name, uint64_t count);
