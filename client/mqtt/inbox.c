#include "client/mqtt/inbox.h"

#include "client/cli.h"
#include "client/mqtt/options.h"
#include "common/clock.h"
#include "common/message.h"
#include "common/values.h"

#include <string.h>

static bool is_control(uint32_t code_point)
{
	return code_point < ' ' || (code_point >= 0x7f && code_point < 0xa0);
}

struct payload payload_from(const void *bytes, size_t size, size_t letters_max, bool keeps_lines)
{
	struct payload payload = { "" };
	char copy[2 * PAYLOAD_SIZE] = "";
	size_t length = 0, count = 0;

	for (size_t i = 0; i < MIN(size, sizeof(copy) - 1); i++) {
		const char byte = ((const char *)bytes)[i];
		const bool is_kept = (uint8_t)byte >= ' ' || (byte == '\n' && keeps_lines);

		copy[i] = (char)(is_kept ? byte : ' ');
	}
	for (char *rest = copy, *line; (line = strsep(&rest, "\n"));) {
		letter_t letters[PAYLOAD_SIZE];
		size_t decoded = text_decode(line, ENCODING_AUTO, letters, COUNT_OF(letters) - 1);

		for (size_t i = 0; i < decoded; i++)
			if (letters[i] & LETTER_RAW || is_control(letters[i]))
				letters[i] = ' ';
		if (rest)
			letters[decoded++] = '\n';
		/* Home Assistant counts a combining mark as a letter of its own. */
		for (size_t i = 0; i < decoded && length + LETTER_UTF8_SIZE <= PAYLOAD_SIZE; i++) {
			count += letter_mark(letters[i]) ? 2 : 1;
			if (count <= letters_max)
				length += letter_to_utf8(letters[i], &payload.text[length]);
		}
	}
	while (length && strchr(" \n", payload.text[length - 1]))
		payload.text[--length] = '\0';
	return payload;
}

const struct payload *payload_queue_oldest(const struct payload_queue *queue)
{
	return &queue->items[queue->first];
}

void payload_queue_drop_oldest(struct payload_queue *queue)
{
	queue->first = (queue->first + 1) % COUNT_OF(queue->items);
	queue->count--;
}

/* Returns the place for a new payload. If the queue holds count_max, the oldest is dropped. */
static struct payload *payload_queue_add(struct payload_queue *queue, size_t count_max)
{
	if (queue->count == count_max)
		payload_queue_drop_oldest(queue);
	const size_t index = (queue->first + queue->count++) % COUNT_OF(queue->items);

	queue->added_us[index] = clock_now_us();
	return &queue->items[index];
}

/* The states that this program publishes come back from the broker within this time. */
#define ECHO_US (5 * US_PER_S)

/* Logs a message that cannot be used. The format says what was expected instead. */
PRINTF_LIKE(3, 4)
static void ignore(const char *topic, const struct payload *payload, const char *format, ...)
{
	static int64_t quiet_until_us;
	char expected[MESSAGE_SIZE];

	if (clock_now_us() < quiet_until_us)
		return;
	quiet_until_us = clock_now_us() + WARNING_GAP_US;
	FORMAT_INTO(expected, format);
	cli_warn("\"%.40s\" on %.40s is ignored; expected %s", payload->text, topic, expected);
}

void inbox_set(struct request *request, const char *text)
{
	*request = (struct request){ .is_known = true, .asked_us = clock_now_us() };
	snprintf(request->value.text, PAYLOAD_SIZE, "%s", text);
}

static void take_command(struct request *request, const char *topic, const char *text,
			 bool is_retained)
{
	if (is_retained && request->is_known && strcmp(request->value.text, text) != 0)
		cli_note("the retained message on %.40s replaces what was set last, as it will at "
			 "each connection. An empty retained message removes it",
			 topic);
	inbox_set(request, text);
}

/* A retained state is what an earlier run showed. It is used only if there is no request yet. */
static void take_state(struct request *request, const char *topic, const struct payload *payload,
		       bool is_retained)
{
	const bool may_be_echo =
		request->is_known && (strcmp(request->value.text, payload->text) == 0 ||
				      clock_now_us() < request->asked_us + ECHO_US);

	if (is_retained && !request->is_known)
		inbox_set(request, payload->text);
	else if (!is_retained && !may_be_echo && *payload->text)
		ignore(topic, payload, "a topic that ends in /set");
}

static void take_row(struct inbox *inbox, const char *topic, const struct payload *payload,
		     bool is_retained)
{
	char *rest;
	const long number = strtol(topic + strlen("row/"), &rest, 10);
	const bool is_state = strchr(topic + strlen("row/"), '/') == NULL;

	if (number < 1 || number > ROWS_MAX || (*rest && *rest != '/')) {
		if (!is_state)
			ignore(topic, payload, "the number of a row, from 1");
	} else if (is_state) {
		take_state(&inbox->rows[number - 1], topic, payload, is_retained);
	} else {
		take_command(&inbox->rows[number - 1], topic, payload->text, is_retained);
	}
}

