/* Decides from a client's address whether it may connect, and what it may do. */
#pragma once

#include "config/settings.h"

#include <netinet/in.h>

enum access access_of(const struct listen_settings *settings, const struct sockaddr_storage *peer);

/* Returns whether the address is a Unix socket's or a loopback address. */
bool access_is_local(const struct sockaddr_storage *address);

/* Names the peer for the log. The result is either the text buffer or a static string. */
const char *access_describe(const struct sockaddr_storage *peer, char text[INET6_ADDRSTRLEN]);
