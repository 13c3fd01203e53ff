/* Finding the daemon's socket. */
#pragma once

#include "client/cli.h"

/* How long a daemon may take to accept, to read or to answer. */
enum { TIMEOUT_S = 10 };

/*
 * Connect to a socket's path, HOST, HOST:PORT or [ADDRESS]:PORT; with NULL, to the usual places.
 * Returns a descriptor that the caller closes, or -1 with the cause and the cure in problem.
 */
int connect_to_daemon(const char *server, char problem[MESSAGE_SIZE]);
