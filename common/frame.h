/* What the scene wants shown (a frame), and what the module then shows (the glass). */
#pragma once

#include "common/text.h"

/* The two maxima only size buffers. A display's own size is in its struct pixel_grid. */
enum { PIXELS_WIDTH_MAX = 128, PIXELS_HEIGHT_MAX = 64, PIXEL_COLUMN_HEX_LENGTH = 16 };

/* Bit 0 of a column is its top dot. In a frame, the dots beyond the glass are 0. */
struct pixels {
	uint64_t columns[PIXELS_WIDTH_MAX];
};

/* Where the text cells lie on a pixel display, in dots. Opposite margins are equal. */
struct pixel_grid {
	int width, height; /* of the glass; 0 on a character display */
	int left, top;
	int cell_width, cell_height; /* with the gap after a letter */
};

/*
 * A rectangle of dots, which count from 0. The right and bottom edges are excluded. It may reach
 * beyond the display.
 */
struct dot_box {
	int left, top, right, bottom;
};

/* Moves a column's dots down, or up if the distance is negative. */
static inline uint64_t pixels_lower(uint64_t column, int distance)
{
	if (distance <= -PIXELS_HEIGHT_MAX || distance >= PIXELS_HEIGHT_MAX)
		return 0;
	return distance < 0 ? column >> -distance : column << distance;
}

/* Returns a column with the dots from top to just above bottom set. Either may be out of range. */
static inline uint64_t pixels_span(int top, int bottom)
{
	return pixels_lower(UINT64_MAX, MAX(top, 0)) & ~pixels_lower(UINT64_MAX, MAX(bottom, 0));
}

/* COLS_MAX and ROWS_MAX only size buffers. A display's own size is in its capabilities. */
enum { COLS_MAX = 40, ROWS_MAX = 8, CELL_WIDTH = 5, CELL_HEIGHT = 8 };

/* On a pixel display, a dark column follows each letter. */
enum { CELL_PITCH = CELL_WIDTH + 1 };

enum { ALL_DOTS = (1 << CELL_WIDTH) - 1 }; /* of one row */

/* Row 0 is the top; bit 4 is the left dot. */
struct dots {
	uint8_t rows[CELL_HEIGHT];
};

/* The kinds of cell are listed in the order in which they get CGRAM when it runs short. */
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
	/* In a cell that has dots, this is the nearest character, for text snapshots. */
	letter_t letter;
	/* In a CELL_LETTER these two are zero, until a pixel display's frame is finished. */
	struct dots dots;
	letter_t stand_in; /* shown when the dots get no CGRAM */
};

/* These return a bar's cell that is filled by this many dots, from the left or from below. */
struct cell cell_bar_right(int dots);
struct cell cell_bar_up(int dots);

/* The shapes of the controller's own cursor. CURSOR_LINE and CURSOR_BLINK are bits that combine. */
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

/* Red, green and blue are bits that combine. A single-colour light is on for all but LIGHT_OFF. */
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

extern const char *const light_names[LIGHT_COUNT];

/*
 * The light and the contrast, which can change without restarting the display. A light that has no
 * dimmer is on at any brightness above 0.
 */
struct levels {
	enum light color;
	unsigned brightness_percent, contrast_percent;
	/* This is the brightness when lit. Only the user changes it, so it may go to EEPROM. */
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
	const char *font;   /* a pixel display's setting, or NULL */
	unsigned byte_ns;   /* how long a byte of a pixel display's picture takes on its bus */
};

/*
 * Returns the grid with the largest cells that fit. The width and height must be even, and large
 * enough for cells of the smallest size.
 */
struct pixel_grid pixel_grid_fit(int width, int height, int cols, int rows);
/* Extends a box of whole cells over each margin that lies between it and the display's edge. */
struct dot_box pixel_grid_add_margins(const struct pixel_grid *grid, struct dot_box box);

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

/* Makes the frame blank, with the light off. */
void frame_clear(struct frame *frame, unsigned cols, unsigned rows);

struct glass_cell {
	letter_t letter; /* never raw, and never a control character */
	struct dots dots;
};

/* The glass as a person would see it. With the power off, the cells keep their text. */
struct glass {
	uint64_t frame_number;
	unsigned cols, rows;
	struct glass_cell cells[ROWS_MAX][COLS_MAX];
	struct cursor cursor;
	struct pixels pixels; /* of a pixel display: all that it shows */
	enum light backlight;
	bool powered;
};

/* Fills in the pixels and cells of a pixel display's glass, which shows its frame unchanged. */
void glass_copy_frame(struct glass *glass, const struct frame *frame);
