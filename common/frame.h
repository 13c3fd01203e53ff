/* What the scene wants shown (a frame), and what the module then shows (the glass). */
#pragma once

#include "common/pixels.h"
#include "common/text.h"

/* The first two only size buffers: a display's own size is among its capabilities. */
enum { COLS_MAX = 40, ROWS_MAX = 8, CELL_WIDTH = 5, CELL_HEIGHT = 8 };

/* On a pixel display, a dark column follows each letter. */
enum { CELL_PITCH = CELL_WIDTH + 1 };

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
	CELL_PIXELS, /* on a pixel display: its area has been drawn dot by dot */
};

struct cell {
	enum cell_kind kind;
	/* For the kinds that have dots: the nearest character, which a text snapshot prints. */
	letter_t letter;
	/* The rest is zero in a CELL_LETTER, until a pixel display's frame is finished. */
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

/* Changing these restarts nothing. With no dimmer, any brightness above 0 is on. */
struct levels {
	enum light color;
	unsigned brightness_percent, contrast_percent;
	/* The brightness of a lit light. Only the user changes it, so it may go to EEPROM. */
	unsigned lit_percent;
};

static inline enum light levels_light(struct levels levels)
{
	return levels.brightness_percent ? levels.color : LIGHT_OFF;
}

/* What the user can set as a percentage, where the hardware has it. */
enum adjustment { ADJUST_BRIGHTNESS, ADJUST_OFF_BRIGHTNESS, ADJUST_CONTRAST, ADJUSTMENT_COUNT };

/* What a display can do, as its driver states it. */
struct capabilities {
	const char *controller, *rom; /* their names */
	unsigned cols, rows;
	bool graphic;	 /* any dots can be shown anywhere, so text can slide dot by dot */
	bool has_cursor; /* of its own */
	bool self_lit;	 /* its dots shine, as an OLED's do */
	bool adjustable[ADJUSTMENT_COUNT];
	struct pixel_grid grid;
	unsigned wander_ms; /* how often its picture should move by a dot; 0: never */
};

/* The largest cells that fit. The glass's sides must be even, and hold the smallest cells. */
struct pixel_grid pixel_grid_fit(int width, int height, int cols, int rows);

/*
 * The virtual framebuffer. It has no padding and unused cells are zero, so memcmp compares.
 * A pixel display shows the pixels and nothing else. Its cells serve only snapshots.
 */
struct frame {
	struct pixels pixels;
	unsigned cols, rows;
	struct cell cells[ROWS_MAX][COLS_MAX];
	struct cursor cursor;
	struct levels levels;
	enum { POWER_ON, POWER_OFF } power;
};

/* Make it blank, with the light off. */
void frame_clear(struct frame *frame, unsigned cols, unsigned rows);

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
	struct pixels pixels; /* of a pixel display: all that it shows */
	enum light backlight;
	bool powered;
};

/* Fill in the pixels and cells of a pixel display's glass, which shows its frame as it is. */
void glass_copy_frame(struct glass *glass, const struct frame *frame);
