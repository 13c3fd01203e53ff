#include "service/peers.h"

#include "net/listeners.h"
#include "scene/light.h"

#include <inttypes.h>
#include <sys/resource.h>

enum {
	CLIENTS_MAX = 1024,
	SOCKET_RESERVE = 8, /* beyond the limit, for the Unix socket alone */
	/* That reserve, listeners, devices, the state file, and turning one client away. */
	SPARE_DESCRIPTORS = 40,
};

struct peer {
	LIST_ENTRY(peer) link;
	struct peers *all;
	struct sockaddr_storage address;
	struct viewer viewer; /* owns the connection, and until its end the session */
};

static void send_reply(void *context, const char *lines, size_t size)
{
	connection_reply(((struct peer *)context)->viewer.connection, lines, size);
}

static void send_event(void *context, const char *line, size_t size, bool before_reply)
{
	connection_event(((struct peer *)context)->viewer.connection, line, size, before_reply);
}

static void watch(void *context, bool on)
{
	struct peer *peer = context;

	viewers_watch(&peer->all->viewers, &peer->viewer, on);
}

static void report_status(void *context, struct session *session)
{
	const struct peers *all = ((struct peer *)context)->all;
	const struct hardware_settings *hardware = panel_settings(all->display->panel);
	struct message keys = { "" };
	struct panel_status panel;

	for (size_t key = 0; key < hardware->bus.key_count; key++)
		message_list(&keys, hardware->bus.keys[key].name);

	panel_status(all->display->panel, &panel);
	session_report(session, "controller", all->scene->display.controller);
	session_report(session, "size",
		       message_format("%dx%d", all->scene->cols, all->scene->rows).text);
	session_report(session, "rom", all->scene->display.rom);
	session_report(session, "bus", hardware->bus.type->name);
	session_report(session, "device", hardware->bus.device);
	session_report(session, "health", panel.online ? "ok" : "offline");
	session_report(session, "problem", panel.problem);
	session_report(session, "readable", panel.readable ? "yes" : "no");
	session_report_count(session, "uptime_s",
			     (uint64_t)((clock_now_us() - all->started_us) / US_PER_S));
	session_report_count(session, "frames", panel.frames);
	session_report_count(session, "transfers", panel.transfers);
	session_report_count(session, "device_calls", panel.device_calls);
	session_report_count(session, "bus_errors", panel.bus_errors);
	session_report_count(session, "repairs", panel.repairs);
	session_report_count(session, "checks", panel.checks);
	session_report(session, "miswired", panel.miswired ? "yes" : "no");
	session_report(session, "light",
		       light_decide(light_inputs_of(all->scene)).is_lit ? "on" : "off");
	session_report(session, "keys", keys.text);
}

static enum line_result on_line(void *context, char *line)
{
	static const enum line_result results[] = {
		[SUCCEEDED] = LINE_TAKEN,     [ANSWERED] = LINE_TAKEN,
		[AWAITS_GLASS] = LINE_PAUSES, [UNFINISHED] = LINE_UNFINISHED,
		[CLOSES] = LINE_CLOSES,
	};
	struct peer *peer = context;
	struct peers *all = peer->all;

	all->scene->now_us = clock_now_us();

	const enum outcome next = session_handle(peer->viewer.session, line);

	display_schedule_update(all->display);
	if (next == AWAITS_GLASS)
		viewers_snapshot(&all->viewers, &peer->viewer);
	return results[next];
}

static void on_caught_up(void *context)
{
	struct peer *peer = context;

	if (peer->viewer.watching)
		viewers_schedule_update(&peer->all->viewers);
}

static void on_end(void *context)
{
	struct peer *peer = context;
	struct peers *all = peer->all;

	if (!peer->viewer.session)
		return;
	all->scene->now_us = clock_now_us();
	viewers_forget(&all->viewers, &peer->viewer);
	session_destroy(peer->viewer.session);
	peer->viewer.session = NULL;
	display_schedule_update(all->display);
}

static void destroy(void *context)
{
	struct peer *peer = context;

	on_end(peer);
	if (peer->viewer.connection)
		connection_destroy(peer->viewer.connection);
	LIST_REMOVE(peer, link);
	peer->all->count--;
	free(peer);
}

static bool add(struct peers *all, int fd, const struct sockaddr_storage *address,
		enum access access)
{
	static const struct session_host host = { send_reply, send_event, watch, report_status };
	static const struct connection_ops ops = { on_line, on_caught_up, on_end, destroy };
	struct peer *peer = calloc(1, sizeof(*peer));
	char name[INET6_ADDRSTRLEN];

