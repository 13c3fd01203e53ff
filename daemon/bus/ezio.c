/* Portwell's EZIO-100 and EZIO-300: an lcdserializer that needs pauses, and has four keys. */
#include "base/log.h"
#include "bus/lcdserializer.h"

#include <string.h>

/* The poll is also the HD44780's usual entry mode, so it changes nothing on the glass. */
enum { WAKE_UP = 0x28, POLL = 0x06, STATUS_FOLLOWS = 0xfd, KEY_COUNT = 4, MISSES_MAX = 3 };

/* With the poll's own time and the quiet after its reply, ten polls a second. */
#define KEY_PERIOD_NS (30 * NS_PER_MS)
/* A press between two polls is lost, so a long drawing makes room for some. */
#define POLL_GAP_MAX_NS (200 * NS_PER_MS)
#define SILENT_POLL_GAP_NS (2 * NS_PER_S)
enum { BYTES_BETWEEN_POLLS_MAX = 16, CHANGES_MAX = 16, REPLY_SIZE = 2 };

struct ezio {
	struct bus bus;
	/* The keys that are down, with bit 0 for key 1: as last read, then after each change. */
	uint8_t down[1 + CHANGES_MAX];
	size_t change_count;
	unsigned misses; /* in a row */
	int64_t polled_ns;
};

static struct ezio *ezio_of(struct bus *bus)
{
	return CONTAINER_OF(bus, struct ezio, bus);
}

static void note_keys(struct ezio *ezio, uint8_t down)
{
	if (down != ezio->down[ezio->change_count] && ezio->change_count < CHANGES_MAX)
		ezio->change_count++;
	ezio->down[ezio->change_count] = down;
}

/*
 * The keys that are down, or -1 if these two bytes are no reply. The high half of the status tells
 * the model, and each key clears a bit of the low half.
 */
static int keys_in(const uint8_t reply[REPLY_SIZE])
{
	static const struct {
		uint8_t high_half, bits[KEY_COUNT];
	} models[] = { { 0xb0, { 0x4, 0x1, 0x2, 0x8 } }, { 0x40, { 0x4, 0x2, 0x8, 0x1 } } };

	for (size_t i = 0; i < COUNT_OF(models); i++) {
		int down = 0;

		if (reply[0] != STATUS_FOLLOWS || (reply[1] & 0xf0) != models[i].high_half)
			continue;
		for (unsigned key = 0; key < KEY_COUNT; key++)
			down |= reply[1] & models[i].bits[key] ? 0 : 1 << key;
		return down;
	}
	return -1;
}

/* Whether a status came by the deadline. Late replies may come together, but not among noise. */
static bool read_status(struct ezio *ezio, int64_t deadline_ns)
{
	uint8_t bytes[CHANGES_MAX * REPLY_SIZE];
	const size_t count = serial_port_read_burst(&ezio->bus, bytes, sizeof(bytes), deadline_ns);

	for (size_t at = 0; at < count; at += REPLY_SIZE) {
		if (count - at < REPLY_SIZE || keys_in(&bytes[at]) < 0) {
			serial_port_report_noise(&ezio->bus);
			return false;
		}
	}
	for (size_t at = 0; at < count; at += REPLY_SIZE)
		note_keys(ezio, (uint8_t)keys_in(&bytes[at]));
	return count > 0;
}

static void send_instruction(struct bus *bus, uint8_t instruction)
{
	lcdserializer_send_some(
		bus, &(struct transfer){ .kind = TRANSFER_COMMAND, .value = instruction }, 1);
}

/* A panel that does not answer may well show text, so that is no error of the bus. */
static void await_status(struct ezio *ezio)
{
	struct bus *bus = &ezio->bus;

	if (read_status(ezio, serial_port_reply_deadline_ns(bus))) {
		if (ezio->misses)
			problem_end(PROBLEM_KEYS, ezio->misses >= MISSES_MAX
							  ? "the panel's keys answer now"
							  : NULL);
		ezio->misses = 0;
	} else if (!bus->error) {
		problem_begin(
			PROBLEM_KEYS, LEVEL_WARNING,
			"the panel on %s did not answer a poll of its keys. If it shows nothing, "
			"check [bus] device, which is usually /dev/ttyS1, and speed",
			bus->settings->device);
		ezio->misses++;
		note_keys(ezio, 0);
	}
	ezio->polled_ns = clock_now_ns();
}

static void poll_if_due(struct ezio *ezio, int64_t gap_ns)
{
	if (!ezio->bus.settings->key_count ||
	    clock_now_ns() - ezio->polled_ns <
		    (ezio->misses < MISSES_MAX ? gap_ns : SILENT_POLL_GAP_NS))
		return;
	send_instruction(&ezio->bus, POLL);
	await_status(ezio);
}

static void ezio_reset(struct bus *bus)
{
	send_instruction(bus, WAKE_UP);
	ezio_of(bus)->polled_ns = clock_now_ns();
}

static size_t ezio_send(struct bus *bus, const struct transfer *transfers, size_t count)
{
	const bool is_poll = transfers->kind == TRANSFER_COMMAND && transfers->value == POLL;

	if (!is_poll)
		poll_if_due(ezio_of(bus), POLL_GAP_MAX_NS);

	const size_t sent =
		lcdserializer_send_some(bus, transfers, MIN(count, BYTES_BETWEEN_POLLS_MAX));

	if (is_poll && bus->settings->key_count)
		await_status(ezio_of(bus));
	return sent;
}

/* One change at a time, so that the presses during a long drawing keep their number. */
static uint32_t ezio_read_keys(struct bus *bus)
{
	struct ezio *ezio = ezio_of(bus);

	read_status(ezio, 0);
	poll_if_due(ezio, KEY_PERIOD_NS / 2);

	if (ezio->change_count)
		memmove(ezio->down, &ezio->down[1], ezio->change_count--);
	return bus_keys_from_numbers(bus, ezio->down[0]);
}

const struct bus_ops ezio_ops = {
	.size = sizeof(struct ezio),
	.wakes_panel = true,
	.key_period_ns = KEY_PERIOD_NS,
	.open = lcdserializer_open,
	.reset = ezio_reset,
	.read_keys = ezio_read_keys,
	.transfers = { .is_four_bit = true, .send = ezio_send },
};
