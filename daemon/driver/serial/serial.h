/* A display with commands of its own: its row of data, its protocol, and what we know of it. */
#pragma once

#include "bus/wear_limit.h"
#include "driver/driver.h"
#include "driver/runs.h"
#include "driver/serial/packet.h"
#include "glyph/glyph.h"

enum { PRESSES_MAX = 64, UNKNOWN = -1 };

struct serial_display {
	struct controller_traits traits;
	const struct serial_protocol *protocol;
	unsigned contrast_max;
	uint8_t brightness_command, brightness_max; /* in Matrix Orbital's command set */
	enum rom_id rom;
	bool has_one_rom; /* the ROM is the one named here, and the user cannot choose another */
	bool has_reversible_levels;
	bool takes_whole_rows;
	bool has_color;
	bool lacks_cursor;
	bool self_lit;
	unsigned least_level; /* of brightness and contrast */
};

/* This says which settings a display saves, or may save, in its EEPROM. */
enum saving { SAVES_NOTHING, SAVES_ALL_BUT_LIGHT_AND_CURSOR, SAVES_ALL_SETTINGS };

struct serial_state {
	struct driver driver;
	const struct serial_display *display;
	struct glyph_target target;
	struct coded_frame coded;

	/* This is what the display holds. A code or a setting may be UNKNOWN. */
	int16_t codes[RAM_MAX];
	struct dots glyphs[SLOTS_MAX];
	unsigned known_glyphs;	 /* a bit for each */
	int sent[SETTING_COUNT]; /* the last values of the settings that it does not save */
	int counter;		 /* the cell at which text would go on, or NO_COUNTER */
	int cursor_cell;

	bool takes_whole_rows;
	enum saving saving;
	unsigned questions_left; /* later rounds of self-repair that may ask for the model */
	unsigned repair_step;
	struct packet_reader reader;
	uint8_t presses[PRESSES_MAX]; /* oldest first */
	size_t press_count;
};

struct serial_protocol {
	unsigned jump_bytes, clear_bytes; /* the bytes on the line, including any reply */
	/* Brings the display from any state to one in which it takes the other commands. */
	void (*start)(struct serial_state *state);
	/* These two send only the modes, levels and cursor that differ from those last sent. */
	void (*set_levels)(struct serial_state *state);
	void (*set_cursor)(struct serial_state *state, enum cursor_shape shape, unsigned cell);
	void (*clear)(struct serial_state *state);
	/* Writes codes that all lie within one row. */
	void (*write)(struct serial_state *state, unsigned cell, const uint8_t *codes,
		      unsigned count);
	void (*define_glyph)(struct serial_state *state, unsigned slot, const struct dots *dots);
	/* Reads what has arrived from the display, without waiting. */
	void (*listen)(struct serial_state *state);
	/* This is called before self-repair sends the settings again. It may be NULL. */
	void (*prepare_repair)(struct serial_state *state);
};

/*
 * Returns true if the caller must now send the value, and records it as sent. Returns false if the
 * display has the value already, or if saving it now would wear the EEPROM too fast.
 */
bool serial_state_claim(struct serial_state *state, enum display_setting setting, unsigned value);

/* Queues a press of the key with this letter or number. Returns false if [keys] lacks that key. */
bool serial_state_press(struct serial_state *state, unsigned code);

void serial_state_send(struct serial_state *state, const uint8_t *bytes, size_t count);

extern const struct driver_ops serial_driver;

struct serial_options {
	enum rom_id rom;
	bool dimmable, zero_is_brightest;
};

const struct serial_options *serial_options_of(const struct display_settings *settings);
const struct serial_display *serial_display_of(const struct display_settings *settings);
enum rom_id serial_rom_of(const struct display_settings *settings);
