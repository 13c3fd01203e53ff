/* The listening sockets, kept in line with the settings. */
#pragma once

#include "base/timer.h"
#include "net/access.h"

#include <sys/queue.h>

/* Owns fd, which is non-blocking. */
typedef void accept_fn(void *context, int fd, const struct sockaddr_storage *peer);

struct listeners {
	struct event_base *base;
	accept_fn *on_accept;
	void *context;
	LIST_HEAD(, listener) list;
	struct timer pause_timer;
};

/* Borrows base. listeners_close() also takes a zeroed struct. */
void listeners_init(struct listeners *listeners, struct event_base *base, accept_fn *on_accept,
		    void *context);
void listeners_close(struct listeners *listeners);

/*
 * Take a socket that the service manager opened. Configured addresses that it covers are not
 * opened.
 */
bool listeners_adopt(struct listeners *listeners, int fd);

/*
 * Open what is new, and give the Unix socket to this group unless that is -1. False after logging
 * what could not be opened. Old sockets stay, unless they are in the way, until listeners_prune():
 * without root they might not be had again.
 */
bool listeners_open(struct listeners *listeners, const struct listen_settings *settings,
		    gid_t socket_group);
void listeners_prune(struct listeners *listeners);
/* Whether another machine could connect. */
bool listeners_reach_network(const struct listeners *listeners);

/* Tell a client that has just connected why it cannot stay, and close its socket. */
void listeners_reject(int fd, const char *line);
