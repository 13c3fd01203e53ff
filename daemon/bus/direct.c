/*
 * The buses for a controller with an I2C or SPI interface of its own, and no adapter. Both may have
 * GPIO lines at the side, for dc, reset, lights and keys. Those side lines are a GPIO bus within
 * the bus.
 */
#include "bus/bus.h"
#include "bus/i2c.h"
#include "bus/spi.h"
#include "common/clock.h"

#include <errno.h>

struct side_lines {
	struct bus bus;
	struct bus_settings settings;
	struct bus *gpio; /* NULL if no line has been wired */
};

#define RESET_PULSE_NS NS_PER_MS

static struct side_lines *lines_of(const struct bus *bus)
{
	return CONTAINER_OF(bus, struct side_lines, bus);
}

/* Counts the calls and the error of the side lines as the bus's own. */
static void take_outcome(struct bus *bus, struct bus *gpio)
{
	bus->device_calls += gpio->device_calls;
	gpio->device_calls = 0;
	if (gpio->error)
		bus_fail(bus, gpio->error, "%s", gpio->problem);
}

static bool any_is_wired(const struct bus_settings *settings)
{
	for (size_t role = 0; role < PIN_COUNT; role++)
		if (settings->pins[role].wired)
			return true;
	return settings->key_count;
}

/* Returns false if memory is short. */
static bool create_gpio(struct side_lines *lines)
{
	lines->settings = *lines->bus.settings;
	lines->settings.type = &bus_types[BUS_GPIO];
	snprintf(lines->settings.device, sizeof(lines->settings.device), "%s", DEFAULT_GPIO_CHIPS);
	lines->gpio = bus_create(&lines->settings);
	return lines->gpio;
}

static void side_lines_take_chips(struct bus *bus, struct bus *old)
{
	if (lines_of(old)->gpio && create_gpio(lines_of(bus)))
		bus_take_over(lines_of(bus)->gpio, lines_of(old)->gpio);
}

static void side_lines_open(struct bus *bus)
{
	struct side_lines *lines = lines_of(bus);

	if (!any_is_wired(bus->settings))
		return;
	if (!lines->gpio && !create_gpio(lines)) {
		bus_fail(bus, ENOMEM, "out of memory");
		return;
	}
	bus_open(lines->gpio);
	take_outcome(bus, lines->gpio);
}

static void side_lines_close(struct bus *bus)
{
	bus_destroy(lines_of(bus)->gpio);
}

static int64_t side_lines_drive(struct bus *bus, pin_set high, int64_t not_before_ns)
{
	struct bus *gpio = lines_of(bus)->gpio;

	if (!gpio)
		return 0;
	bus_drive(gpio, high, not_before_ns);
	take_outcome(bus, gpio);
	return gpio->changed_ns;
}

static void side_lines_reset(struct bus *bus)
{
	const pin_set idle = bus->high_pins;

	if (bus->settings->pins[PIN_RESET].wired) {
		bus_drive(bus, idle & ~PIN_BIT(PIN_RESET), 0);
		clock_wait_until_ns(clock_now_ns() + RESET_PULSE_NS);
	}
	bus_drive(bus, idle, 0);
}

static uint32_t side_lines_read_keys(struct bus *bus)
{
	struct bus *gpio = lines_of(bus)->gpio;
	const uint32_t down = bus_read_keys(gpio);

	take_outcome(bus, gpio);
	return down;
}

static int side_lines_key_fd(const struct bus *bus, size_t key)
{
	return bus_key_fd(lines_of(bus)->gpio, key);
}

#define SIDE_LINES_OPS                                                                             \
	.size = sizeof(struct side_lines), .close = side_lines_close,                              \
	.take_chips = side_lines_take_chips, .reset = side_lines_reset,                            \
	.pins.drive = side_lines_drive, .read_keys = side_lines_read_keys,                         \
	.key_fd = side_lines_key_fd

/*
 * On I2C, a control byte says whether data or commands follow, and whether that is one value or all
 * the rest of the message. The controller never holds the bus up, so values are spaced by how they
 * are packed: one byte apart in a stream, two with a control byte each, and three or more in
 * messages of their own.
 *
 * The longest message holds all the RAM of a pixel display.
 */
