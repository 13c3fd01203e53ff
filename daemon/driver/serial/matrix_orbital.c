/*
 * Matrix Orbital's commands, as its own displays, Adafruit's backpack and SURE's take them. The
 * clones save brightness and contrast in EEPROM, so there those follow only the user's settings,
 * and the light is switched with commands that save nothing.
 */
#include "bus/serial_port.h"
#include "driver/serial/serial.h"

#include <limits.h>
#include <string.h>

enum {
	COMMAND_FOLLOWS = 0xfe,
	GET_MODEL = 0x37,
	SEND_KEYS_UNASKED = 0x41,
	LIGHT_ON_FOR_MINUTES = 0x42,
	LIGHT_SWITCH_OFF = 0x46,
	GO_TO = 0x47,
	UNDERLINE_ON = 0x4a,
	UNDERLINE_OFF = 0x4b,
	DEFINE_GLYPH = 0x4e,
	SET_CONTRAST = 0x50,
	AUTO_SCROLL_OFF = 0x52,
	BLOCK_ON = 0x53,
	BLOCK_OFF = 0x54,
	CLEAR = 0x58,
	SET_REMEMBER = 0x93,

	ADAFRUIT_SET_COLOR = 0xd0,
	ADAFRUIT_SET_SIZE = 0xd1,
	SURE_GET_SIZE = 0x76,
};

enum { GO_TO_SIZE = 4, SURE_REPLY_SIZE = 11, PADDING_SIZE = 20, BURST_MAX = 256 };

/* A question is asked this often in a row, and again in this many later rounds of self-repair. */
enum { QUESTIONS_MAX = 4, LATER_QUESTIONS = 3 };

#define SEND(state, ...)                                                                           \
	serial_state_send(state, (uint8_t[]){ COMMAND_FOLLOWS, __VA_ARGS__ },                      \
			  1 + sizeof((uint8_t[]){ __VA_ARGS__ }))

/* A command that was cut short may be owed arguments: on a SURE, a whole row. */
static void finish_stale_command(struct serial_state *state)
{
	uint8_t blanks[PADDING_SIZE];

	serial_state_send(state, memset(blanks, ' ', sizeof(blanks)), sizeof(blanks));
}

/*
 * Returns whether a reply of exactly this size came. Adafruit's backpack prints a line when it
 * starts, and no part of that line may pass for a reply. So the question waits for a quiet port,
 * and is asked again if too many bytes come.
 */
static bool ask(struct serial_state *state, uint8_t question, uint8_t *reply, size_t size)
{
	struct bus *bus = state->driver.bus;
	uint8_t bytes[BURST_MAX];
	size_t count = BURST_MAX;

	for (unsigned i = 0; i < QUESTIONS_MAX && count > size; i++) {
		const int64_t quiet_ns = MAX(clock_now_ns(), bus->ready_ns[0]) + SERIAL_QUIET_NS;

		if (serial_port_read_burst(bus, bytes, BURST_MAX, quiet_ns) == BURST_MAX)
			return false;
		SEND(state, question);
		count = serial_port_read_burst(bus, bytes, BURST_MAX,
					       serial_port_reply_deadline_ns(bus));
	}
	if (count == size)
		memcpy(reply, bytes, size);
	return count == size;
}

/* The same answer must come twice, so that a key or a stray byte is not taken for one. */
static bool ask_for_model(struct serial_state *state)
{
	uint8_t previous = 0, answer;

	for (unsigned i = 0; i < QUESTIONS_MAX && ask(state, GET_MODEL, &answer, 1); i++) {
		if (answer == previous && answer != 0 && answer != UINT8_MAX)
			return true;
		previous = answer;
	}
	return false;
}

/*
 * Only a real Matrix Orbital may be told to stop saving, but an LCDd.conf gives that name to
 * Adafruit's backpack too. A display that does not tell its model may be either.
 */
static void identify(struct serial_state *state)
{
	const bool is_virtual = bus_is_virtual(&state->driver.settings->bus);

	state->driver.readable = ask_for_model(state);
	state->saving = state->driver.readable || is_virtual ? SAVES_NOTHING : SAVES_ALL_SETTINGS;
}

static void start_matrix_orbital(struct serial_state *state)
{
	finish_stale_command(state);
	identify(state);
	state->questions_left = LATER_QUESTIONS;
}

/* A display that did not tell its model may have been booting, so it is asked again. */
static void prepare_repair(struct serial_state *state)
{
	if (state->saving != SAVES_NOTHING && state->questions_left) {
		state->questions_left--;
		identify(state);
	}
}

