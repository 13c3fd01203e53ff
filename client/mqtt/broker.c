#include "client/mqtt/broker.h"

#include "client/cli.h"
#include "common/clock.h"

#include <errno.h>
#include <mosquitto.h>
#include <mqtt_protocol.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#define TOPIC_OF_ALL "glyphd/all/alert"
/* Home Assistant announces its start on this topic, whatever its discovery prefix is. */
#define TOPIC_OF_BIRTH "homeassistant/status"
#define BACK_OFF_MIN_US (250 * US_PER_MS)
#define BACK_OFF_MAX_US (4 * US_PER_S)
#define ANSWER_TIMEOUT_US (8 * US_PER_S)
/* Messages that come within this time are read before any is shown. */
#define BURST_US (20 * US_PER_MS)
/* After Home Assistant starts, its devices should not all speak at once. */
#define ANNOUNCE_SPREAD_US US_PER_S

/* The library holds a whole message in memory, so the broker is asked to drop larger ones. */
enum { PACKET_SIZE_MAX = 64 * 1024, KEEPALIVE_S = 30 };

struct message broker_topic(const struct broker *broker, const char *subtopic)
{
	return message_format("glyphd/%s/%s", broker->options->name, subtopic);
}

void broker_publish(struct broker *broker, const char *topic, const char *text, bool retains)
{
	if (!broker->is_connected)
		return;
	mosquitto_publish(broker->client, NULL, topic, (int)strlen(text), text, 0, retains);
	if (!broker->has_published)
		broker->answer_due_us = clock_now_us() + ANSWER_TIMEOUT_US;
	broker->has_published = true;
}

static struct message description_topic(const struct broker *broker)
{
	return message_format("%s/device/glyphd_%s/config", broker->options->discovery,
			      broker->options->name);
}

/* With QoS 1, an MQTT 5 broker reports a refusal. In 3.1.1 the only sign is a missing echo. */
void broker_publish_description(struct broker *broker, const char *json)
{
	mosquitto_publish(broker->client, NULL, description_topic(broker).text, (int)strlen(json),
			  json, 1, true);
	if (broker->uses_3_1_1)
		broker->echo_due_us = MIN(broker->echo_due_us, clock_now_us() + ANSWER_TIMEOUT_US);
}

static void report_lost_description(struct broker *broker)
{
	broker->echo_due_us = NEVER;
	if (!broker->has_lost_description)
		cli_warn("the broker does not pass on the discovery topic %s, so Home Assistant "
			 "will not find the display; let this user read and write %s/#, or give "
			 "--discovery off",
			 description_topic(broker).text, broker->options->discovery);
	broker->has_lost_description = true;
}

/* Schedules another attempt to connect. A problem that repeats is logged only once. */
static void retry_later(struct broker *broker, const char *cause, const char *cure)
{
	const struct message problem = message_format(
		"%.*s. %s", (int)strlen(cause) - (cause[strlen(cause) - 1] == '.'), cause, cure);
	const int64_t now_us = clock_now_us();

	if (broker->is_connected && now_us - broker->connected_us > 2 * BACK_OFF_MAX_US)
		broker->back_off_us = 0;
	if (strcmp(problem.text, broker->logged_problem.text) != 0)
		cli_note("the broker at %s:%d: %s. Retrying until it works", broker->options->host,
			 broker->options->port, problem.text);
	broker->logged_problem = problem;
	broker->is_connected = false;
	broker->echo_due_us = NEVER;
	broker->back_off_us = CLAMP(2 * broker->back_off_us, BACK_OFF_MIN_US, BACK_OFF_MAX_US);
	broker->retry_us = now_us + broker->back_off_us;
}

