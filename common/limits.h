/* The protocol's limits, each of which protocol.md states, and where the daemon listens. */
#pragma once

#define DEFAULT_FOLDER "/run/glyphd"
#define DEFAULT_PORT_TEXT "13666"
enum { DEFAULT_PORT = 13666 };

enum {
	LINE_SIZE = 8192, /* with its terminator */
	WORDS_MAX = 39,
	NUMBER_MAX = 32767, /* coordinates, lengths and speeds are clamped to plus or minus this */
	SCREENS_MAX = 256,  /* of one client */
	KEPT_SCREENS_MAX = 64,
	KEPT_ID_BYTES_MAX = 64, /* the state file repeats ids on every line */
	PUT_ROWS_MAX = 32,
	WIDGETS_MAX = 4096, /* on one screen */
	MENU_ITEMS_MAX = 2048,
	NESTING_MAX = 16, /* frames in frames, and menus in menus */
	GLYPHS_MAX = 256,
	GLYPH_NAME_MAX = 32,
	KEY_CLAIMS_MAX = 256,
	REGION_LINES_MAX = 64,
	REGION_BYTES_MAX = 16 * 1024,
	TEXT_LETTERS_MAX = 255, /* in one row of large text, or in one text of a page's row */
	ALPHA_LENGTH_MAX = 1000,
	CLIENT_MEMORY_BYTES = 2 * 1024 * 1024,
	CLIENT_ASSURED_BYTES = 4096, /* enough for a script, however full the scene is */
	KEPT_MEMORY_BYTES = 4 * 1024 * 1024,
	/*
	 * These two limit the commands that wait between begin and commit. Each client may always
	 * queue 8 KiB, which holds glyphctl's usual batch.
	 */
	BATCHES_MEMORY_BYTES = 4 * 1024 * 1024,
	BATCH_ASSURED_BYTES = 8192,
	CLIENTS_MEMORY_BYTES = 12 * 1024 * 1024, /* of all clients together, except guests */
	GUESTS_MEMORY_BYTES = 12 * 1024 * 1024,	 /* of all guests together, with their batches */
};

/* Why a command was refused. */
enum refusal {
	ACCEPTED,
	REFUSED_MEMORY,
	REFUSED_SCREENS,
	REFUSED_KEPT_SCREENS,
	REFUSED_KEPT_ID,
	REFUSED_PUT_ROWS,
	REFUSED_WIDGETS,
	REFUSED_MENU_ITEMS,
	REFUSED_NESTING,
	REFUSED_GLYPHS,
	REFUSED_KEYS,
	REFUSED_KEY_TAKEN,
};

/* A key that is held starts to repeat after the delay. */
enum { KEY_REPEAT_DELAY_MS = 500, KEY_REPEAT_PERIOD_MS = 125 };
