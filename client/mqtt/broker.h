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
	int64_t announce_us;	 /* when all that is retained should be published again; or NEVER */
	unsigned described_rows; /* the most in any description that the broker has had */

	bool uses_3_1_1;  /* in place of MQTT 5, in this attempt or the next */
	int64_t retry_us; /* NEVER while the socket is open */
	int64_t back_off_us, connected_us;
	/* For the broker's answer, and later for our own status to come back; or NEVER. */
	int64_t answer_due_us;
	int64_t echo_due_us; /* for the description to come back; or NEVER */
	bool has_published, has_lost_description;
	struct message library_error, logged_problem;
};

/* Borrows options and inbox, to which it hands what arrives. This does not connect. */
void broker_init(struct broker *broker, const struct mqtt_options *options, struct inbox *inbox);

/* Connect if that is due, and read and write for a moment. Returns when to call it again. */
int64_t broker_work(struct broker *broker);
struct pollfd broker_pollfd(const struct broker *broker);

/* Whether it takes more now. If not, what is published waits in memory. */
bool broker_is_ready(const struct broker *broker);

/* glyphd/NAME/ and then this. */
struct message broker_topic(const struct broker *broker, const char *subtopic);
void broker_publish(struct broker *broker, const char *topic, const char *text, bool retains);
/* To the discovery topic, which must not be off. */
void broker_publish_description(struct broker *broker, const char *json);