static void fail(struct broker *broker, int error)
{
	const bool has_reached_port =
		error != MOSQ_ERR_EAI && !(error == MOSQ_ERR_ERRNO && errno == ECONNREFUSED);
	const char *cause = error == MOSQ_ERR_ERRNO ? strerror(errno) : mosquitto_strerror(error);

	broker->uses_3_1_1 = false;
	if (broker->is_connected)
		retry_later(broker, "the connection was lost",
			    "If that keeps happening, another display may have the same --name, or "
			    "the broker's access rules may forbid a topic");
	else if (broker->options->uses_tls && *broker->library_error.text)
		retry_later(broker, broker->library_error.text,
			    "Check that this port has TLS, that its certificate names this host, "
			    "and --ca-file");
	else if (!has_reached_port)
		retry_later(broker, error == MOSQ_ERR_EAI ? "no such host" : cause,
			    "Check --broker");
	else if (broker->options->uses_tls)
		retry_later(broker, cause,
			    "Check --broker, and that its port is not for websockets");
	else
		retry_later(
			broker, cause,
			"Check --broker, whether it needs mqtts://, and that its port is not for "
			"websockets");
}

/*
 * A broker without MQTT 5 refuses it, hangs up, or answers in a form that the library rejects. So
 * a failure before the broker's CONNACK is reported only once MQTT 3.1.1 has failed too.
 */
static void fall_back_or_fail(struct broker *broker, int error)
{
	if (broker->is_connected || broker->uses_3_1_1) {
		fail(broker, error);
		return;
	}
	broker->uses_3_1_1 = true;
	broker->retry_us = 0;
}

/* A broker may silently drop what its access rules forbid. */
static void report_silence(struct broker *broker)
{
	broker->answer_due_us = NEVER;
	if (broker->is_connected) {
		cli_warn("the broker does not pass on this display's messages; let this user read "
			 "and write glyphd/#");
		return;
	}
	broker->uses_3_1_1 = !broker->uses_3_1_1;
	retry_later(broker, "it does not answer", "Check --broker, and that the broker runs");
}

static void subscribe(struct broker *broker)
{
	static const char *const subtopics[] = { "alert",	   "log",    "row/+",
						 "row/+/set",	   "page/#", "light/set",
						 "brightness/set", "status" };

	for (size_t i = 0; i < COUNT_OF(subtopics); i++)
		mosquitto_subscribe(broker->client, NULL, broker_topic(broker, subtopics[i]).text,
				    0);
	mosquitto_subscribe(broker->client, NULL, TOPIC_OF_ALL, 0);
	if (!broker->options->discovery)
		return;

	/* Someone who moves the prefix may have moved the birth message along with it. */
	const struct message moved_birth = message_format("%s/status", broker->options->discovery);

	mosquitto_subscribe(broker->client, NULL, description_topic(broker).text, 0);
	mosquitto_subscribe(broker->client, NULL, TOPIC_OF_BIRTH, 0);
	if (strcmp(moved_birth.text, TOPIC_OF_BIRTH) != 0)
		mosquitto_subscribe(broker->client, NULL, moved_birth.text, 0);
}

static void on_connect(struct mosquitto *client, void *context, int code)
{
	struct broker *broker = context;

	(void)client;
	if (code == MQTT_RC_UNSUPPORTED_PROTOCOL_VERSION ||
	    code == CONNACK_REFUSED_PROTOCOL_VERSION) {
		fall_back_or_fail(broker, MOSQ_ERR_PROTOCOL);
	} else if (code) {
		retry_later(broker,
			    code < MQTT_RC_UNSPECIFIED ? mosquitto_connack_string(code)
						       : mosquitto_reason_string(code),
			    message_format("Check the user and the password%s",
					   broker->options->password_remark)
				    .text);
	} else {
		cli_note("connected to the broker at %s:%d as %s", broker->options->host,
			 broker->options->port, broker->options->name);
		broker->is_connected = true;
		broker->has_published = broker->has_lost_description = false;
		broker->answer_due_us = NEVER;
		broker->connected_us = broker->announce_us = clock_now_us();
		broker->logged_problem = (struct message){ "" };
		subscribe(broker);
	}
}

/* Only the description is sent with a QoS that the broker acknowledges. */
static void on_acknowledgement(struct mosquitto *client, void *context, int id, int reason,
			       const mosquitto_property *properties)
{
	(void)client, (void)id, (void)properties;
	if (reason >= MQTT_RC_UNSPECIFIED)
		report_lost_description(context);
}

