#include "net/listeners.h"

#include "base/log.h"
#include "common/clock.h"
#include "common/message.h"

#include <errno.h>
#include <netdb.h>
#include <netinet/tcp.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

enum { ACCEPTS_PER_TURN = 16, PAUSE_US = 200000, WANTED_MAX = 4 * ENDPOINTS_MAX };
enum { SOCKET_FLAGS = SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, SOCKET_FILE_MODE = 0660 };

/* A TCP or Unix address. Its unused bytes are zero, so that memcmp() can compare it. */
struct address {
	struct sockaddr_storage storage;
	socklen_t size;
};

struct listener {
	struct listener *next;
	struct listeners *all;
	struct event event;
	struct address address;
	bool adopted; /* the service manager opened it */
	bool wanted;  /* the current settings ask for it */
};

struct wanted {
	struct address address;
	const struct endpoint *endpoint; /* NULL for the Unix socket */
	bool optional;
};

static struct address address_of_path(const char *path)
{
	struct address address = { .size = sizeof(struct sockaddr_un) };
	struct sockaddr_un *local = (struct sockaddr_un *)&address.storage;

	local->sun_family = AF_UNIX;
	snprintf(local->sun_path, sizeof(local->sun_path), "%s", path);
	return address;
}

/* Returns the path of a Unix address, and NULL for a TCP address. */
static const char *address_path(const struct address *address)
{
	if (address->storage.ss_family != AF_UNIX)
		return NULL;
	return ((const struct sockaddr_un *)&address->storage)->sun_path;
}

/* Returns whether the bound address is the wanted one, or a wildcard that includes it. */
static bool address_covers(const struct address *bound, const struct address *wanted)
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

/* A socket file on which nobody listens was left by an earlier run, and can be replaced. */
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

/* Returns a non-blocking listening socket, or a negative errno. */
static int bind_listener(const struct address *address)
{
	const int fd = socket(address->storage.ss_family, SOCKET_FLAGS, 0);
	const char *path = address_path(address);
	const int on = 1;

	if (fd < 0)
		return -errno;
	if (path)
		remove_if_stale(address);
	else
		setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &on, sizeof(on));
	if (address->storage.ss_family == AF_INET6)
		setsockopt(fd, IPPROTO_IPV6, IPV6_V6ONLY, &on, sizeof(on));
	/* Nobody can connect before listen(), so the mode is in force for the first client. */
	if (bind(fd, (const struct sockaddr *)&address->storage, address->size) ||
	    (path && chmod(path, SOCKET_FILE_MODE)) || listen(fd, SOMAXCONN)) {
		const int error = errno;

		close(fd);
		return -error;
	}
	return fd;
}

static const char *bind_advice(int error)
{
	switch (error) {
	case EADDRINUSE:
		return "stop the glyphd or LCDd that uses this address, or choose another in "
		       "[server]";
	case EADDRNOTAVAIL:
	case EAFNOSUPPORT:
		return "give an address that this machine has";
	case ENOENT:
		return "create its folder, or choose another path in [server]";
	default:
		return "in [server], choose an address that this user may open";
	}
}

void listeners_reject(int fd, const char *line)
{
	char unread[256];

	send(fd, line, strlen(line), MSG_NOSIGNAL | MSG_DONTWAIT);
	/* Closing with unread input would reset the connection before the line is read. */
	recv(fd, unread, sizeof(unread), MSG_DONTWAIT);
	close(fd);
}

static void admit(struct listeners *all, int fd, const struct sockaddr_storage *peer)
{
	const int on = 1;

	if (peer->ss_family != AF_UNIX) {
		setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &on, sizeof(on));
		setsockopt(fd, SOL_SOCKET, SO_KEEPALIVE, &on, sizeof(on));
	}
	all->on_accept(all->context, fd, peer);
}

