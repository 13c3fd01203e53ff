/* Readiness, the watchdog and socket activation: see sd_notify(3) and sd_listen_fds(3). */
#pragma once

#include <stdint.h>

#define SYSTEMD_FIRST_FD 3

struct systemd_offer {
	int socket_count;    /* from SYSTEMD_FIRST_FD on */
	int64_t watchdog_us; /* 0: none */
};

/* Call once, before any fork. */
struct systemd_offer systemd_connect(void);

/* Such as "READY=1". Does nothing without a service manager. */
void systemd_notify(const char *state);
