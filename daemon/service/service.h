/* The running daemon: it puts the parts together, reloads them, and takes them apart. */
#pragma once

#include "config/config.h"

/* Serve until SIGTERM or SIGINT. flags tell how to reload. False if it could not start or go on. */
bool service_run(const struct settings *settings, const struct flags *flags);
