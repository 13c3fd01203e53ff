/* Opens and closes the listening sockets as the settings ask, and accepts clients on them. */
#pragma once

#include "base/timer.h"
#include "net/access.h"

/* The callee takes ownership of fd, which is non-blocking. */
typedef void accept_fn(void *context, int fd, const struct sockaddr_storage *peer);

struct listeners {
	struct event_base *base;
	accept_fn *on_accept;
	void *context;
	struct listener *first;
	struct timer pause_timer;
};

/* base must outlive the listeners. listeners_close() is safe to call on a zeroed struct. */
void listeners_init(struct listeners *listeners, struct event_base *base, accept_fn *on_accept,
		    void *context);
void listeners_close(struct listeners *listeners);

/*
 * Takes over a socket that the service manager opened. Configured addresses that this socket covers
 * are not opened again.
 */
bool listeners_adopt(struct listeners *listeners, int fd);

/*
 * Opens the addresses that are not open yet, and gives the Unix socket to socket_group unless that
 * is -1. Returns false, after logging why, if a required address cannot be opened. Old sockets that
 * are not in the way stay open until listeners_prune(), because without root it may be impossible
 * to open them again.
 */
bool listeners_open(struct listeners *listeners, const struct listen_settings *settings,
		    gid_t socket_group);
void listeners_prune(struct listeners *listeners);
/* Returns whether another machine could connect. */
bool listeners_reach_network(const struct listeners *listeners);

/* Tells a client that has just connected why it is refused, and closes its socket. */
void listeners_reject(int fd, const char *line);