enum { MESSAGE_MAX = 1100, SHORT_STREAM_MAX = 20 };

/* A stream ends its message, so fewer values than this get a control byte each instead. */
enum { STREAM_PAYS_FROM = 3 };

struct i2c_message {
	uint8_t bytes[MESSAGE_MAX];
	size_t size;
	size_t value_count;
	size_t value_ends[MESSAGE_MAX]; /* the message's size up to and with each value */
};

/* Returns how many of the transfers could follow one control byte, which is at least one. */
static size_t stream_length(const struct bus *bus, const struct transfer *transfers, size_t count)
{
	size_t length = 1;

	while (length < count && (length < SHORT_STREAM_MAX || !bus->settings->short_messages) &&
	       transfer_is_data(&transfers[length]) == transfer_is_data(transfers) &&
	       transfers[length - 1].busy_ns <= bus->step_ns)
		length++;
	return length;
}

static void pack(const struct bus *bus, const struct transfer *next, size_t count,
		 struct i2c_message *message)
{
	for (;; next++, count--) {
		const uint8_t control =
			transfer_is_data(next) ? I2C_CONTROL_DATA : I2C_CONTROL_COMMANDS;
		const size_t room = MESSAGE_MAX - message->size - 1;
		const size_t length = stream_length(bus, next, MIN(count, room));
		const bool is_single = length < MIN(count, STREAM_PAYS_FROM) && room > 2 &&
				       next[length - 1].busy_ns <= 2 * bus->step_ns &&
				       !(transfer_is_data(next) && bus->settings->short_messages);

		message->bytes[message->size++] = control | (is_single ? I2C_CONTROL_ONE_VALUE : 0);
		for (size_t i = 0; i < (is_single ? 1 : length); i++) {
			message->bytes[message->size++] = next[i].value;
			message->value_ends[message->value_count++] = message->size;
		}
		if (!is_single)
			return;
	}
}

/* Sends one message, and returns the number of transfers that it held. */
static size_t direct_i2c_send(struct bus *bus, const struct transfer *transfers, size_t count)
{
	struct i2c_message message;
	size_t done = 0;

	message.size = message.value_count = 0;
	pack(bus, transfers, count, &message);
	/* The address and the control byte pass while the controller is still busy. */
	clock_wait_until_ns(bus->ready_ns[0] - 2 * (int64_t)bus->step_ns);

	const size_t sent = i2c_write_message(bus, message.bytes, message.size);

	while (done < message.value_count && message.value_ends[done] <= sent)
		done++;
	if (done)
		bus->ready_ns[0] = clock_now_ns() + transfers[done - 1].busy_ns;
	return done;
}

static void direct_i2c_open(struct bus *bus)
{
	bus->i2c.is_to_controller = true;
	i2c_open(bus);
	side_lines_open(bus);
	bus->byte_steps = 0;
	/* A turn costs two control bytes and the address of a new message. */
	bus->turn_steps = 3;
}

/*
 * The control byte 0 selects the status. A Grove module may have been configured as another
 * controller, so its address is never read.
 */
static int direct_i2c_read_controller(struct bus *bus)
{
	if (bus->settings->address == I2C_UNREADABLE_ADDRESS)
		return -1;

	const uint8_t status = i2c_read(bus, I2C_REGISTER, 0);
	const bool failed = bus->error;

	bus->error = 0;
	return failed ? -1 : status;
}

const struct bus_ops direct_i2c_ops = {
	SIDE_LINES_OPS,
	.open = direct_i2c_open,
	.transfers = { .read_controller = direct_i2c_read_controller, .send = direct_i2c_send },
};

/* On SPI, longer waits are slept between messages, which leaves the bus to its other chips. */
#define PAUSE_MAX_NS NS_PER_MS

enum { START_BYTE = 0xf8, START_BYTE_DATA = 0x02, TEN_BITS_DATA = 0x80 };

static const struct {
	uint8_t size, mode;
} framings[] = {
	[FRAMING_TEN_BITS] = { .size = 2, .mode = SPI_MODE_3 },
	[FRAMING_DC_PIN] = { .size = 1, .mode = SPI_MODE_0 },
	[FRAMING_START_BYTE] = { .size = 2, .mode = SPI_MODE_3 },
	[FRAMING_START_HALVES] = { .size = 3, .mode = SPI_MODE_3 },
};