/* A retained description is an earlier one, perhaps of a display with more rows. */
static void take_description(struct broker *broker, const struct mosquitto_message *message)
{
	if (!message->retain)
		broker->echo_due_us = NEVER;
	for (unsigned row = broker->described_rows + 1; message->payload && row <= ROWS_MAX;
	     row++) {
		const struct message id = message_format("\"row%u\"", row);

		if (memmem(message->payload, (size_t)message->payloadlen, id.text, strlen(id.text)))
			broker->described_rows = row;
	}
}

static void on_message(struct mosquitto *client, void *context,
		       const struct mosquitto_message *message)
{
	struct broker *broker = context;
	const struct message own = broker_topic(broker, "");
	const size_t size = (size_t)message->payloadlen, own_length = strlen(own.text);
	const char *subtopic = strncmp(message->topic, own.text, own_length) == 0
				       ? message->topic + own_length
				       : NULL;

	(void)client;
	if (subtopic && strcmp(subtopic, "status") == 0)
		broker->answer_due_us = message->retain ? broker->answer_due_us : NEVER;
	else if (subtopic)
		inbox_take(broker->inbox, subtopic, message->payload, size, message->retain);
	else if (strcmp(message->topic, TOPIC_OF_ALL) == 0)
		inbox_take(broker->inbox, "alert", message->payload, size, message->retain);
	else if (broker->options->discovery &&
		 strcmp(message->topic, description_topic(broker).text) == 0)
		take_description(broker, message);
	else if (size == strlen("online") && memcmp(message->payload, "online", size) == 0)
		broker->announce_us =
			MIN(broker->announce_us, clock_now_us() + random() % ANNOUNCE_SPREAD_US);
}

/* Only the library's log tells why TLS failed. */
static void on_log(struct mosquitto *client, void *context, int level, const char *text)
{
	struct broker *broker = context;

	(void)client;
	if (level == MOSQ_LOG_ERR && !*broker->library_error.text)
		broker->library_error = message_format("%s", text);
}

static int set_up_security(struct mosquitto *client, const struct mqtt_options *options)
{
	const char *password = *options->password ? options->password : NULL;
	int error = MOSQ_ERR_SUCCESS;

	if (*options->user)
		error = mosquitto_username_pw_set(client, options->user, password);
	if (error || !options->uses_tls)
		return error;
	if (options->ca_file)
		return mosquitto_tls_set(client, options->ca_file, NULL, NULL, NULL, NULL);
	return mosquitto_int_option(client, MOSQ_OPT_TLS_USE_OS_CERTS, true);
}

/*
 * Each attempt needs a new client, because one can connect only once with the system's
 * certificates.
 */
static int replace_client(struct broker *broker)
{
	const struct mqtt_options *options = broker->options;

	mosquitto_destroy(broker->client);
	/* With a fixed id, an earlier run's will cannot arrive after this run's "online". */
	broker->client =
		mosquitto_new(message_format("glyphd-%s", options->name).text, true, broker);

	struct mosquitto *client = broker->client;
	int error = client ? set_up_security(client, options) : MOSQ_ERR_NOMEM;

	if (!error)
		error = mosquitto_will_set(client, broker_topic(broker, "status").text,
					   (int)strlen("offline"), "offline", 0, true);
	if (error)
		return error;
	mosquitto_int_option(client, MOSQ_OPT_PROTOCOL_VERSION,
			     broker->uses_3_1_1 ? MQTT_PROTOCOL_V311 : MQTT_PROTOCOL_V5);
	mosquitto_int_option(client, MOSQ_OPT_TCP_NODELAY, true);
	mosquitto_connect_callback_set(client, on_connect);
	mosquitto_message_callback_set(client, on_message);
	mosquitto_publish_v5_callback_set(client, on_acknowledgement);
	mosquitto_log_callback_set(client, on_log);
	return MOSQ_ERR_SUCCESS;
}

