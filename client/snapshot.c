#include "client/snapshot.h"

#include "common/values.h"

#include <string.h>

static unsigned number_up_to(const char *word, unsigned most)
{
	return (unsigned)MAX(0, value_leading(word, (int)most));
}

static unsigned gap(const struct snapshot *snapshot)
{
	return !snapshot->graphic;
}

static void parse_heading(struct snapshot *snapshot, char *const *word)
{
	*snapshot = (struct snapshot){
		.glass = {
			.cols = number_up_to(word[1], COLS_MAX),
			.rows = number_up_to(word[2], ROWS_MAX),
			.backlight = value_choice(word[3], light_names, LIGHT_COUNT) % LIGHT_COUNT,
			.powered = strcmp(word[4], "on") == 0,
			.cursor = { value_choice(word[5], cursor_shape_names, CURSOR_SHAPE_COUNT) % CURSOR_SHAPE_COUNT,
				    number_up_to(word[6], COLS_MAX) - 1,
				    number_up_to(word[7], ROWS_MAX) - 1 },
		},
		.graphic = strcmp(word[8], "graphic") == 0,
		.oled = strcmp(word[9], "oled") == 0,
	};
	snapshot->width = snapshot->glass.cols * (CELL_WIDTH + gap(snapshot)) - gap(snapshot);
	snapshot->height = snapshot->glass.rows * (CELL_HEIGHT + gap(snapshot)) - gap(snapshot);
}

static void take_row(struct glass_cell *cells, unsigned cols, const char *text, const char *hex)
{
	letter_t letters[COLS_MAX];
	const size_t count = text_decode(text, ENCODING_UTF8, letters, cols);

	for (unsigned col = 0; col < cols; col++) {
		cells[col].letter =
			col < count && !(letters[col] & LETTER_RAW) ? letters[col] : ' ';
		if (value_dots(hex, &cells[col].dots))
			hex += DOTS_HEX_LENGTH;
	}
}

static void take_pixels(struct snapshot *snapshot, char *const *word)
{
	const char *hex = word[3];

	snapshot->graphic = snapshot->has_pixels = true;
	snapshot->width = number_up_to(word[1], PIXELS_WIDTH_MAX);
	snapshot->height = number_up_to(word[2], PIXELS_HEIGHT_MAX);
	for (size_t x = 0;
	     x < snapshot->width && value_column(hex, &snapshot->glass.pixels.columns[x]); x++)
		hex += PIXEL_COLUMN_HEX_LENGTH;
}

bool snapshot_parse_line(struct snapshot *snapshot, const struct words *words)
{
	struct glass *glass = &snapshot->glass;

	if (words->count >= 10 && strcmp(words->word[0], "glass") == 0)
		parse_heading(snapshot, words->word);
	if (words->count >= 4 && strcmp(words->word[0], "pixels") == 0)
		take_pixels(snapshot, words->word);
	if (words->count < 4 || strcmp(words->word[0], "row") != 0)
		return false;

	const unsigned row = number_up_to(words->word[1], glass->rows);

	if (row)
		take_row(glass->cells[row - 1], glass->cols, words->word[2], words->word[3]);
	return row && row == glass->rows;
}

enum dot snapshot_dot(const struct snapshot *snapshot, int x, int y, bool blinking)
{
	const struct glass *glass = &snapshot->glass;
	const unsigned across = CELL_WIDTH + gap(snapshot), down = CELL_HEIGHT + gap(snapshot);
	const unsigned col = (unsigned)x / across, dot_x = (unsigned)x % across;
	const unsigned row = (unsigned)y / down, dot_y = (unsigned)y % down;

	if ((unsigned)x >= snapshot->width || (unsigned)y >= snapshot->height)
		return DOT_NONE;
	if (snapshot->has_pixels)
		return glass->powered && glass->pixels.columns[x] >> y & 1 ? DOT_LIT : DOT_UNLIT;
	if (col >= glass->cols || row >= glass->rows || dot_x == CELL_WIDTH || dot_y == CELL_HEIGHT)
		return DOT_NONE;

	const enum cursor_shape cursor = col == glass->cursor.col && row == glass->cursor.row
						 ? glass->cursor.shape
						 : CURSOR_NONE;
	const bool lit = glass->cells[row][col].dots.rows[dot_y] >> (CELL_WIDTH - 1 - dot_x) & 1 ||
			 (cursor & CURSOR_LINE && dot_y == CELL_HEIGHT - 1) ||
			 (cursor & CURSOR_BLINK && blinking);

	return lit && glass->powered ? DOT_LIT : DOT_UNLIT;
}

struct palette snapshot_palette(const struct snapshot *snapshot)
{
	static const struct palette oled = { 0x060606, 0x1a1810, 0xffd23f };
	static const struct palette pixel_oled = { 0x060606, 0x0e1114, 0xcfeeff };
	/* "White" also stands for a plain backlight, so it has the usual module's colour. */
	static const struct palette lcd[LIGHT_COUNT] = {
		[LIGHT_OFF] = { 0x4d5640, 0x464f3a, 0x11150d },
		[LIGHT_RED] = { 0xf0604e, 0xde5746, 0x2b0806 },
		[LIGHT_GREEN] = { 0x4fd66a, 0x47c560, 0x07260d },
		[LIGHT_YELLOW] = { 0xf2d43d, 0xe0c436, 0x2a2303 },
		[LIGHT_BLUE] = { 0x5b9bf5, 0x538ee3, 0x06142e },
		[LIGHT_MAGENTA] = { 0xe570dd, 0xd366cb, 0x2a0728 },
		[LIGHT_CYAN] = { 0x55d8e0, 0x4cc7cf, 0x052528 },
		[LIGHT_WHITE] = { 0xa9cf3b, 0x9ac434, 0x16240a },
	};

	if (snapshot->has_pixels)
		return pixel_oled;
	return snapshot->oled ? oled : lcd[snapshot->glass.backlight];
}

struct row_text snapshot_text(const struct snapshot *snapshot, unsigned row)
{
	const struct glass *glass = &snapshot->glass;
	struct row_text text = { "" };
	char *end = text.utf8;

	for (unsigned col = 0; col < glass->cols; col++)
		end += letter_to_utf8(glass->powered ? glass->cells[row][col].letter : ' ', end);
	return text;
}
