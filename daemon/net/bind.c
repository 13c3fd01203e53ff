#include "net/bind.h"

#include <errno.h>
#include <netinet/in.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

enum { SOCKET_FLAGS = SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, SOCKET_FILE_MODE = 0660 };

struct address address_of_path(const char *path)
{
	struct address address = { .size = sizeof(struct sockaddr_un) };
	struct sockaddr_un *local = (struct sockaddr_un *)&address.storage;

	local->sun_family = AF_UNIX;
	snprintf(local->sun_path, sizeof(local->sun_path), "%s", path);
	return address;
}

const char *address_path(const struct address *address)
{
	if (address->storage.ss_family != AF_UNIX)
		return NULL;
	return ((const struct sockaddr_un *)&address->storage)->sun_path;
}

bool address_covers(const struct address *bound, const struct address *wanted)
{
	const struct sockaddr_in *v4 = (const struct sockaddr_in *)&bound->storage;
	const struct sockaddr_in6 *v6 = (const struct sockaddr_in6 *)&bound->storage;
	const struct sockaddr_in *other = (const struct sockaddr_in *)&wanted->storage;

	if (address_path(bound) || address_path(wanted))
		return address_path(bound) && address_path(wanted) &&
		       strcmp(address_path(bound), address_path(wanted)) == 0;
	/* The port is at the same place in both families. */
	if (v4->sin_port != other->sin_port)
		return false;
	if (v4->sin_family == AF_INET6
		    ? IN6_IS_ADDR_UNSPECIFIED(&v6->sin6_addr)
		    : v4->sin_addr.s_addr == INADDR_ANY && other->sin_family == AF_INET)
		return true;
	return bound->size == wanted->size && memcmp(v4, other, bound->size) == 0;
}

static void remove_if_stale(const struct address *address)
{
	const int probe = socket(AF_UNIX, SOCKET_FLAGS, 0);
	struct stat status;

	if (probe < 0)
		return;
	if (lstat(address_path(address), &status) == 0 && S_ISSOCK(status.st_mode) &&
	    connect(probe, (const struct sockaddr *)&address->storage, address->size) &&
	    errno == ECONNREFUSED)
		unlink(address_path(address));
	close(probe);
}

static void prepare(int fd, const struct address *address)
{
	const int on = 1;

	if (address_path(address)) {
		remove_if_stale(address);
		return;
	}
	setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &on, sizeof(on));
	if (address->storage.ss_family == AF_INET6)
		setsockopt(fd, IPPROTO_IPV6, IPV6_V6ONLY, &on, sizeof(on));
}

int bind_listener(const struct address *address)
{
	const int fd = socket(address->storage.ss_family, SOCKET_FLAGS, 0);
	const char *path = address_path(address);

	if (fd < 0)
		return -errno;
	prepare(fd, address);
	/* Nobody can connect before listen(), so the mode is in force for the first client. */
	if (bind(fd, (const struct sockaddr *)&address->storage, address->size) ||
	    (path && chmod(path, SOCKET_FILE_MODE)) || listen(fd, SOMAXCONN)) {
		const int error = errno;

		close(fd);
		return -error;
	}
	return fd;
}

const char *bind_advice(int error)
{
	switch (error) {
	case EADDRINUSE:
		return "stop the glyphd or LCDd that has it, or choose another in [server]";
	case EADDRNOTAVAIL:
	case EAFNOSUPPORT:
		return "give an address that this machine has";
	case ENOENT:
		return "create its folder, or choose another path in [server]";
	default:
		return "choose in [server] one that this user may open";
	}
}
