/* The connection to the broker, which is made again whenever it is lost. */
#pragma once

#include "client/mqtt/inbox.h"
#include "client/mqtt/options.h"
#include "common/message.h"

#include <poll.h>

struct broker {
	const struct mqtt_options *options;
	struct inbox *inbox;
	struct mosquitto *client;
	bool is_connected;
	int64_t announce_us;	 /* when to publish all retained topics again; or NEVER */
	unsigned described_rows; /* the most rows in any description on the broker */

	bool uses_3_1_1;  /* in place of MQTT 5, in this attempt or the next */
	int64_t retry_us; /* NEVER while the socket is open */
	int64_t back_off_us, connected_us;
	int64_t answer_due_us; /* for the CONNACK, then for the echo of our status; or NEVER */
	int64_t echo_due_us;   /* for the description to come back; or NEVER */
	bool has_published, has_lost_description;
	struct message library_error, logged_problem;
};

/* Sets up the broker without connecting. The options and the inbox must outlive it. */
void broker_init(struct broker *broker, const struct mqtt_options *options, struct inbox *inbox);

/* Connects if that is due, and reads and writes briefly. Returns the time for the next call. */
int64_t broker_work(struct broker *broker);
struct pollfd broker_pollfd(const struct broker *broker);

/* Returns whether a message would be sent at once. Otherwise it would pile up in memory. */
bool broker_is_ready(const struct broker *broker);

/* Returns the topic glyphd/NAME/SUBTOPIC. */
struct message broker_topic(const struct broker *broker, const char *subtopic);
void broker_publish(struct broker *broker, const char *topic, const char *text, bool retains);
/* Publishes to the discovery topic. Discovery must not be off. */
void broker_publish_description(struct broker *broker, const char *json);
