/* The running daemon: it puts the parts together, reloads them, and takes them apart. */
#pragma once

#include "config/config.h"

/* Serves until SIGTERM or SIGINT. A reload overwrites settings. Returns false after a failure. */
bool service_run(struct settings *settings, const struct flags *flags);
