/* The running daemon: it puts the parts together, reloads them, and takes them apart. */
#pragma once

#include "config/config.h"

/* Serve until SIGTERM or SIGINT. A reload overwrites settings. False if it could not go on. */
bool service_run(struct settings *settings, const struct flags *flags);
