/* Making one listening socket. */
#pragma once

#include "config/settings.h"

#include <sys/socket.h>

/* A TCP or Unix address. Unused bytes are zero. */
struct address {
	struct sockaddr_storage storage;
	socklen_t size;
};

struct address address_of_path(const char *path);

/* The path of a Unix address, else NULL. */
const char *address_path(const struct address *address);

/* Whether a socket bound to the first makes one bound to the second needless or impossible. */
bool address_covers(const struct address *bound, const struct address *wanted);

/* Returns a non-blocking socket, or -errno. A stale socket file is replaced, a live one never. */
int bind_listener(const struct address *address);

/* What a person can do about that errno. */
const char *bind_advice(int error);
