#include "client/mqtt/display_link.h"

#include "client/place.h"
#include "common/clock.h"

#include <string.h>

#define ROWS_SCREEN "mqtt"
#define PAGE_SCREEN_PREFIX "mqtt-page-"
#define LOG_SCREEN "mqtt-log"
#define SHOW_GAP_US (50 * US_PER_MS)
#define REFRESH_US (2 * US_PER_S)
/* An alert that has waited longer for the daemon is out of date. */
#define ALERT_WAIT_MAX_US (60 * US_PER_S)

void display_link_init(struct display_link *link, const struct mqtt_options *options,
		       struct inbox *inbox, void (*on_key)(struct server *server, const char *name))
{
	*link = (struct display_link){ .inbox = inbox,
				       .priority = options->priority,
				       .lit_brightness = { "100" } };
	link->server = (struct server){ .address = options->server,
					.encoding = ENCODING_UTF8,
					.wakes = options->wakes,
					.on_key = on_key,
					.fd = -1 };
}

/*
 * Returns false if the daemon has gone. A refused request counts as done, and is logged unless it
 * repeats the last refusal or follows it too closely.
 */
static bool note_result(struct display_link *link, enum exit_code result, const char *what)
{
	if (result != EXIT_REFUSED)
		return result == EXIT_OK;

	const struct message refusal =
		message_format("glyphd refuses %s: %s", what, link->server.problem);

	if (strcmp(refusal.text, link->logged_refusal.text) != 0 &&
	    clock_now_us() >= link->warn_us) {
		cli_warn("%s", refusal.text);
		link->logged_refusal = refusal;
		link->warn_us = clock_now_us() + WARNING_GAP_US;
	}
	return true;
}

static void apply_rows_again(struct inbox *inbox)
{
	for (size_t row = 0; row < ROWS_MAX; row++)
		inbox->rows[row].is_applied = false;
}

static void take_status_line(struct display_state *state, const char *name, const char *value)
{
	const struct {
		const char *name;
		struct message *field;
	} fields[] = { { "controller", &state->controller },
		       { "keys", &state->keys },
		       { "health", &state->health },
		       { "light", &state->light },
		       { "light_override", &state->light_override },
		       { "brightness", &state->brightness } };

	for (size_t i = 0; i < COUNT_OF(fields); i++)
		if (strcmp(fields[i].name, name) == 0)
			*fields[i].field = message_format("%s", value);
	/* The display works without its fonts, so their absence must not set off an automation. */
	if (strstr(name, "problem") && strcmp(name, "font_problem") != 0 && !*state->problem.text)
		state->problem = message_format("%s", value);
}

/* Forgets a request that another client has overridden, or it would return after a restart. */
static void forget_if_changed(struct request *request, const struct message *state)
{
	if (request->is_applied && strcmp(request->value.text, state->text) != 0)
		request->is_known = false;
}

static void remember_brightness(struct display_link *link)
{
	if (strtol(link->state.brightness.text, NULL, 10) > 0)
		link->lit_brightness = link->state.brightness;
}

static void refresh(struct display_link *link)
{
	struct server *server = &link->server;
	const unsigned cols = server->cols, rows = server->rows;
	struct display_state state = { 0 };
	struct words words;

	if (server_ask_size(server) != EXIT_OK)
		return;
	if (server->cols != cols || server->rows != rows)
		apply_rows_again(link->inbox);
	server_send(server, "status");
	while (server_read_reply(server, &words) == EXIT_OK && words.count)
		if (words.count >= 3)
			take_status_line(&state, words.word[1], words.word[2]);
	if (server->fd < 0)
		return;
	link->state = state;
	remember_brightness(link);
	/*
	 * Sleep and alerts change the light but not its override. An older daemon omits the
	 * override.
	 */
	forget_if_changed(&link->inbox->light,
			  *state.light_override.text ? &state.light_override : &state.light);
	forget_if_changed(&link->inbox->brightness, &state.brightness);
}

