/*
 * Admits clients, carries lines between each connection and its session, and sends the glass to
 * viewers, which are the clients that watch it or wait for a snapshot.
 */
#include "service/peers.h"

#include "base/hash.h"
#include "net/connection.h"
#include "net/listeners.h"
#include "protocol/session.h"
#include "scene/light.h"

#include <inttypes.h>
#include <sys/resource.h>

enum {
	CLIENTS_MAX = 1024,
	SOCKET_RESERVE = 8, /* clients beyond the limit, on the Unix socket alone */
	/* These serve that reserve, listeners, devices, the state file, and refusing a client. */
	SPARE_DESCRIPTORS = 40,
	/* Watchers get at most 40 updates a second. */
	PUSH_INTERVAL_US = 25000,
};

struct peer {
	LIST_ENTRY(peer) link;
	struct peers *all;
	struct sockaddr_storage address;
	struct connection *connection;
	struct session *session; /* NULL once the connection has begun to close */

	LIST_ENTRY(peer) viewer_link;
	bool watching, awaits_snapshot;
	uint64_t seen_hash; /* of the last glass that watch sent */
	uint64_t awaited_frame_number;
};

/* Records what the client wants of the glass, and keeps the list of viewers true. */
static void set_viewing(struct peer *peer, bool watching, bool awaits_snapshot)
{
	struct peers *all = peer->all;
	const bool was_viewer = peer->watching || peer->awaits_snapshot;
	const bool is_viewer = watching || awaits_snapshot;

	if (is_viewer && !was_viewer)
		LIST_INSERT_HEAD(&all->viewers, peer, viewer_link);
	if (!is_viewer && was_viewer)
		LIST_REMOVE(peer, viewer_link);
	peer->watching = watching;
	peer->awaits_snapshot = awaits_snapshot;
	if (all->display->panel)
		panel_follow_glass(all->display->panel, !LIST_EMPTY(&all->viewers));
}

/* The glass is read once for all viewers. */
struct glass_reading {
	struct glass glass;
	uint64_t hash;
	int64_t now_us;
	bool may_push;
};

/*
 * Answers a snapshot once its frame has been shown, and resumes the connection. If the panel would
 * take too long, the answer is how the newest frame will look. Returns when to try again, or NEVER.
 */
static int64_t answer_snapshot(struct peer *peer, const struct glass_reading *reading)
{
	struct panel *panel = peer->all->display->panel;
	const int64_t until_us = panel_awaited_until_us(panel);
	const bool is_shown = reading->glass.frame_number >= peer->awaited_frame_number;
	struct glass preview;

	if (!is_shown && reading->now_us < until_us)
		return until_us;
	if (!is_shown && !panel_preview(panel, &preview))
		return reading->now_us + PUSH_INTERVAL_US;
	session_send_glass(peer->session, is_shown ? &reading->glass : &preview, true);
	connection_resume(peer->connection);
	set_viewing(peer, peer->watching, false);
	return NEVER;
}

/* Sends the glass to a watcher if it has changed. Returns when to try again, or NEVER. */
static int64_t push_to_watcher(struct peer *peer, const struct glass_reading *reading)
{
	if (!reading->glass.frame_number || peer->seen_hash == reading->hash ||
	    connection_is_behind(peer->connection))
		return NEVER;
	if (!reading->may_push)
		return peer->all->next_push_us;
	session_send_glass(peer->session, &reading->glass, false);
	peer->seen_hash = reading->hash;
	peer->all->next_push_us = reading->now_us + PUSH_INTERVAL_US;
	return NEVER;
}

static uint64_t hash_glass(const struct glass *glass)
{
	uint64_t hash = hash_bytes(HASH_START, &glass->cursor, sizeof(glass->cursor));

	/* A pixel display also has dots between its cells and in its margins. */
	hash = hash_bytes(hash, &glass->pixels, sizeof(glass->pixels));
	for (unsigned row = 0; row < glass->rows; row++)
		hash = hash_bytes(hash, glass->cells[row],
				  glass->cols * sizeof(glass->cells[0][0]));
	hash = hash_bytes(hash, &glass->backlight, sizeof(glass->backlight));
	return hash_bytes(hash, &glass->powered, sizeof(glass->powered));
}

static void on_viewers_timer(void *context)
{
	struct peers *all = context;
	struct glass_reading reading = { .now_us = clock_now_us() };
	int64_t next_us = NEVER;

	panel_glass(all->display->panel, &reading.glass);
	reading.hash = hash_glass(&reading.glass);
	reading.may_push = reading.now_us >= all->next_push_us;
	for (struct peer *peer = LIST_FIRST(&all->viewers), *next; peer; peer = next) {
		next = LIST_NEXT(peer, viewer_link);

		const int64_t push_us = peer->watching ? push_to_watcher(peer, &reading) : NEVER;
		const int64_t answer_us =
			peer->awaits_snapshot ? answer_snapshot(peer, &reading) : NEVER;

		next_us = MIN(next_us, MIN(push_us, answer_us));
	}
	timer_set(&all->viewers_timer, next_us);
}

