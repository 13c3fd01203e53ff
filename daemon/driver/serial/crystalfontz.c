/* CrystalFontz's 533, 631, 633 and 635. None of the commands used here writes their flash. */
#include "bus/serial_port.h"
#include "driver/serial/serial.h"

#include <errno.h>
#include <string.h>

enum {
	GET_VERSION = 0x01,
	CLEAR = 0x06,
	WRITE_FIRST_ROW = 0x07,
	DEFINE_GLYPH = 0x09,
	PLACE_CURSOR = 0x0b,
	SET_CURSOR_STYLE = 0x0c,
	SET_CONTRAST = 0x0d,
	SET_BACKLIGHT = 0x0e,
	WRITE_TEXT = 0x1f,
	IS_REPLY = 0x40,
	KEY_REPORT = 0x80,
	IS_ERROR = 0xc0,
};

enum {
	ATTEMPTS_MAX = 3,
	TEXT_LENGTH_MAX = 20,
	OLD_ROW_LENGTH = 16,
	OLD_ROW_COUNT = 2,
	NO_COMMAND = 0x3f
};

/* Queues key reports until the deadline, or until the command's reply comes: then returns true. */
static bool receive(struct serial_state *state, unsigned command, struct packet *reply,
		    int64_t deadline_ns)
{
	struct packet_reader *reader = &state->reader;
	struct bus *bus = state->driver.bus;
	const size_t dropped = reader->dropped;
	struct packet packet;
	bool answered = false;

	do {
		reader->size += serial_port_read(bus, &reader->bytes[reader->size],
						 sizeof(reader->bytes) - reader->size, deadline_ns);
		while (packet_take(reader, &packet)) {
			if (packet.type == KEY_REPORT && packet.length) {
				serial_state_press(state, packet.data[0]);
			} else if (packet.type == (command | IS_REPLY) ||
				   packet.type == (command | IS_ERROR)) {
				*reply = packet;
				answered = true;
			}
		}
	} while (!answered && !bus->error && clock_now_ns() < deadline_ns);
	if (reader->dropped != dropped)
		serial_port_report_noise(bus);
	return answered;
}

static void take_reports(struct serial_state *state)
{
	receive(state, NO_COMMAND, &(struct packet){ 0 }, 0);
}

/* Returns the reply, which is all zeros if there was none. */
static struct packet exchange(struct serial_state *state, const struct packet *request)
{
	struct bus *bus = state->driver.bus;
	const size_t dropped = state->reader.dropped;
	struct packet reply = { 0 };
	uint8_t bytes[PACKET_SIZE_MAX];

	for (unsigned attempt = 0; attempt < ATTEMPTS_MAX; attempt++) {
		serial_state_send(state, bytes, packet_encode(request, bytes));
		if (bus->fd < 0)
			return reply;
		if (!receive(state, request->type, &reply, serial_port_reply_deadline_ns(bus)))
			continue;
		if (attempt && state->reader.dropped == dropped)
			log_warning("the display on %s did not answer a packet, so that was sent "
				    "again. If it is slow, check its cable",
				    bus->settings->device);
		return reply;
	}
	bus_fail(bus, ETIMEDOUT,
		 "the display on %s does not answer at %u baud. Check [bus] device and speed, and "
		 "that no other program reads the port",
		 bus->settings->device, (unsigned)bus->settings->speed_hz);
	return reply;
}

static bool is_refusal(struct packet reply)
{
	return (reply.type & IS_ERROR) == IS_ERROR;
}

/* A refusal is not reported over a warning about the wrong model, which would be its cause. */
static void send_packet(struct serial_state *state, const struct packet *request)
{
	if (is_refusal(exchange(state, request)) && !*problem_get(PROBLEM_WIRING).text)
		problem_begin(PROBLEM_WIRING, LEVEL_WARNING,
			      "the display refuses the command 0x%02x. Check [display] controller "
			      "and size, or Model and Size in an LCDd.conf",
			      request->type);
}

#define SEND(state, command, ...)                                                                  \
	send_packet(state, &(struct packet){                                                       \
				   command, sizeof((uint8_t[]){ __VA_ARGS__ }), { __VA_ARGS__ } })

/* The version begins like "CFA635:". The first digit is ignored: a 533 is driven like a 633. */
static void start(struct serial_state *state)
{
	const char *ours = state->display->traits.names[0];

	state->reader = (struct packet_reader){ 0 };

	const struct packet reply = exchange(state, &(struct packet){ .type = GET_VERSION });
	const char *theirs = (const char *)reply.data;

	state->driver.readable = reply.type;
	if (strncmp(theirs, "CFA", 3) == 0 && strncmp(theirs + 4, ours + 4, 2) != 0)
		problem_begin(PROBLEM_WIRING, LEVEL_WARNING,
			      "the display says that it is a %.6s, not a %s. Correct [display] "
			      "controller, or Model in an LCDd.conf",
			      theirs, ours);
	else if (reply.type)
		problem_end(PROBLEM_WIRING, NULL);
}