static void connect_to_glyphd(struct display_link *link)
{
	struct server *server = &link->server;

	if (!server_reconnect(server))
		return;
	server_require_version(server->can_place, cli_program);
	cli_note("connected to glyphd, whose display is %ux%u", server->cols, server->rows);
	link->is_outage_logged = false;
	apply_rows_again(link->inbox);
	for (size_t i = 0; i < COUNT_OF(link->inbox->pages); i++)
		link->inbox->pages[i].request.is_applied = false;
	link->inbox->light.is_applied = link->inbox->brightness.is_applied = false;
	server_send(server, "client_set -name %s\nkey_watch on", cli_program);
	if (server_await(server) != EXIT_NO_DAEMON)
		note_result(link, server_await(server), "to report key presses");
}

static bool is_due(const struct request *request)
{
	return request->is_known && !request->is_applied;
}

static void put_row(struct display_link *link, unsigned row, const char *text)
{
	struct server *server = &link->server;
	const struct place place = { .screen = ROWS_SCREEN,
				     .priority = link->priority,
				     .top = row };

	if (row > server->rows && *text) {
		snprintf(server->problem, sizeof(server->problem), "the display has only %u",
			 server->rows);
		note_result(link, EXIT_REFUSED, message_format("row %u", row).text);
	}
	place_begin(&place, server);
	place_set_priority(&place, server);
	if (*text && row <= server->rows)
		place_put_label(place, server, row, "left", text);
	else
		place_erase(&place, server);
	link->inbox->rows[row - 1].is_applied = note_result(link, server_commit(server), "a row");
}

/* Sends the light or the brightness. The value counts as the state until the next refresh. */
static void apply_setting(struct display_link *link, struct request *request, const char *command,
			  const char *what, struct message *state)
{
	if (!is_due(request) || link->server.fd < 0)
		return;
	server_send(&link->server, "%s %s", command, request->value.text);

	const enum exit_code result = server_await(&link->server);

	request->is_applied = note_result(link, result, what);
	if (result == EXIT_OK && strcmp(request->value.text, "open") != 0)
		*state = message_format("%s", request->value.text);
	link->refresh_us = clock_now_us() + SHOW_GAP_US;
}

static void set_brightness(struct display_link *link)
{
	apply_setting(link, &link->inbox->brightness, "display_brightness", "the brightness",
		      &link->state.brightness);
	remember_brightness(link);
}

/* Switching on at a brightness of 0 would show nothing, so the last brightness is restored. */
static void set_light(struct display_link *link)
{
	struct request *light = &link->inbox->light, *brightness = &link->inbox->brightness;

	if (is_due(light) && strcmp(light->value.text, "on") == 0 &&
	    light->asked_us > brightness->asked_us && link->server.fd >= 0) {
		/* Another client may have dimmed it since the last refresh. */
		refresh(link);
		if (strcmp(link->state.brightness.text, "0") == 0)
			inbox_set(brightness, link->lit_brightness.text);
		set_brightness(link);
	}
	apply_setting(link, light, "display_backlight", "to switch the light", &link->state.light);
}

/* An alert wraps onto as many rows as it needs. A page's lines share the display's rows. */
static enum exit_code show_lines(struct server *server, struct place place, struct payload payload)
{
	static struct lines lines;

	lines.count = 0;
	for (char *rest = payload.text, *line;
	     lines.count < PUT_ROWS_MAX && (line = strsep(&rest, "\n"));)
		snprintf(lines.text[lines.count++], TEXT_SIZE, "%s", line);
	return place_show_lines(&place, server, &lines, "auto", place.is_alert);
}

static bool put_page(struct display_link *link, const struct named_page *page)
{
	const struct payload *lines = &page->request.value;
	const struct message screen = message_format(PAGE_SCREEN_PREFIX "%s", page->name);
	const struct place place = { .screen = screen.text,
				     .priority = link->priority,
				     .whole = true,
				     .is_large = true,
				     .top = 1 };

	if (!*lines->text)
		return note_result(link, place_clear(&place, &link->server), "to remove a page");
	return note_result(link, show_lines(&link->server, place, *lines), "a page");
}