static void start_adafruit(struct serial_state *state)
{
	state->saving = SAVES_ALL_BUT_LIGHT_AND_CURSOR;
	finish_stale_command(state);
}

/* From its second edition on, a SURE tells its columns and rows as two digits each. */
static void start_sure(struct serial_state *state)
{
	const struct frame *frame = &state->driver.frame;
	char reply[SURE_REPLY_SIZE + 1] = "";

	state->saving = SAVES_ALL_BUT_LIGHT_AND_CURSOR;
	finish_stale_command(state);
	state->driver.readable = ask(state, SURE_GET_SIZE, (uint8_t *)reply, SURE_REPLY_SIZE) &&
				 strspn(reply, "0123456789") >= 4;
	if (state->driver.readable &&
	    strncmp(reply, message_format("%02u%02u", frame->cols, frame->rows).text, 4) != 0)
		problem_begin(PROBLEM_WIRING, LEVEL_WARNING,
			      "the display says that its size is %.2sx%c, not %ux%u. Correct "
			      "[display] size, or Size in an LCDd.conf",
			      reply, reply[3], frame->cols, frame->rows);
}

static uint8_t level_of(const struct serial_display *display, unsigned percent, unsigned level_max)
{
	return (uint8_t)MAX(display->least_level, (percent * level_max + 50) / 100);
}

static uint8_t brightness_level(const struct serial_state *state, unsigned percent)
{
	const struct serial_display *display = state->display;
	const uint8_t level = level_of(display, percent, display->brightness_max);
	const bool is_reversed =
		display->has_reversible_levels &&
		serial_options_of(&state->driver.settings->display)->zero_is_brightest;

	return is_reversed ? (uint8_t)(display->brightness_max - level) : level;
}

static uint8_t channel_of(enum light color, enum light channel)
{
	return color & channel ? UINT8_MAX : 0;
}

/* Where brightness is saved, the light is either as bright as the user set it, or off. */
static unsigned brightness_of(const struct serial_state *state)
{
	const struct levels *levels = &state->driver.frame.levels;

	if (state->saving == SAVES_NOTHING || !levels->brightness_percent)
		return levels->brightness_percent;
	if (levels->brightness_percent >= levels->lit_percent)
		return levels->lit_percent;
	log_warning("off_brightness is not used, because each change of brightness may wear this "
		    "display's EEPROM. Its light is switched off instead");
	return 0;
}

static void set_light(struct serial_state *state, bool is_lit)
{
	if (!is_lit && state->saving == SAVES_ALL_SETTINGS)
		log_warning("the display does not tell its model, so each switch of its light may "
			    "wear its EEPROM, and is limited. If it is Adafruit's backpack, set "
			    "[display] controller = adafruit-usb in a glyphd.conf");
	if (!serial_state_claim(state, SETTING_LIGHT, is_lit ? LIGHT_IS_ON : 0))
		return;
	if (is_lit)
		SEND(state, LIGHT_ON_FOR_MINUTES, 0);
	else
		SEND(state, LIGHT_SWITCH_OFF);
}

static void set_levels(struct serial_state *state)
{
	const struct serial_display *display = state->display;
	const struct display_settings *settings = &state->driver.settings->display;
	const struct levels *levels = &state->driver.frame.levels;
	const unsigned percent = brightness_of(state);
	const uint8_t brightness = brightness_level(state, percent);
	const uint8_t contrast = level_of(display, levels->contrast_percent, display->contrast_max);
	const enum light color = levels->color;

	if (settings->has_contrast && serial_state_claim(state, SETTING_CONTRAST, contrast))
		SEND(state, SET_CONTRAST, contrast);
	if (percent && settings->has_brightness &&
	    serial_state_claim(state, SETTING_BRIGHTNESS, brightness))
		SEND(state, display->brightness_command, brightness);
	if (percent && display->has_color && serial_state_claim(state, SETTING_COLOR, color))
		SEND(state, ADAFRUIT_SET_COLOR, channel_of(color, LIGHT_RED),
		     channel_of(color, LIGHT_GREEN), channel_of(color, LIGHT_BLUE));
	set_light(state, percent > 0);
}

/* Saving is switched off first, also in self-repair, since a power cycle may have undone that. */
static void set_matrix_orbital(struct serial_state *state)
{
	const bool has_keys = state->driver.settings->bus.key_count;

	if (serial_state_claim(state, SETTING_MODES, has_keys)) {
		if (state->saving == SAVES_NOTHING)
			SEND(state, SET_REMEMBER, 0);
		SEND(state, AUTO_SCROLL_OFF);
		if (has_keys)
			SEND(state, SEND_KEYS_UNASKED);
	}
	set_levels(state);
}