static void direct_spi_open(struct bus *bus)
{
	spi_open(bus, framings[bus->settings->framing].mode);
	side_lines_open(bus);
	bus->step_ns = MAX(1, bus->step_ns / 8);
	bus->byte_steps = 8U * framings[bus->settings->framing].size;
}

/* Returns the low four bits in reverse order, as the high half of a byte. */
static uint8_t mirror_half(unsigned bits)
{
	return (uint8_t)((bits & 1) << 7 | (bits & 2) << 5 | (bits & 4) << 3 | (bits & 8) << 1);
}

static void encode_word(enum spi_framing framing, const struct transfer *transfer,
			uint8_t word[SPI_WORD_MAX])
{
	const uint8_t value = transfer->value;

	if (framing == FRAMING_DC_PIN) {
		word[0] = value;
	} else if (framing == FRAMING_TEN_BITS) {
		/* The last six bits are zero, and are too few to make another frame. */
		word[0] = (uint8_t)((transfer_is_data(transfer) ? TEN_BITS_DATA : 0) | value >> 2);
		word[1] = (uint8_t)(value << 6);
	} else {
		word[0] = transfer_is_data(transfer) ? START_BYTE | START_BYTE_DATA : START_BYTE;
		word[1] = framing == FRAMING_START_BYTE ? value : mirror_half(value);
		word[2] = mirror_half(value >> 4U);
	}
}

static void set_dc(struct bus *bus, const struct transfer *transfer)
{
	const pin_set dc = PIN_BIT(PIN_DC),
		      high = (bus->high_pins & ~dc) | (transfer_is_data(transfer) ? dc : 0);

	if (bus->settings->framing == FRAMING_DC_PIN && high != bus->high_pins)
		bus_drive(bus, high, 0);
}

/* Sends a run of commands or of data under one chip select, to a controller that is never busy. */
static size_t send_run(struct bus *bus, const struct transfer *transfers, size_t count)
{
	uint8_t bytes[SPI_MESSAGE_MAX];
	size_t length = 0;

	for (; length < MIN(count, sizeof(bytes)) && transfers[length].kind == transfers->kind &&
	       !transfers[length].busy_ns;
	     length++)
		bytes[length] = transfers[length].value;
	set_dc(bus, transfers);
	spi_exchange(bus, bytes, NULL, length);
	return length;
}

/* Sends as many transfers as one message holds, and returns their number. */
static size_t direct_spi_send(struct bus *bus, const struct transfer *transfers, size_t count)
{
	const enum spi_framing framing = bus->settings->framing;
	struct spi_batch batch = { 0 };
	bool selected = false;

	if (!transfers->busy_ns)
		return send_run(bus, transfers, count);
	for (size_t i = 0;; i++) {
		const struct transfer *next = &transfers[i];
		const bool last = i + 1 == count || batch.count + 1 == SPI_BATCH_MAX ||
				  next->busy_ns > PAUSE_MAX_NS ||
				  (framing == FRAMING_DC_PIN &&
				   transfer_is_data(next) != transfer_is_data(next + 1));
		const bool stays_selected = !last && bus->settings->continuous &&
					    transfer_is_data(next) && transfer_is_data(next + 1);
		/* In a continuous write, a byte's first six bits went with the byte before. */
		const size_t skipped = selected ? 1 : 0;
		uint8_t word[SPI_WORD_MAX] = { 0 };

		encode_word(framing, next, word);
		if (stays_selected)
			word[1] |= next[1].value >> 2;
		spi_queue(&batch, &word[skipped], framings[framing].size - skipped,
			  last ? 0 : next->busy_ns, !stays_selected);
		selected = stays_selected;
		if (last) {
			set_dc(bus, next);
			clock_wait_until_ns(bus->ready_ns[0]);
			spi_send_batch(bus, &batch);
			bus->ready_ns[0] = clock_now_ns() + next->busy_ns;
			return i + 1;
		}
	}
}

const struct bus_ops direct_spi_ops = {
	SIDE_LINES_OPS,
	.open = direct_spi_open,
	.transfers.send = direct_spi_send,
};