static void set_levels(struct serial_state *state)
{
	const struct levels *levels = &state->driver.frame.levels;
	const unsigned contrast = levels->contrast_percent * state->display->contrast_max / 100;

	if (serial_state_claim(state, SETTING_CONTRAST, contrast))
		SEND(state, SET_CONTRAST, (uint8_t)contrast);
	if (serial_state_claim(state, SETTING_BRIGHTNESS, levels->brightness_percent))
		SEND(state, SET_BACKLIGHT, (uint8_t)levels->brightness_percent);
}

static void set_cursor(struct serial_state *state, enum cursor_shape shape, unsigned cell)
{
	static const uint8_t styles[CURSOR_SHAPE_COUNT] = {
		[CURSOR_LINE] = 2, [CURSOR_BLINK] = 1, [CURSOR_LINE_AND_BLINK] = 1
	};
	const unsigned cols = state->driver.frame.cols;

	if (shape != CURSOR_NONE && state->cursor_cell != (int)cell) {
		SEND(state, PLACE_CURSOR, (uint8_t)(cell % cols), (uint8_t)(cell / cols));
		state->cursor_cell = (int)cell;
	}
	if (serial_state_claim(state, SETTING_CURSOR, styles[shape]))
		SEND(state, SET_CURSOR_STYLE, styles[shape]);
}

static void clear(struct serial_state *state)
{
	send_packet(state, &(struct packet){ .type = CLEAR });
	state->cursor_cell = UNKNOWN;
}

/* The first 633s refuse WRITE_TEXT, and have a command for each whole row. */
static void write_packet(struct serial_state *state, unsigned cell, const uint8_t *codes,
			 unsigned count)
{
	const unsigned cols = state->driver.frame.cols, row = cell / cols;
	struct packet packet = { WRITE_TEXT,
				 (uint8_t)(count + 2),
				 { (uint8_t)(cell % cols), (uint8_t)row } };

	memcpy(&packet.data[2], codes, count);
	if (state->display->traits.defaults.cols != OLD_ROW_LENGTH || cols != OLD_ROW_LENGTH ||
	    row >= OLD_ROW_COUNT) {
		send_packet(state, &packet);
		return;
	}
	if (!state->takes_whole_rows && !is_refusal(exchange(state, &packet)))
		return;
	state->takes_whole_rows = true;
	packet = (struct packet){ .type = (uint8_t)(WRITE_FIRST_ROW + row),
				  .length = OLD_ROW_LENGTH };
	for (unsigned col = 0; col < OLD_ROW_LENGTH; col++)
		packet.data[col] = state->codes[row * cols + col] == UNKNOWN
					   ? ' '
					   : (uint8_t)state->codes[row * cols + col];
	send_packet(state, &packet);
}

/* A clone's row may be longer than a packet. */
static void write_text(struct serial_state *state, unsigned cell, const uint8_t *codes,
		       unsigned count)
{
	for (unsigned done = 0; done < count; done += TEXT_LENGTH_MAX)
		write_packet(state, cell + done, &codes[done], MIN(count - done, TEXT_LENGTH_MAX));
}

static bool is_part_of_bar(const struct dots *dots)
{
	for (int count = 1; count < CELL_HEIGHT; count++) {
		const struct cell right = cell_bar_right(MIN(count, CELL_WIDTH)),
				  up = cell_bar_up(count);

		if (dots_equal(dots, &right.dots) || dots_equal(dots, &up.dots))
			return true;
	}
	return false;
}

static void define_glyph(struct serial_state *state, unsigned slot, const struct dots *dots)
{
	struct packet packet = { DEFINE_GLYPH, 1 + CELL_HEIGHT, { (uint8_t)slot } };

	/* Where cells have no gaps, the full block leaves its last row blank, so bars do too. */
	const bool is_short = state->display->rom == ROM_CFA635 && is_part_of_bar(dots);

	memcpy(&packet.data[1], dots->rows, is_short ? CELL_HEIGHT - 1 : CELL_HEIGHT);
	send_packet(state, &packet);
}

const struct serial_protocol crystalfontz_protocol = {
	.jump_bytes = 2 + 2 * PACKET_OVERHEAD,
	.clear_bytes = 2 * PACKET_OVERHEAD,
	.start = start,
	.set_levels = set_levels,
	.set_cursor = set_cursor,
	.clear = clear,
	.write = write_text,
	.define_glyph = define_glyph,
	.listen = take_reports,
};
