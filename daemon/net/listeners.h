/* The listening sockets, kept in line with the settings. */
#pragma once

#include "net/access.h"

#include <event2/event.h>

struct listeners;

/* Owns fd, which is non-blocking. */
typedef void accept_fn(void *context, int fd, const struct sockaddr_storage *peer);

/* Borrows base. NULL without memory. Release with listeners_destroy(), which accepts NULL. */
struct listeners *listeners_create(struct event_base *base, accept_fn *on_accept, void *context);
void listeners_destroy(struct listeners *listeners);

/* Take a socket that the service manager opened. It stands in for settings that it covers. */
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
void turn_away(int fd, const char *line);
