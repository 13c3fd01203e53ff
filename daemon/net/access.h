/* Who may connect, and what each may do. */
#pragma once

#include "config/settings.h"

#include <netinet/in.h>

enum access access_of(const struct listen_settings *settings, const struct sockaddr_storage *peer);

/* Whether it is a Unix socket's address, or loopback. */
bool access_is_local(const struct sockaddr_storage *address);

/* For the log. The result is text, or static. */
const char *access_describe(const struct sockaddr_storage *peer, char text[INET6_ADDRSTRLEN]);
