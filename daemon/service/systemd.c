#include "service/systemd.h"

#include "base/log.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

static int (*sd_notify)(int unset_environment, const char *state);

/* ISO C has no cast from dlsym's result to a function pointer. */
static bool load(void *library, const char *name, void *function)
{
	void *symbol = dlsym(library, name);

	memcpy(function, &symbol, sizeof(symbol));
	return symbol;
}

struct systemd_offer systemd_connect(void)
{
	int (*sd_listen_fds)(int unset_environment);
	int (*sd_watchdog_enabled)(int unset_environment, uint64_t *period_us);
	uint64_t watchdog_us = 0;

	if (!getenv("NOTIFY_SOCKET") && !getenv("LISTEN_FDS"))
		return (struct systemd_offer){ 0 };

	void *library = dlopen("libsystemd.so.0", RTLD_LAZY);

	if (!library || !load(library, "sd_listen_fds", &sd_listen_fds) ||
	    !load(library, "sd_watchdog_enabled", &sd_watchdog_enabled) ||
	    !load(library, "sd_notify", &sd_notify)) {
		log_warning("cannot talk to the service manager: %s; install libsystemd",
			    dlerror());
		return (struct systemd_offer){ 0 };
	}

	const int socket_count = sd_listen_fds(true);

	if (sd_watchdog_enabled(false, &watchdog_us) <= 0)
		watchdog_us = 0;
	return (struct systemd_offer){ MAX(0, socket_count), (int64_t)watchdog_us };
}

void systemd_notify(const char *state)
{
	if (sd_notify)
		sd_notify(false, state);
}
