#include "service/systemd.h"

#include "common/util.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

/* 0 if the variable is not set. */
static int64_t number_in(const char *variable)
{
	const char *text = getenv(variable);
	const int64_t number = text ? strtoll(text, NULL, 10) : 0;

	return MAX(0, number);
}

struct systemd_offer systemd_connect(void)
{
	const int64_t socket_count = number_in("LISTEN_FDS");
	const bool watches_us = !getenv("WATCHDOG_PID") || number_in("WATCHDOG_PID") == getpid();

	return (struct systemd_offer){
		.socket_count =
			number_in("LISTEN_PID") == getpid() ? (int)MIN(socket_count, SHRT_MAX) : 0,
		.watchdog_us = watches_us ? number_in("WATCHDOG_USEC") : 0,
	};
}

void systemd_notify(const char *state)
{
	const char *path = getenv("NOTIFY_SOCKET");
	struct sockaddr_un address = { .sun_family = AF_UNIX };
	const size_t length = path ? strlen(path) : 0;

	if (!length || length >= sizeof(address.sun_path))
		return;
	memcpy(address.sun_path, path, length);
	/* An @ stands for the NUL that begins an abstract name. */
	if (*path == '@')
		address.sun_path[0] = '\0';

	const int fd = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);

	if (fd < 0)
		return;
	sendto(fd, state, strlen(state), MSG_NOSIGNAL, (const struct sockaddr *)&address,
	       (socklen_t)(offsetof(struct sockaddr_un, sun_path) + length));
	close(fd);
}
