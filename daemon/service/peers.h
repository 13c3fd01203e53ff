/* The connected clients: each is a connection joined to a session. */
#pragma once

#include "service/viewers.h"

struct peers {
	struct event_base *base;
	struct scene *scene;
	struct display *display;
	struct viewers viewers;
	LIST_HEAD(, peer) list;
	size_t count, limit;
	struct account backlogs;
	int64_t started_us, last_line_us, expects_line_until_us;
};

/* Borrows its arguments. False without memory. peers_release() also takes a zeroed struct. */
bool peers_init(struct peers *peers, struct event_base *base, struct scene *scene,
		struct display *display);
void peers_release(struct peers *peers);

/*
 * Whether lines are coming in such quick succession that the next should be here sooner than the
 * process could fall asleep and wake again.
 */
bool peers_expect_line(const struct peers *peers);

/* An accept_fn whose context is the peers. */
void peers_accept(void *context, int fd, bool trusted);