void broker_init(struct broker *broker, const struct mqtt_options *options, struct inbox *inbox)
{
	*broker = (struct broker){
		.options = options, .inbox = inbox, .announce_us = NEVER, .echo_due_us = NEVER
	};
	mosquitto_lib_init();
	srandom((unsigned)(clock_now_ns() ^ getpid()));

	const int error = replace_client(broker);

	if (error)
		cli_fail(EXIT_USAGE, "cannot set up the connection: %s", mosquitto_strerror(error));
}

/* This may block, but without the broker there is nothing new to show. */
static void connect_to_broker(struct broker *broker)
{
	mosquitto_property *properties = NULL;

	if (replace_client(broker) != MOSQ_ERR_SUCCESS) {
		retry_later(broker, "cannot set up the connection",
			    "Check that --ca-file can still be read");
		return;
	}
	if (!broker->uses_3_1_1)
		mosquitto_property_add_int32(&properties, MQTT_PROP_MAXIMUM_PACKET_SIZE,
					     PACKET_SIZE_MAX);
	broker->library_error = (struct message){ "" };
	broker->retry_us = NEVER;

	const int error =
		mosquitto_connect_bind_v5(broker->client, broker->options->host,
					  broker->options->port, KEEPALIVE_S, NULL, properties);

	if (error)
		fail(broker, error);
	broker->answer_due_us = clock_now_us() + ANSWER_TIMEOUT_US;
	mosquitto_property_free_all(&properties);
}

static bool is_open(const struct broker *broker)
{
	return broker->retry_us == NEVER;
}

struct pollfd broker_pollfd(const struct broker *broker)
{
	if (!is_open(broker))
		return (struct pollfd){ .fd = -1 };
	return (struct pollfd){ .fd = mosquitto_socket(broker->client),
				.events = mosquitto_want_write(broker->client) ? POLLIN | POLLOUT
									       : POLLIN };
}

/*
 * The library reports a web server's answer as a broken packet, so this peeks at the first bytes to
 * give a better message. Returns false if the library has nothing to do.
 */
static bool probe_first_answer(struct broker *broker)
{
	char start[sizeof("HTTP") - 1];

	if (broker->is_connected || broker->options->uses_tls ||
	    mosquitto_want_write(broker->client))
		return true;

	const ssize_t size = recv(mosquitto_socket(broker->client), start, sizeof(start),
				  MSG_PEEK | MSG_DONTWAIT);

	if (size == sizeof(start) && memcmp(start, "HTTP", sizeof(start)) == 0) {
		retry_later(broker, "this port speaks HTTP, as one for websockets does",
			    "Give the broker's port for plain MQTT, which is usually 1883");
		return false;
	}
	return size >= 0 || errno != EAGAIN;
}

int64_t broker_work(struct broker *broker)
{
	if (clock_now_us() >= broker->retry_us)
		connect_to_broker(broker);

	const int64_t end_us = clock_now_us() + BURST_US;

	for (bool has_more = true; has_more && is_open(broker) && clock_now_us() < end_us;) {
		if (!probe_first_answer(broker))
			break;

		const int error = mosquitto_loop(broker->client, 0, 1);

		if (error && is_open(broker))
			fall_back_or_fail(broker, error);

		struct pollfd input = { .fd = mosquitto_socket(broker->client), .events = POLLIN };

		has_more = poll(&input, 1, 0) > 0;
	}
	if (is_open(broker) && clock_now_us() >= broker->answer_due_us)
		report_silence(broker);
	if (clock_now_us() >= broker->echo_due_us)
		report_lost_description(broker);

	const int64_t due_us = MIN(broker->answer_due_us, broker->echo_due_us);

	return is_open(broker) ? MIN(due_us, clock_now_us() + KEEPALIVE_S * US_PER_S / 4)
			       : broker->retry_us;
}

bool broker_is_ready(const struct broker *broker)
{
	return broker->is_connected && !mosquitto_want_write(broker->client);
}