	if (!peer)
		return false;
	peer->all = all;
	peer->address = *address;
	LIST_INSERT_HEAD(&all->list, peer, link);
	all->count++;
	peer->viewer.session = session_create(all->scene, access, &host, peer);
	if (peer->viewer.session)
		peer->viewer.connection =
			connection_create(all->display->base, fd, &all->backlog_bytes, &ops, peer);
	if (!peer->viewer.session || !peer->viewer.connection) {
		destroy(peer);
		return false;
	}
	connection_set_guest(peer->viewer.connection, access == ACCESS_GUEST);
	log_info("a client connected from %s, as client %" PRIu64, access_describe(address, name),
		 peer->viewer.session->number);
	return true;
}

static const char not_allowed[] = "huh? This address is not in [server] allow\n";

static enum access access_or_warn(const struct peers *all, const struct sockaddr_storage *address)
{
	const enum access access = access_of(all->settings, address);
	char name[INET6_ADDRSTRLEN];

	if (access == ACCESS_DENIED)
		log_warning("refused a client at %s: to let it in, add it to [server] allow",
			    access_describe(address, name));
	return access;
}

void peers_check_access(struct peers *peers)
{
	struct peer *peer;

	LIST_FOREACH(peer, &peers->list, link) {
		if (!peer->viewer.session)
			continue;

		const enum access access = access_or_warn(peers, &peer->address);

		connection_set_guest(peer->viewer.connection, access == ACCESS_GUEST);
		if (access == ACCESS_DENIED)
			connection_refuse(peer->viewer.connection, not_allowed);
		else
			session_set_access(peer->viewer.session, access);
	}
}

/*
 * Close a connection for a newcomer with this access: the newest guest, or else the oldest that has
 * not said hello or is closing anyway. A guest displaces only guests that have not said hello.
 */
static bool evict_for(struct peers *all, enum access access)
{
	struct peer *peer, *evicted = NULL;

	LIST_FOREACH(peer, &all->list, link) {
		const struct session *session = peer->viewer.session;
		const bool is_guest = session && session->access == ACCESS_GUEST;

		if (is_guest && access > ACCESS_GUEST) {
			evicted = peer;
			break;
		}
		if (!session ||
		    (!session_said_hello(session) && (is_guest || access > ACCESS_GUEST)))
			evicted = peer;
	}
	if (!evicted)
		return false;
	destroy(evicted);
	return true;
}

void peers_accept(void *context, int fd, const struct sockaddr_storage *address)
{
	struct peers *all = context;
	const enum access access = access_or_warn(all, address);
	const size_t limit =
		all->limit +
		(address->ss_family == AF_UNIX ? MIN(SOCKET_RESERVE, all->limit / 4) : 0);

	if (access == ACCESS_DENIED) {
		listeners_reject(fd, not_allowed);
		return;
	}
	if (all->count >= limit && !evict_for(all, access)) {
		log_warning("turning clients away: %zu are connected, which is the limit",
			    all->limit);
		listeners_reject(
			fd, message_format("huh? Too many clients: the limit is %zu\n", all->limit)
				    .text);
	} else if (!add(all, fd, address, access)) {
		listeners_reject(fd, "huh? Out of memory\n");
	}
}

/* Ask for enough descriptors, and return how many clients those granted will serve. */
static size_t client_limit(void)
{
	const rlim_t wanted = CLIENTS_MAX + SPARE_DESCRIPTORS;
	struct rlimit limit;

	if (getrlimit(RLIMIT_NOFILE, &limit) || limit.rlim_cur >= wanted)
		return CLIENTS_MAX;

	const struct rlimit raised = { MIN(wanted, limit.rlim_max), limit.rlim_max };
	const rlim_t granted = setrlimit(RLIMIT_NOFILE, &raised) ? limit.rlim_cur : raised.rlim_cur;

	return (size_t)(granted - MIN(granted / 2, SPARE_DESCRIPTORS));
}

void peers_init(struct peers *peers, struct display *display,
		const struct listen_settings *settings)
{
	*peers = (struct peers){
		.scene = display->scene,
		.display = display,
		.settings = settings,
		.limit = client_limit(),
		.started_us = clock_now_us(),
	};
	viewers_init(&peers->viewers, display);
}

void peers_release(struct peers *peers)
{
	for (struct peer *peer = LIST_FIRST(&peers->list), *next; peer; peer = next) {
		next = LIST_NEXT(peer, link);
		destroy(peer);
	}
}
