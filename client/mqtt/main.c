/* glyphd-mqtt, which joins one display to an MQTT broker. */
#include "client/mqtt/discovery.h"
#include "client/mqtt/display_link.h"
#include "common/clock.h"
#include "common/names.h"

#include <signal.h>
#include <string.h>
#include <unistd.h>

const char cli_program[] = "glyphd-mqtt";

enum state_topic {
	STATE_STATUS,
	STATE_HEALTH,
	STATE_PROBLEM,
	STATE_LIGHT,
	STATE_BRIGHTNESS,
	STATE_FIRST_ROW,
	STATE_COUNT = STATE_FIRST_ROW + ROWS_MAX
};

struct bridge {
	struct mqtt_options options;
	struct inbox inbox;
	struct broker broker;
	struct display_link link;
	struct description description;

	/* This is what the broker retains, so that only changes are published. */
	struct published {
		struct description description;
		struct payload states[STATE_COUNT];
		bool has_state[STATE_COUNT];
	} published;
};

static void publish_state(struct bridge *bridge, unsigned index, const char *subtopic,
			  const char *text)
{
	const struct payload payload = payload_from(text, strlen(text), STATE_LETTERS_MAX, false);
	struct published *published = &bridge->published;

	if (published->has_state[index] && strcmp(published->states[index].text, payload.text) == 0)
		return;
	published->has_state[index] = true;
	published->states[index] = payload;
	broker_publish(&bridge->broker, broker_topic(&bridge->broker, subtopic).text, payload.text,
		       true);
}

static void publish_description(struct bridge *bridge)
{
	struct description *description = &bridge->description;
	const struct display_link *link = &bridge->link;
	struct message keys = link->state.keys;

	if (!*link->state.controller.text)
		return;
	description->cols = link->server.cols;
	description->rows = link->server.rows;
	description->rows_ever = MAX(description->rows_ever, description->rows);
	description->rows_ever = MAX(description->rows_ever, bridge->broker.described_rows);
	description->has_brightness = *link->state.brightness.text != '\0';
	/* The bytes after the text must be zeros, since memcmp compares them too. */
	strncpy(description->controller.text, link->state.controller.text,
		sizeof(description->controller.text));
	for (char *rest = *keys.text ? keys.text : NULL, *name; (name = strsep(&rest, ","));)
		discovery_add_key(description, name + (*name == ' '));
	if (memcmp(description, &bridge->published.description, sizeof(*description)) != 0)
		discovery_publish(&bridge->broker, description);
	bridge->published.description = *description;
}

/* A request is published once it shows, or at once while there is no daemon to show it. */
static bool is_settled(const struct bridge *bridge, const struct request *request)
{
	return request->is_known && (request->is_applied || bridge->link.server.fd < 0);
}

/* The empty state of a removed page deletes what the broker retains for it. */
static void publish_page(struct bridge *bridge, struct named_page *page)
{
	if (page->is_published || !is_settled(bridge, &page->request))
		return;

	const struct message topic =
		broker_topic(&bridge->broker, message_format("page/%s", page->name).text);

	broker_publish(&bridge->broker, topic.text, page->request.value.text, true);
	page->is_published = true;
}

static void publish_changes(struct bridge *bridge)
{
	const struct display_state *state = &bridge->link.state;

	if (clock_now_us() >= bridge->broker.announce_us) {
		bridge->broker.announce_us = NEVER;
		memset(&bridge->published, 0, sizeof(bridge->published));
		for (size_t i = 0; i < COUNT_OF(bridge->inbox.pages); i++)
			bridge->inbox.pages[i].is_published = false;
	}
	publish_description(bridge);
	publish_state(bridge, STATE_HEALTH, "health", state->health.text);
	publish_state(bridge, STATE_PROBLEM, "problem",
		      *state->problem.text ? state->problem.text : "none");
	if (*state->light.text)
		publish_state(bridge, STATE_LIGHT, "light",
			      strcmp(state->light.text, "on") == 0 ? "ON" : "OFF");
	if (*state->brightness.text)
		publish_state(bridge, STATE_BRIGHTNESS, "brightness", state->brightness.text);
	for (unsigned row = 0; row < bridge->link.server.rows; row++) {
		const struct request *request = &bridge->inbox.rows[row];

		if (is_settled(bridge, request))
			publish_state(bridge, STATE_FIRST_ROW + row,
				      message_format("row/%u", row + 1).text, request->value.text);
	}
	for (size_t i = 0; i < COUNT_OF(bridge->inbox.pages); i++)
		publish_page(bridge, &bridge->inbox.pages[i]);
	publish_state(bridge, STATE_STATUS, "status", "online");
}

static void on_key(struct server *server, const char *name)
{
	struct bridge *bridge = CONTAINER_OF(server, struct bridge, link.server);

	discovery_add_key(&bridge->description, name);
	if (!broker_is_ready(&bridge->broker))
		return;
	publish_description(bridge);
	discovery_publish_key(&bridge->broker, name);
}

/* Exiting without a DISCONNECT makes the broker publish the will. Nothing needs to be saved. */
static void on_signal(int number)
{
	(void)number;
	_exit(EXIT_OK);
}

int main(int argc, char **argv)
{
	static struct bridge bridge;

	mqtt_options_parse(&bridge.options, argc, argv);
	signal(SIGTERM, on_signal);
	signal(SIGINT, on_signal);
	broker_init(&bridge.broker, &bridge.options, &bridge.inbox);
	display_link_init(&bridge.link, &bridge.options, &bridge.inbox, on_key);
	for (size_t i = 0; i < USUAL_KEY_COUNT; i++)
		discovery_add_key(&bridge.description, usual_key_names[i]);
	for (;;) {
		int64_t due_us = broker_work(&bridge.broker);
		const int64_t display_due_us = display_link_work(&bridge.link);

		if (broker_is_ready(&bridge.broker)) {
			publish_changes(&bridge);
			due_us = MIN(due_us, bridge.broker.announce_us);
		}

		struct pollfd fds[] = { broker_pollfd(&bridge.broker),
					{ .fd = bridge.link.server.fd, .events = POLLIN } };
		const int64_t wait_us = MIN(due_us, display_due_us) - clock_now_us();

		poll(fds, COUNT_OF(fds), (int)howmany(MAX(wait_us, 0), US_PER_MS));
	}
}