void peers_update_viewers(struct peers *all)
{
	if (!LIST_EMPTY(&all->viewers))
		timer_fire_soon(&all->viewers_timer);
}

static void send_reply(void *context, const char *lines, size_t size)
{
	connection_reply(((struct peer *)context)->connection, lines, size);
}

static void send_event(void *context, const char *line, size_t size, bool before_reply)
{
	connection_event(((struct peer *)context)->connection, line, size, before_reply);
}

static void watch(void *context, bool on)
{
	struct peer *peer = context;

	set_viewing(peer, on, peer->awaits_snapshot);
	peer->seen_hash = 0;
	peers_update_viewers(peer->all);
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

	const enum outcome next = session_handle(peer->session, line);

	display_schedule_update(all->display);
	if (next == AWAITS_GLASS) {
		set_viewing(peer, peer->watching, true);
		peer->awaited_frame_number = display_flush(all->display);
		peers_update_viewers(all);
	}
	return results[next];
}

static void on_caught_up(void *context)
{
	struct peer *peer = context;

	if (peer->watching)
		peers_update_viewers(peer->all);
}

static void on_end(void *context)
{
	struct peer *peer = context;
	struct peers *all = peer->all;

	if (!peer->session)
		return;
	all->scene->now_us = clock_now_us();
	set_viewing(peer, false, false);
	session_destroy(peer->session);
	peer->session = NULL;
	display_schedule_update(all->display);
}

static void destroy(void *context)
{
	struct peer *peer = context;

	on_end(peer);
	if (peer->connection)
		connection_destroy(peer->connection);
	LIST_REMOVE(peer, link);
	peer->all->count--;
	free(peer);
}

static bool add(struct peers *all, int fd, const struct sockaddr_storage *address,
		enum access access)
{
	static const struct session_host host = { .reply = send_reply,
						  .event = send_event,
						  .watch = watch,
						  .report_status = report_status };
	static const struct connection_ops ops = { on_line, on_caught_up, on_end, destroy };
	struct peer *peer = calloc(1, sizeof(*peer));
	char name[INET6_ADDRSTRLEN];

	if (!peer)
		return false;
	peer->all = all;
	peer->address = *address;
	LIST_INSERT_HEAD(&all->list, peer, link);
	all->count++;
	peer->session = session_create(all->scene, access, &host, peer);
	if (peer->session)
		peer->connection =
			connection_create(all->display->base, fd, &all->backlog_bytes, &ops, peer);
	if (!peer->session || !peer->connection) {
		destroy(peer);
		return false;
	}
	connection_set_guest(peer->connection, access == ACCESS_GUEST);
	log_info("a client connected from %s, as client %" PRIu64, access_describe(address, name),
		 peer->session->number);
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
		if (!peer->session)
			continue;

		const enum access access = access_or_warn(peers, &peer->address);

		connection_set_guest(peer->connection, access == ACCESS_GUEST);
		if (access == ACCESS_DENIED)
			connection_refuse(peer->connection, not_allowed);
		else
			session_set_access(peer->session, access);
	}
}

/*
 * Closes a connection to make room for a newcomer with this access: the newest guest, or else the
 * oldest that has not said hello or is closing anyway. A guest displaces only guests that have not
 * said hello. Returns false if no connection may be closed.
 */
static bool evict_for(struct peers *all, enum access access)
{
	struct peer *peer, *evicted = NULL;

	LIST_FOREACH(peer, &all->list, link) {
		const struct session *session = peer->session;
		const bool is_guest = session && session->access == ACCESS_GUEST;

		if (is_guest && access > ACCESS_GUEST) {
			evicted = peer;
			break;
		}
		if (!session || (!session->client && (is_guest || access > ACCESS_GUEST)))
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

/* Asks for enough descriptors, and returns how many clients the granted number will serve. */
static size_t ask_for_descriptors(void)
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
		.limit = ask_for_descriptors(),
		.started_us = clock_now_us(),
	};
	timer_init(&peers->viewers_timer, display->base, on_viewers_timer, peers);
}

void peers_release(struct peers *peers)
{
	for (struct peer *peer = LIST_FIRST(&peers->list), *next; peer; peer = next) {
		next = LIST_NEXT(peer, link);
		destroy(peer);
	}
}
