/* Finds the daemon's socket, by a path or by a host and a port, and connects to it. */
#include "client/server.h"
#include "common/limits.h"

#include <errno.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#define DEFAULT_SOCKET DEFAULT_FOLDER "/socket"

/* Each connect_to function returns a descriptor, or returns -1 and says why. */
static int connect_to(const struct sockaddr *address, socklen_t size, const char **cause)
{
	const struct timeval timeout = { .tv_sec = TIMEOUT_S };
	const int fd = socket(address->sa_family, SOCK_STREAM | SOCK_CLOEXEC, 0), on = 1;

	if (fd < 0) {
		*cause = strerror(errno);
		return -1;
	}
	setsockopt(fd, SOL_SOCKET, SO_SNDTIMEO, &timeout, sizeof(timeout));
	if (address->sa_family != AF_UNIX) {
		setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &on, sizeof(on));
		setsockopt(fd, SOL_SOCKET, SO_KEEPALIVE, &on, sizeof(on));
	}
	if (connect(fd, address, size) == 0)
		return fd;
	if (errno == EACCES && address->sa_family == AF_UNIX)
		*cause = "Permission denied: join the socket's group";
	else
		*cause = strerror(errno == EINPROGRESS ? ETIMEDOUT : errno);
	close(fd);
	return -1;
}

static int connect_to_path(const char *path, const char **cause)
{
	struct sockaddr_un address = { .sun_family = AF_UNIX };

	if (strlen(path) >= sizeof(address.sun_path))
		cli_fail(EXIT_USAGE, "a socket's path has at most %zu bytes: %s",
			 sizeof(address.sun_path) - 1, path);
	memcpy(address.sun_path, path, strlen(path));
	return connect_to((const struct sockaddr *)&address, sizeof(address), cause);
}

/* A NULL host means the loopback address. */
static int connect_to_host(const char *host, const char *port, const char **cause)
{
	const struct addrinfo hints = { .ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV };
	struct addrinfo *addresses;
	const int error = getaddrinfo(host, port, &hints, &addresses);
	int fd = -1;

	if (error) {
		*cause = gai_strerror(error);
		return -1;
	}
	for (const struct addrinfo *at = addresses; at && fd < 0; at = at->ai_next)
		fd = connect_to(at->ai_addr, at->ai_addrlen, cause);
	freeaddrinfo(addresses);
	return fd;
}

static int connect_to_host_and_port(const char *server, const char **cause)
{
	const char *colon = strrchr(server, ':');
	/* An IPv6 address has colons of its own, so its port comes after a bracket. */
	const bool has_port = colon && (colon == strchr(server, ':') || colon[-1] == ']');
	const char *port = has_port ? colon + 1 : DEFAULT_PORT_TEXT;
	int length = (int)(has_port ? (size_t)(colon - server) : strlen(server));

	if (*server && !server[strspn(server, "0123456789")]) {
		port = server;
		length = 0;
	}

	const int bracket = length > 1 && server[0] == '[' && server[length - 1] == ']';
	const long number = strtol(port, NULL, 10);
	char host[NI_MAXHOST];

	if (port[strspn(port, "0123456789")] || number < 1 || number > UINT16_MAX)
		cli_fail(EXIT_USAGE, "the port in \"%s\" is not a number from 1 to 65535", server);
	snprintf(host, sizeof(host), "%.*s", length - 2 * bracket, server + bracket);
	return connect_to_host(*host ? host : NULL, port, cause);
}

static bool is_path(const char *server)
{
	struct stat file;

	return strchr(server, '/') || (stat(server, &file) == 0 && S_ISSOCK(file.st_mode));
}

static int connect_to_defaults(char problem[MESSAGE_SIZE])
{
	const char *path_cause = "", *port_cause = "";
	int fd = connect_to_path(DEFAULT_SOCKET, &path_cause);

	if (fd < 0)
		fd = connect_to_host(NULL, DEFAULT_PORT_TEXT, &port_cause);
	snprintf(problem, MESSAGE_SIZE,
		 "no glyphd at " DEFAULT_SOCKET " (%s) or on port " DEFAULT_PORT_TEXT
		 " (%s); start it, or name it with -s",
		 path_cause, port_cause);
	return fd;
}

int connect_to_daemon(const char *server, char problem[MESSAGE_SIZE])
{
	const char *cause = "";

	if (!server)
		return connect_to_defaults(problem);

	const int fd = is_path(server) ? connect_to_path(server, &cause)
				       : connect_to_host_and_port(server, &cause);

	snprintf(problem, MESSAGE_SIZE, "no glyphd at %s (%s); is it running?", server, cause);
	return fd;
}
