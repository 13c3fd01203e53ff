/* The connected clients: each is a connection joined to a session. */
#pragma once

#include "service/display.h"

#include <sys/socket.h>

struct peers {
	struct scene *scene;
	struct display *display;
	const struct listen_settings *settings;
	LIST_HEAD(, peer) list; /* the newest first */
	size_t count, limit;
	size_t backlog_bytes; /* in all outboxes together */
	int64_t started_us;

	LIST_HEAD(, peer) viewers; /* the peers that watch the glass or wait for a snapshot */
	struct timer viewers_timer;
	int64_t next_push_us; /* the earliest time for the next update to watchers */
};

/* peers borrows display and settings. peers_release() also accepts a struct that is all zeros. */
void peers_init(struct peers *peers, struct display *display,
		const struct listen_settings *settings);
void peers_release(struct peers *peers);

/* Gives each client the access that the present settings allow, or closes its connection. */
void peers_check_access(struct peers *peers);

/* Admits or refuses a new connection. It is an accept_fn whose context is the peers. */
void peers_accept(void *context, int fd, const struct sockaddr_storage *address);

/* Arranges for viewers to be sent the glass. Call it whenever the glass may have changed. */
void peers_update_viewers(struct peers *all);
