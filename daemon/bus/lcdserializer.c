/*
 * An HD44780 behind a serial adapter that takes the byte FE as the sign of an instruction.
 * Portwell's EZIO-100 and EZIO-300 are such adapters, which also need pauses and have four keys.
 */
#include "base/log.h"
#include "bus/serial_port.h"

#include <string.h>

enum { INSTRUCTION_FOLLOWS = 0xfe, RUN_MAX = 80 };

static void lcdserializer_open(struct bus *bus)
{
	serial_port_open(bus);
	bus->command_ns = bus->step_ns + 2 * bus->settings->pause_ms * (uint32_t)NS_PER_MS;
}

static void send_instruction(struct bus *bus, uint8_t instruction, int64_t busy_ns)
{
	const uint8_t bytes[] = { INSTRUCTION_FOLLOWS, instruction };
	const int64_t pause_ns = bus->settings->pause_ms * NS_PER_MS;
	const size_t first_part = pause_ns ? 1 : 0;

	if (first_part)
		serial_port_write(bus, bytes, first_part, pause_ns);
	serial_port_write(bus, &bytes[first_part], sizeof(bytes) - first_part,
			  MAX(pause_ns, busy_ns));
}

/* Sends one instruction or one run of data, and returns the number of transfers sent. */
static size_t lcdserializer_send_some(struct bus *bus, const struct transfer *transfers,
				      size_t count)
{
	/* The controller works while the next byte is on its way, so that time needs no pause. */
	const int64_t busy_ns = MAX((int64_t)transfers->busy_ns - bus->step_ns, 0);
	uint8_t run[RUN_MAX];
	size_t length = 0;

	/* The adapter starts the module itself, and cannot send single strobes. */
	if (transfers->kind == TRANSFER_COMMAND)
		send_instruction(bus, transfers->value, busy_ns);
	if (!transfer_is_data(transfers))
		return 1;
	do {
		const uint8_t code = transfers[length].value;

		run[length++] = code == INSTRUCTION_FOLLOWS ? ' ' : code;
	} while (length < MIN(count, RUN_MAX) && transfer_is_data(&transfers[length]) && !busy_ns);
	serial_port_write(bus, run, length, busy_ns);
	return length;
}

/* A plain adapter has no keys, but a read shows when it is unplugged. */
static uint32_t drop_input(struct bus *bus)
{
	uint8_t bytes[RUN_MAX];

	if (serial_port_read(bus, bytes, sizeof(bytes), 0))
		serial_port_report_noise(bus);
	return 0;
}

const struct bus_ops lcdserializer_ops = {
	.size = sizeof(struct bus),
	.wakes_panel = true,
	.open = lcdserializer_open,
	.read_keys = drop_input,
	.transfers.send = lcdserializer_send_some,
};

/* The poll is also the HD44780's usual entry mode, so it changes nothing on the glass. */
enum { WAKE_UP = 0x28, POLL = 0x06, STATUS_FOLLOWS = 0xfd, KEY_COUNT = 4, MISSES_MAX = 3 };

/* With the time of the poll itself and the quiet after its reply, this gives ten polls a second. */
#define KEY_PERIOD_NS (30 * NS_PER_MS)
/* A press between two polls is lost, so a long update is interrupted for polls. */
#define POLL_GAP_MAX_NS (200 * NS_PER_MS)
#define SILENT_POLL_GAP_NS (2 * NS_PER_S)
enum { BYTES_BETWEEN_POLLS_MAX = 16, CHANGES_MAX = 16, REPLY_SIZE = 2 };

struct ezio {
	struct bus bus;
	/*
	 * Each entry is a set of keys that are down, with bit 0 for key 1. The first is the set
	 * last reported, and the rest are the changes that wait to be reported.
	 */
	uint8_t down[1 + CHANGES_MAX];
	size_t change_count;
	unsigned misses; /* unanswered polls in a row */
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
 * Returns the keys that are down, or -1 if these two bytes are not a reply. The high half of the
 * status tells the model, and each key that is down clears a bit of the low half.
 */
static int keys_in(const uint8_t reply[REPLY_SIZE])
{
	static const struct {
		uint8_t high_half, bits[KEY_COUNT];
	} models[] = {
		{ .high_half = 0xb0, .bits = { 0x4, 0x1, 0x2, 0x8 } },
		{ .high_half = 0x40, .bits = { 0x4, 0x2, 0x8, 0x1 } },
	};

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

/*
 * Returns whether a status came by the deadline. Several late replies may come together, but any
 * noise among them discards them all.
 */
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
	send_instruction(&ezio->bus, POLL, 0);
	await_status(ezio);
}

static void ezio_reset(struct bus *bus)
{
	send_instruction(bus, WAKE_UP, 0);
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

/* Reports one change at a time, so that no press during a long update is lost. */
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