/*
 * Returns the page of this name, or else the unused page that was removed longest ago. Returns NULL
 * if every other page is shown or still waits to be removed.
 */
static struct named_page *find_page(struct inbox *inbox, const char *name)
{
	struct named_page *unused = NULL;

	for (size_t i = 0; i < COUNT_OF(inbox->pages); i++) {
		struct named_page *page = &inbox->pages[i];
		const struct request *request = &page->request;
		const bool is_removed =
			!*request->value.text && request->is_applied && page->is_published;

		if (strcmp(page->name, name) == 0)
			return page;
		if ((is_removed || !request->is_known) &&
		    (!unused || request->asked_us < unused->request.asked_us))
			unused = page;
	}
	return unused;
}

static size_t count_pages(const struct inbox *inbox)
{
	size_t count = 0;

	for (size_t i = 0; i < COUNT_OF(inbox->pages); i++)
		count += *inbox->pages[i].request.value.text != '\0';
	return count;
}

/* An empty message counts even for an unknown page, because an earlier run may have shown it. */
static void take_page(struct inbox *inbox, const char *topic, const struct payload *payload,
		      bool is_retained)
{
	const char *start = topic + strlen("page");
	const size_t length = *start == '/' ? strspn(++start, NAME_LETTERS) : 0;
	const bool is_command = strcmp(start + length, "/set") == 0;

	if (!length || length > PAGE_NAME_MAX || (start[length] && !is_command)) {
		ignore(topic, payload,
		       "page/NAME/set, with a NAME of up to %d of a-z, A-Z, 0-9, _ and -",
		       PAGE_NAME_MAX);
		return;
	}

	const struct message name = message_format("%.*s", (int)length, start);
	struct named_page *page = find_page(inbox, name.text);
	const bool adds_page = page && !*page->request.value.text && *payload->text;

	if (!page || (adds_page && count_pages(inbox) == PAGES_MAX)) {
		ignore(topic, payload,
		       "at most %d pages; an empty message to page/NAME/set removes one",
		       PAGES_MAX);
		return;
	}
	if (strcmp(page->name, name.text) != 0) {
		*page = (struct named_page){ 0 };
		memcpy(page->name, name.text, length);
	}
	if (is_command) {
		take_command(&page->request, topic, payload->text, is_retained);
		page->is_published = false;
	} else {
		take_state(&page->request, topic, payload, is_retained);
	}
}

static void take_light(struct inbox *inbox, const char *topic, const struct payload *payload,
		       bool is_retained)
{
	if (strcasecmp(payload->text, "on") == 0)
		take_command(&inbox->light, topic, "on", is_retained);
	else if (strcasecmp(payload->text, "off") == 0)
		take_command(&inbox->light, topic, "off", is_retained);
	else if (strcasecmp(payload->text, "auto") == 0)
		take_command(&inbox->light, topic, "open", is_retained);
	else if (*payload->text)
		ignore(topic, payload, "ON, OFF or AUTO");
}

static void take_brightness(struct inbox *inbox, const char *topic, const struct payload *payload,
			    bool is_retained)
{
	char whole[sizeof("100")];
	double percent;

	if (value_decimal(payload->text, &percent) && percent >= 0 && percent <= 100) {
		/* Adding zero turns -0 into 0. */
		snprintf(whole, sizeof(whole), "%.0f", percent + 0.0);
		take_command(&inbox->brightness, topic, whole, is_retained);
	} else if (*payload->text) {
		ignore(topic, payload, "a percentage from 0 to 100");
	}
}

static void take_log(struct inbox *inbox, struct payload lines)
{
	const bool clears = !*lines.text;

	for (char *rest = lines.text, *line; (line = strsep(&rest, "\n"));)
		if (*line || clears)
			memcpy(payload_queue_add(&inbox->log, PAYLOAD_QUEUE_MAX)->text, line,
			       strlen(line) + 1);
}

void inbox_take(struct inbox *inbox, const char *topic, const void *bytes, size_t size,
		bool is_retained)
{
	const bool is_alert = strcmp(topic, "alert") == 0, is_log = strcmp(topic, "log") == 0;
	const bool is_page = strncmp(topic, "page", strlen("page")) == 0;
	const struct payload payload =
		payload_from(bytes, size, is_alert || is_log ? PAYLOAD_SIZE : STATE_LETTERS_MAX,
			     is_alert || is_log || is_page);

	/*
	 * A retained message returns at each connection, so it must not repeat an alert or a log
	 * line.
	 */
	if (is_alert && !is_retained && *payload.text)
		*payload_queue_add(&inbox->alerts, ALERTS_MAX) = payload;
	else if (is_log && !is_retained)
		take_log(inbox, payload);
	else if (strncmp(topic, "row/", strlen("row/")) == 0)
		take_row(inbox, topic, &payload, is_retained);
	else if (is_page)
		take_page(inbox, topic, &payload, is_retained);
	else if (strcmp(topic, "light/set") == 0)
		take_light(inbox, topic, &payload, is_retained);
	else if (strcmp(topic, "brightness/set") == 0)
		take_brightness(inbox, topic, &payload, is_retained);
}
