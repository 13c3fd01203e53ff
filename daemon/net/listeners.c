#include "net/listeners.h"

#include "base/problem.h"
#include "common/clock.h"
#include "net/bind.h"

#include <errno.h>
#include <netdb.h>
#include <netinet/tcp.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
	ACCEPTS_PER_TURN = 16,
	PAUSE_US = 200000,
	WANTED_MAX = 4 * ENDPOINTS_MAX,
	LABEL_SIZE = PATH_SIZE + 16
};

struct listener {
	LIST_ENTRY(listener) link;
	struct listeners *all;
	struct event event;
	struct address address;
	bool adopted;
	bool wanted; /* by the settings that were last opened */
};

struct wanted {
	struct address address;
	const struct endpoint *endpoint; /* NULL for the Unix socket */
	bool optional;
};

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

/* Not evconnlistener, which accepts without limit, so that a flood would stall clients. */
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
			/* The socket stays readable, so pause, or this would spin. */
			log_warning("cannot take another client: %s; new ones must wait",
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

	struct listener *listener;

	LIST_FOREACH(listener, &all->list, link)
		event_add(&listener->event, NULL);
}

static void destroy(struct listener *listener)
{
	if (address_path(&listener->address) && !listener->adopted)
		unlink(address_path(&listener->address));
	event_del(&listener->event);
	close(event_get_fd(&listener->event));
	LIST_REMOVE(listener, link);
	free(listener);
}

/* Owns fd, whether or not it succeeds. */
static bool add(struct listeners *all, int fd, const struct address *address, bool adopted)
{
	struct listener *listener = malloc(sizeof(*listener));

	if (!listener) {
		close(fd);
		return false;
	}
	*listener = (struct listener){
		.all = all, .address = *address, .adopted = adopted, .wanted = true
	};
	LIST_INSERT_HEAD(&all->list, listener, link);
	event_assign(&listener->event, all->base, fd, EV_READ | EV_PERSIST, on_connect, listener);
	if (event_add(&listener->event, NULL) == 0)
		return true;
	destroy(listener);
	return false;
}

void listeners_init(struct listeners *listeners, struct event_base *base, accept_fn *on_accept,
		    void *context)
{
	*listeners = (struct listeners){ base, on_accept, .context = context };
	timer_init(&listeners->pause_timer, base, on_pause_end, listeners);
}

static void mark_wanted(struct listeners *all, const struct wanted *wanted, size_t count)
{
	struct listener *listener;

	LIST_FOREACH(listener, &all->list, link) {
		listener->wanted = listener->adopted;
		for (size_t i = 0; i < count; i++)
			listener->wanted |=
				address_covers(&listener->address, &wanted[i].address) &&
				address_covers(&wanted[i].address, &listener->address);
	}
}

/* With an address, only those that stand in its way. */
static void close_unwanted(struct listeners *all, const struct address *address)
{
	for (struct listener *listener = LIST_FIRST(&all->list), *next; listener; listener = next) {
		next = LIST_NEXT(listener, link);
		if (!listener->wanted && (!address || address_covers(&listener->address, address) ||
					  address_covers(address, &listener->address)))
			destroy(listener);
	}
}

void listeners_prune(struct listeners *listeners)
{
	close_unwanted(listeners, NULL);
}

bool listeners_reach_network(const struct listeners *listeners)
{
	const struct listener *listener = LIST_FIRST(&listeners->list);

	while (listener && access_is_local(&listener->address.storage))
		listener = LIST_NEXT(listener, link);
	return listener;
}

void listeners_close(struct listeners *listeners)
{
	for (struct listener *listener = LIST_FIRST(&listeners->list), *next; listener;
	     listener = next) {
		next = LIST_NEXT(listener, link);
		destroy(listener);
	}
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
	const struct listener *listener;

	/* Our own IPv6 sockets take no IPv4; the service manager's do. */
	LIST_FOREACH(listener, &all->list, link)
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
	const char *path = address_path(&wanted->address);
	const int fd = bind_listener(&wanted->address);
	const int error = fd < 0 ? -fd : add(all, fd, &wanted->address, false) ? 0 : ENOMEM;
	char label[LABEL_SIZE];

	if (endpoint)
		snprintf(label, sizeof(label), strchr(endpoint->host, ':') ? "[%s]:%u" : "%s:%u",
			 endpoint->host, endpoint->port);
	if (!error)
		log_notice("listening on %s", endpoint ? label : path);
	else if (path && wanted->optional)
		problem_begin(PROBLEM_LISTEN, LEVEL_WARNING, "cannot listen on %s: %s; %s", path,
			      strerror(error), bind_advice(error));
	else
		log_at(wanted->optional ? LEVEL_INFO : LEVEL_ERROR, "cannot listen on %s: %s; %s",
		       endpoint ? label : path, strerror(error), bind_advice(error));
	return !error || wanted->optional;
}

bool listeners_open(struct listeners *listeners, const struct listen_settings *settings,
		    gid_t socket_group)
{
	struct wanted wanted[WANTED_MAX] = { 0 };
	size_t count = 0;
	bool all_open = true;

	/* The Unix socket comes first, so that once the port answers everything does. */
	if (settings->socket_path[0])
		wanted[count++] = (struct wanted){ address_of_path(settings->socket_path), NULL,
						   settings->socket_optional };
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
