/*
 * The letters of a pixel display, at every size.
 *
 * A letter comes from the first of these that has it: the icons, the main font (Terminus or the
 * user's own), Unifont, and the built-in 5x8 font. Sizes that a font lacks are made by enlarging.
 * The fonts belong to the process, and only the libevent thread may use them. Until they are
 * opened, the built-in font serves.
 */
#pragma once

#include "common/frame.h"
#include "common/message.h"

/* The numbers are the heights of Terminus's cells. FONT_8 is always the built-in font. */
enum font_size {
	FONT_CELLS, /* not a font: a letter is one unit, as on a character display */
	FONT_8,
	FONT_12,
	FONT_14,
	FONT_16,
	FONT_18,
	FONT_20,
	FONT_22,
	FONT_24,
	FONT_28,
	FONT_32,
	FONT_40,
	FONT_48,
	FONT_64,
	FONT_LARGEST = FONT_64
};

struct font {
	enum font_size size;
	bool is_bold;
};

/* The room that a letter or a text takes, in dots. */
struct extent {
	int width;	     /* with the gap that follows */
	int ascent, descent; /* above and below the baseline */
	/* A letter is missing at this size, or is much smaller than the others. */
	bool lacks_size;
	bool is_right_to_left; /* of a text that is read from its right end */
};

/*
 * Opens the fonts that the setting names, "auto", "builtin" or a path, in place of any that are
 * open. Returns the cause and the cure of a failure, or an empty text.
 */
struct message typeface_open(const char *setting);
void typeface_close(void);
/* Returns the path of the main font that is in use, or "builtin". */
const char *typeface_name(void);

/* Returns the least room that a row of text takes, which includes the space between rows. */
struct extent typeface_row(struct font font);
int typeface_capital_height(struct font font);
/* Returns the dark columns that follow a letter, and that its width includes. */
int typeface_gap(struct font font);
/* Returns whether large text shows the letter from one of the font files. */
bool typeface_is_in_a_file(letter_t letter);

/*
 * These two set a letter proportionally, with the left end of its baseline at x and y. A client's
 * own pattern of dots, unless it is NULL, takes the letter's place.
 */
struct extent typeface_measure(struct font font, letter_t letter, const struct dots *pattern);
void typeface_draw(struct pixels *pixels, struct font font, letter_t letter,
		   const struct dots *pattern, int x, int y);

/* Returns the largest font whose letters fit the cells of the grid. */
struct font typeface_of_cells(const struct pixel_grid *grid);
/* Returns how many cells the letter needs. Only letters from Unifont need more than one. */
int typeface_count_cells(const struct pixel_grid *grid, struct font font, letter_t letter);
/* Draws a letter or a client's own pattern in the middle of its cells. */
void typeface_draw_in_cells(struct pixels *pixels, struct font font, letter_t letter,
			    const struct dots *pattern, struct dot_box cells);
