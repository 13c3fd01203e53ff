/* What glyphd does as a Unix daemon: it detaches, drops root, and talks to systemd. */
#pragma once

#include "config/settings.h"

#include <sys/types.h>

/*
 * Forks. As with LCDd, the parent exits only once the daemon is ready or has failed. In the child
 * it returns the descriptor for detach_finish(). Returns -1 after logging a failure.
 */
int detach_begin(void);

/* Lets the parent exit with success, and releases the terminal. */
void detach_finish(int ready_fd);

/* Frees the pages of the stack that reading the configuration used, since serving needs fewer. */
void release_unused_stack(void);

/* The user that the daemon runs as, and the owner of its files. */
struct identity {
	bool changes; /* The daemon is root, and is to become this user. */
	char user[NAME_SIZE];
	uid_t uid;
	gid_t gid;
	gid_t socket_group; /* -1 leaves the group that a new file gets */
};

/* Looks up the configured user and group. Returns false after logging which name is unknown. */
bool identity_look_up(struct identity *identity, const struct settings *settings);

/* Creates the folder of a default path, if it is missing, and gives it to the user. */
void identity_make_folder(const struct identity *identity, const char *path);

/* Drops root for good, if a user is configured. Returns false after logging a failure. */
bool identity_assume(const struct identity *identity);

#define SYSTEMD_FIRST_FD 3

/* What systemd passes in the environment: see sd_listen_fds(3) and sd_watchdog_enabled(3). */
struct systemd_offer {
	int socket_count;    /* from SYSTEMD_FIRST_FD on */
	int64_t watchdog_us; /* 0 if there is no watchdog */
};

/* Reads the environment. Call it before any fork, because the offer is made to one process id. */
struct systemd_offer systemd_read_offer(void);

/* Sends a state such as "READY=1", as sd_notify(3) does. Does nothing without a service manager. */
void systemd_notify(const char *state);