/* libevent's evconnlistener accepts without limit, so with it a flood would stall the clients. */
static void on_connect(evutil_socket_t listening_fd, short what, void *context)
{
	struct listener *listener = context;

	(void)what;
	for (int i = 0; i < ACCEPTS_PER_TURN; i++) {
		struct sockaddr_storage peer = { 0 };
		socklen_t size = sizeof(peer);
		const int fd = accept4(listening_fd, (struct sockaddr *)&peer, &size,
				       SOCK_NONBLOCK | SOCK_CLOEXEC);

		if (fd >= 0) {
			admit(listener->all, fd, &peer);
		} else if (errno == EAGAIN) {
			return;
		} else if (errno != ECONNABORTED && errno != EINTR) {
			/* The socket stays readable, so without a pause the loop would spin. */
			log_warning("cannot take another client: %s; new clients must wait",
				    strerror(errno));
			event_del(&listener->event);
			timer_set(&listener->all->pause_timer, clock_now_us() + PAUSE_US);
			return;
		}
	}
}

static void on_pause_end(void *context)
{
	const struct listeners *all = context;

	for (struct listener *listener = all->first; listener; listener = listener->next)
		event_add(&listener->event, NULL);
}

static void destroy(struct listener *listener)
{
	if (address_path(&listener->address) && !listener->adopted)
		unlink(address_path(&listener->address));
	event_del(&listener->event);
	close(event_get_fd(&listener->event));
	free(listener);
}

/* Takes ownership of fd, even on failure. */
static bool add(struct listeners *all, int fd, const struct address *address, bool adopted)
{
	struct listener *listener = malloc(sizeof(*listener));

	if (!listener) {
		close(fd);
		return false;
	}
	*listener = (struct listener){ .next = all->first,
				       .all = all,
				       .address = *address,
				       .adopted = adopted,
				       .wanted = true };
	event_assign(&listener->event, all->base, fd, EV_READ | EV_PERSIST, on_connect, listener);
	if (event_add(&listener->event, NULL)) {
		destroy(listener);
		return false;
	}
	all->first = listener;
	return true;
}

void listeners_init(struct listeners *listeners, struct event_base *base, accept_fn *on_accept,
		    void *context)
{
	*listeners = (struct listeners){ .base = base, .on_accept = on_accept, .context = context };
	timer_init(&listeners->pause_timer, base, on_pause_end, listeners);
}

static void mark_wanted(struct listeners *all, const struct wanted *wanted, size_t count)
{
	for (struct listener *listener = all->first; listener; listener = listener->next) {
		listener->wanted = listener->adopted;
		for (size_t i = 0; i < count; i++)
			listener->wanted |=
				address_covers(&listener->address, &wanted[i].address) &&
				address_covers(&wanted[i].address, &listener->address);
	}
}

/* Closes the unwanted listeners that conflict with the address, or all of them if it is NULL. */
static void close_unwanted(struct listeners *all, const struct address *address)
{
	for (struct listener **link = &all->first; *link;) {
		struct listener *listener = *link;

		if (!listener->wanted && (!address || address_covers(&listener->address, address) ||
					  address_covers(address, &listener->address))) {
			*link = listener->next;
			destroy(listener);
		} else {
			link = &listener->next;
		}
	}
}

void listeners_prune(struct listeners *listeners)
{
	close_unwanted(listeners, NULL);
}

bool listeners_reach_network(const struct listeners *listeners)
{
	for (const struct listener *one = listeners->first; one; one = one->next)
		if (!access_is_local(&one->address.storage))
			return true;
	return false;
}

void listeners_close(struct listeners *listeners)
{
	for (struct listener *listener = listeners->first; listener; listener = listener->next)
		listener->wanted = false;
	listeners_prune(listeners);
}

bool listeners_adopt(struct listeners *listeners, int fd)
{
	struct address address = { .size = sizeof(address.storage) };

	return getsockname(fd, (struct sockaddr *)&address.storage, &address.size) == 0 &&
	       evutil_make_socket_nonblocking(fd) == 0 && add(listeners, fd, &address, true);
}

