/* The connected clients: each is a connection joined to a session. */
#pragma once

#include "service/viewers.h"

struct peers {
	struct scene *scene;
	struct display *display;
	struct viewers viewers;
	const struct listen_settings *settings;
	LIST_HEAD(, peer) list; /* the newest first */
	size_t count, limit;
	size_t backlog_bytes; /* in all outboxes together */
	int64_t started_us;
};

/* Borrows its arguments. peers_release() also takes a zeroed struct. */
void peers_init(struct peers *peers, struct display *display,
		const struct listen_settings *settings);
void peers_release(struct peers *peers);

/* The settings have changed: give each client the access that it has now, or close it. */
void peers_check_access(struct peers *peers);

/* An accept_fn whose context is the peers. */
void peers_accept(void *context, int fd, const struct sockaddr_storage *address);