static void set_adafruit(struct serial_state *state)
{
	const struct frame *frame = &state->driver.frame;

	if (serial_state_claim(state, SETTING_MODES, 0))
		SEND(state, AUTO_SCROLL_OFF);
	if (serial_state_claim(state, SETTING_SIZE, frame->cols << CHAR_BIT | frame->rows))
		SEND(state, ADAFRUIT_SET_SIZE, (uint8_t)frame->cols, (uint8_t)frame->rows);
	set_levels(state);
}

static void write_text(struct serial_state *state, unsigned cell, const uint8_t *codes,
		       unsigned count)
{
	const unsigned cols = state->driver.frame.cols;
	const size_t skipped = state->counter == (int)cell ? GO_TO_SIZE : 0;
	uint8_t bytes[GO_TO_SIZE + COLS_MAX] = { COMMAND_FOLLOWS, GO_TO, (uint8_t)(cell % cols + 1),
						 (uint8_t)(cell / cols + 1) };

	for (unsigned i = 0; i < count; i++)
		bytes[GO_TO_SIZE + i] = codes[i] == COMMAND_FOLLOWS ? ' ' : codes[i];
	if (GO_TO_SIZE + count > skipped)
		serial_state_send(state, &bytes[skipped], GO_TO_SIZE + count - skipped);
	/* Where text goes after the end of a row depends on the model. */
	state->counter = cell % cols + count < cols ? (int)(cell + count) : NO_COUNTER;
}

static void set_cursor(struct serial_state *state, enum cursor_shape shape, unsigned cell)
{
	if (shape != CURSOR_NONE)
		write_text(state, cell, NULL, 0);
	if (!serial_state_claim(state, SETTING_CURSOR, shape))
		return;
	/* On Adafruit's backpack either off command hides both cursors, so those go first. */
	if (!(shape & CURSOR_LINE))
		SEND(state, UNDERLINE_OFF);
	if (!(shape & CURSOR_BLINK))
		SEND(state, BLOCK_OFF);
	if (shape & CURSOR_LINE)
		SEND(state, UNDERLINE_ON);
	if (shape & CURSOR_BLINK)
		SEND(state, BLOCK_ON);
}

static void clear(struct serial_state *state)
{
	SEND(state, CLEAR);
	state->counter = NO_COUNTER;
}

static void define_glyph(struct serial_state *state, unsigned slot, const struct dots *dots)
{
	uint8_t bytes[3 + CELL_HEIGHT] = { COMMAND_FOLLOWS, DEFINE_GLYPH, (uint8_t)slot };

	memcpy(&bytes[3], dots->rows, CELL_HEIGHT);
	serial_state_send(state, bytes, sizeof(bytes));
	state->counter = NO_COUNTER;
}

static void take_keys(struct serial_state *state)
{
	uint8_t bytes[PRESSES_MAX / 2];
	const size_t count = serial_port_read(state->driver.bus, bytes, sizeof(bytes), 0);

	for (size_t i = 0; i < count; i++) {
		if (serial_state_press(state, bytes[i]))
			continue;
		if (state->display->traits.has_lettered_keys && bytes[i] >= 'A' &&
		    bytes[i] < 'A' + KEYS_MAX)
			log_warning("the key %c has no name. Add a line such as \"Enter = %c\" to "
				    "[keys], or KeyMap_%c=Enter to an LCDd.conf",
				    bytes[i], bytes[i], bytes[i]);
		else
			serial_port_report_noise(state->driver.bus);
	}
}

#define SHARED_COMMANDS                                                                            \
	.jump_bytes = GO_TO_SIZE, .clear_bytes = 2, .set_cursor = set_cursor, .clear = clear,      \
	.write = write_text, .define_glyph = define_glyph, .listen = take_keys

const struct serial_protocol matrix_orbital_protocol = { SHARED_COMMANDS,
							 .start = start_matrix_orbital,
							 .set_levels = set_matrix_orbital,
							 .prepare_repair = prepare_repair };
const struct serial_protocol adafruit_protocol = { SHARED_COMMANDS, .start = start_adafruit,
						   .set_levels = set_adafruit };
const struct serial_protocol sure_protocol = { SHARED_COMMANDS, .start = start_sure,
					       .set_levels = set_levels };
