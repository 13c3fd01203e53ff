/* What the scene wants shown (a frame), and what the module then shows (the glass). */
#pragma once

#include "base/text.h"

enum { COLS_MAX = 40, ROWS_MAX = 4, CELL_WIDTH = 5, CELL_HEIGHT = 8 };

enum { ALL_DOTS = (1 << CELL_WIDTH) - 1 }; /* of one row */

/* Row 0 is the top; bit 4 is the left dot. */
struct dots {
	uint8_t rows[CELL_HEIGHT];
};

/* What a cell is, in the order in which cells get CGRAM when there is too little of it. */
enum cell_kind {
	CELL_LETTER,
	CELL_GLYPH, /* a client's own glyph, or part of a picture */
	CELL_DIGIT, /* part of a big digit */
	CELL_BAR,
	CELL_ICON,
	CELL_HEARTBEAT,
};

struct cell {
	enum cell_kind kind;
	/* For the kinds that have dots: the nearest character, which a text snapshot prints. */
	letter_t letter;
	/* The rest is zero in a CELL_LETTER. */
	struct dots dots;
	letter_t stand_in; /* shown when the dots get no CGRAM */
};

/* A cell of a bar that is filled this many dots from the left, or from below. */
struct cell cell_bar_right(int dots);
struct cell cell_bar_up(int dots);

/* The controller's own cursor. The two bits combine. */
enum cursor_shape {
	CURSOR_NONE,
	CURSOR_LINE,
	CURSOR_BLINK,
	CURSOR_LINE_AND_BLINK,
	CURSOR_SHAPE_COUNT
};

extern const char *const cursor_shape_names[CURSOR_SHAPE_COUNT];

struct cursor {
	enum cursor_shape shape;
	unsigned col, row; /* from 0, and on the display */
};

/* The bits combine. A light of one colour is on for anything but LIGHT_OFF. */
enum light {
	LIGHT_OFF,
	LIGHT_RED,
	LIGHT_GREEN,
	LIGHT_YELLOW,
	LIGHT_BLUE,
	LIGHT_MAGENTA,
	LIGHT_CYAN,
	LIGHT_WHITE,
	LIGHT_COUNT
};

/* "off", "red", ... "white" */
extern const char *const light_names[LIGHT_COUNT];

/* The virtual framebuffer. It has no padding and unused cells are zero, so memcmp compares. */
struct frame {
	unsigned cols, rows;
	struct cell cells[ROWS_MAX][COLS_MAX];
	struct cursor cursor;
	enum light backlight;
	enum { POWER_ON, POWER_OFF } power;
};

struct glass_cell {
	letter_t letter; /* never raw, and never a control character */
	struct dots dots;
};

/* The glass as a person would see it. With the power off, the cells keep their text. */
struct glass {
	uint64_t serial; /* of the frame that it shows */
	unsigned cols, rows;
	struct glass_cell cells[ROWS_MAX][COLS_MAX];
	struct cursor cursor;
	enum light backlight;
	bool powered;
};
