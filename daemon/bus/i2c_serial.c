/*
 * A controller's own I2C interface. A control byte says whether what follows is data, and whether
 * it is one value or all the rest of the message. The controller never holds the bus up, so values
 * are spaced by how they are packed: one byte apart in a stream, two with a control byte each, and
 * three or more in messages of their own.
 */
#include "bus/i2c.h"
#include "bus/side_lines.h"
#include "common/clock.h"

/* A message holds all the RAM of a pixel display. */
enum { MESSAGE_MAX = 1100, SHORT_STREAM_MAX = 20 };

/* Two values with a control byte each cost no more than ending the message for their stream. */
enum { STREAM_PAYS_FROM = 3 };

struct i2c_message {
	uint8_t bytes[MESSAGE_MAX];
	size_t size;
	size_t value_count;
	size_t value_ends[MESSAGE_MAX]; /* the size that includes each value */
};

static void add_value(struct i2c_message *message, const struct transfer *transfer)
{
	message->bytes[message->size++] = transfer->value;
	message->value_ends[message->value_count++] = message->size;
}

/* How many of the transfers could follow one control byte. At least one. */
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
		const bool goes_on = length < MIN(count, STREAM_PAYS_FROM) && room > 2 &&
				     next[length - 1].busy_ns <= 2 * bus->step_ns &&
				     !(transfer_is_data(next) && bus->settings->short_messages);

		message->bytes[message->size++] = control | (goes_on ? I2C_CONTROL_ONE_VALUE : 0);
		for (size_t i = 0; i < (goes_on ? 1 : length); i++)
			add_value(message, &next[i]);
		if (!goes_on)
			return;
	}
}

/* Send one message, and return the number of transfers that it held. */
static size_t send_some(struct bus *bus, const struct transfer *transfers, size_t count)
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

static void serial_open(struct bus *bus)
{
	bus->i2c.is_to_controller = true;
	i2c_open(bus);
	side_lines_open(bus);
	bus->byte_steps = 0;
	/* Two control bytes and the address of a new message. */
	bus->turn_steps = 3;
}

/* The control byte 0 selects the status. A Grove module may be named wrongly, and must not hang. */
static int serial_read_controller(struct bus *bus)
{
	if (bus->settings->address == I2C_UNREADABLE_ADDRESS)
		return -1;

	const uint8_t status = i2c_read(bus, I2C_REGISTER, 0);
	const bool failed = bus->error;

	bus->error = 0;
	return failed ? -1 : status;
}

const struct bus_ops i2c_serial_ops = {
	SIDE_LINES_OPS,
	.open = serial_open,
	.transfers = { .read_controller = serial_read_controller, .send = send_some },
};