static bool resolve(const struct endpoint *endpoint, struct wanted *wanted, size_t *count)
{
	const struct addrinfo hints = { .ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV };
	struct addrinfo *found;
	char port[sizeof("65535")];

	snprintf(port, sizeof(port), "%u", endpoint->port);

	const int error = getaddrinfo(endpoint->host, port, &hints, &found);

	if (error && !endpoint->optional)
		log_error("cannot listen on %s: %s; give an address of this machine",
			  endpoint->host, gai_strerror(error));
	if (error)
		return endpoint->optional;
	for (const struct addrinfo *one = found; one && *count < WANTED_MAX; one = one->ai_next) {
		struct wanted *next = &wanted[(*count)++];

		/* A name such as localhost may also stand for a family that is switched off. */
		*next = (struct wanted){ .address.size = one->ai_addrlen,
					 .endpoint = endpoint,
					 .optional =
						 endpoint->optional ||
						 (found->ai_next && one->ai_family == AF_INET6) };
		memcpy(&next->address.storage, one->ai_addr, one->ai_addrlen);
	}
	freeaddrinfo(found);
	return true;
}

static const struct listener *find_covering(const struct listeners *all,
					    const struct address *address)
{
	/* The service manager's IPv6 sockets also accept IPv4, but our own do not. */
	for (const struct listener *listener = all->first; listener; listener = listener->next)
		if (address_covers(&listener->address, address) &&
		    (listener->adopted ||
		     listener->address.storage.ss_family == address->storage.ss_family))
			return listener;
	return NULL;
}

static void give_to_group(const struct listeners *all, const char *path, gid_t group)
{
	const struct address address = address_of_path(path);
	const struct listener *listener = find_covering(all, &address);
	struct stat status;

	if (listener && !listener->adopted && group != (gid_t)-1 && lstat(path, &status) == 0 &&
	    status.st_gid != group && lchown(path, (uid_t)-1, group))
		problem_begin(
			PROBLEM_LISTEN, LEVEL_WARNING,
			"cannot give %s to its group: %s; run glyphd as a member of that group",
			path, strerror(errno));
}

static bool open_wanted(struct listeners *all, const struct wanted *wanted)
{
	const struct endpoint *endpoint = wanted->endpoint;
	const int fd = bind_listener(&wanted->address);
	int error = fd < 0 ? -fd : 0;
	const struct message label =
		endpoint ? message_format(strchr(endpoint->host, ':') ? "[%s]:%u" : "%s:%u",
					  endpoint->host, endpoint->port)
			 : message_format("%s", address_path(&wanted->address));

	if (!error && !add(all, fd, &wanted->address, false))
		error = ENOMEM;
	if (!error)
		log_notice("listening on %s", label.text);
	else if (!endpoint && wanted->optional)
		problem_begin(PROBLEM_LISTEN, LEVEL_WARNING, "cannot listen on %s: %s; %s",
			      label.text, strerror(error), bind_advice(error));
	else
		log_at(wanted->optional ? LEVEL_INFO : LEVEL_ERROR, "cannot listen on %s: %s; %s",
		       label.text, strerror(error), bind_advice(error));
	return !error || wanted->optional;
}

bool listeners_open(struct listeners *listeners, const struct listen_settings *settings,
		    gid_t socket_group)
{
	struct wanted wanted[WANTED_MAX] = { 0 };
	size_t count = 0;
	bool all_open = true;

	/* The Unix socket is opened first, so that it is ready by the time a TCP port answers. */
	if (settings->socket_path[0])
		wanted[count++] =
			(struct wanted){ .address = address_of_path(settings->socket_path),
					 .optional = settings->socket_optional };
	for (size_t i = 0; i < settings->tcp_count; i++)
		if (!resolve(&settings->tcp[i], wanted, &count))
			return false;

	mark_wanted(listeners, wanted, count);
	problem_end(PROBLEM_LISTEN, NULL);
	for (size_t i = 0; i < count; i++) {
		close_unwanted(listeners, &wanted[i].address);
		if (!find_covering(listeners, &wanted[i].address))
			all_open &= open_wanted(listeners, &wanted[i]);
		if (!wanted[i].endpoint)
			give_to_group(listeners, settings->socket_path, socket_group);
	}
	return all_open;
}
