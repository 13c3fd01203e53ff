/* Whom the daemon runs as, and whose its files are. */
#pragma once

#include "config/settings.h"

#include <sys/types.h>

struct identity {
	bool changes; /* it is root, and has been told to become the user */
	char user[NAME_SIZE];
	uid_t uid;
	gid_t gid;
	gid_t socket_group; /* -1: whatever a new file gets */
};

/* False after logging which name is unknown. */
bool identity_look_up(struct identity *identity, const struct settings *settings);

/* Create the folder that a default path lies in, if it is missing, for the user to write in. */
void identity_make_folder(const struct identity *identity, const char *path);

/* Drop root for good, if so told. False after logging why not. */
bool identity_assume(const struct identity *identity);