/* Alerts share ALERTS_MAX screens, so that a flood cannot keep the display busy for long. */
static bool show_alert(struct display_link *link, struct payload alert)
{
	const struct message screen =
		message_format("alert-mqtt-%u", link->alert_count++ % ALERTS_MAX);

	return note_result(link, show_lines(&link->server, place_of_alert(screen.text), alert),
			   "an alert");
}

static bool add_to_log(struct display_link *link, const char *line)
{
	struct server *server = &link->server;
	const struct place place = {
		.screen = LOG_SCREEN, .whole = true, .top = 1, .bottom = TO_EDGE
	};

	if (!*line)
		return note_result(link, place_clear(&place, server), "to remove the log");
	place_begin(&place, server);
	place_put_box(&place, server, "region", message_format("wrap %d", SCROLL_SPEED).text);
	place_send(&place, server, "region_append", "%s", QUOTED(line));
	return note_result(link, server_commit(server), "a line of the log");
}

static bool has_requests(const struct inbox *inbox)
{
	for (size_t row = 0; row < ROWS_MAX; row++)
		if (is_due(&inbox->rows[row]))
			return true;
	for (size_t i = 0; i < COUNT_OF(inbox->pages); i++)
		if (is_due(&inbox->pages[i].request))
			return true;
	return is_due(&inbox->light) || is_due(&inbox->brightness) || inbox->alerts.count ||
	       inbox->log.count;
}

static void drop_stale_alerts(struct payload_queue *alerts)
{
	const size_t count = alerts->count;

	while (alerts->count &&
	       clock_now_us() - alerts->added_us[alerts->first] > ALERT_WAIT_MAX_US)
		payload_queue_drop_oldest(alerts);
	if (alerts->count < count)
		cli_warn(
			"an alert is dropped, because it has waited more than a minute for glyphd");
}

static void apply_requests(struct display_link *link)
{
	struct inbox *inbox = link->inbox;
	const struct server *server = &link->server;

	set_brightness(link);
	set_light(link);
	for (unsigned row = 0; row < ROWS_MAX && server->fd >= 0; row++)
		if (is_due(&inbox->rows[row]))
			put_row(link, row + 1, inbox->rows[row].value.text);
	for (size_t i = 0; i < COUNT_OF(inbox->pages) && server->fd >= 0; i++)
		if (is_due(&inbox->pages[i].request))
			inbox->pages[i].request.is_applied = put_page(link, &inbox->pages[i]);
	while (inbox->log.count && server->fd >= 0 &&
	       add_to_log(link, payload_queue_oldest(&inbox->log)->text))
		payload_queue_drop_oldest(&inbox->log);
	drop_stale_alerts(&inbox->alerts);
	while (inbox->alerts.count && server->fd >= 0 &&
	       show_alert(link, *payload_queue_oldest(&inbox->alerts)))
		payload_queue_drop_oldest(&inbox->alerts);
	link->show_us = clock_now_us() + SHOW_GAP_US;
}

static void note_outage(struct display_link *link)
{
	if (!link->is_outage_logged)
		cli_note("retrying until it works: %s", link->server.problem);
	link->is_outage_logged = true;
	link->state.health = message_format("no daemon");
	link->state.problem = message_format("%s", link->server.problem);
	link->refresh_us = MIN(link->refresh_us, clock_now_us() + RECONNECT_MS * US_PER_MS);
}

int64_t display_link_work(struct display_link *link)
{
	struct server *server = &link->server;

	server_read_events(server, 0);
	if (clock_now_us() >= link->refresh_us) {
		if (server->fd < 0)
			connect_to_glyphd(link);
		if (server->fd >= 0)
			refresh(link);
		link->refresh_us = clock_now_us() + REFRESH_US;
	}
	if (server->fd >= 0 && has_requests(link->inbox) && clock_now_us() >= link->show_us)
		apply_requests(link);
	server_read_events(server, 0);
	if (server->fd < 0)
		note_outage(link);
	return MIN(link->refresh_us,
		   server->fd >= 0 && has_requests(link->inbox) ? link->show_us : NEVER);
}
