/* Who may connect, and who is trusted with the keys and the glass. */
#pragma once

#include "config/settings.h"

#include <netinet/in.h>

enum access { ACCESS_DENIED, ACCESS_ALLOWED, ACCESS_TRUSTED };

enum access access_of(const struct listen_settings *settings, const struct sockaddr_storage *peer);

/* For the log. The result is text, or static. */
const char *access_describe(const struct sockaddr_storage *peer, char text[INET6_ADDRSTRLEN]);
