#include "client/snapshot.h"

#include "common/values.h"

#include <inttypes.h>
#include <string.h>

static unsigned number_up_to(const char *word, unsigned most)
{
	return (unsigned)MAX(0, value_leading(word, (int)most));
}

/* Returns the number of dots between two cells. */
static unsigned gap(const struct snapshot *snapshot)
{
	return snapshot->graphic ? 0 : 1;
}

static void parse_heading(struct snapshot *snapshot, char *const *word)
{
	struct glass *glass = &snapshot->glass;

	*snapshot = (struct snapshot){ .graphic = strcmp(word[8], "graphic") == 0,
				       .oled = strcmp(word[9], "oled") == 0 };
	glass->cols = number_up_to(word[1], COLS_MAX);
	glass->rows = number_up_to(word[2], ROWS_MAX);
	glass->backlight = value_choice(word[3], light_names, LIGHT_COUNT) % LIGHT_COUNT;
	glass->powered = strcmp(word[4], "on") == 0;
	glass->cursor.shape =
		value_choice(word[5], cursor_shape_names, CURSOR_SHAPE_COUNT) % CURSOR_SHAPE_COUNT;
	glass->cursor.col = number_up_to(word[6], COLS_MAX) - 1;
	glass->cursor.row = number_up_to(word[7], ROWS_MAX) - 1;
	snapshot->width = glass->cols * (CELL_WIDTH + gap(snapshot)) - gap(snapshot);
	snapshot->height = glass->rows * (CELL_HEIGHT + gap(snapshot)) - gap(snapshot);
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

#define BEZEL_COLOR UINT32_C(0x16181b)

/* These sizes are in the pixels of the SVG picture. */
enum { PITCH = 5, DOT_SIZE = 4, MARGIN = 14, BEZEL = 16, CORNER = 10 };

static void write_description(const struct snapshot *snapshot, FILE *out)
{
	fputs("<desc xml:space=\"preserve\">", out);
	for (unsigned row = 0; row < snapshot->glass.rows; row++) {
		const struct row_text text = snapshot_text(snapshot, row);

		for (const char *byte = text.utf8; *byte; byte++)
			fprintf(out, *byte == '<' || *byte == '>' || *byte == '&' ? "&#%d;" : "%c",
				*byte);
		fputc('\n', out);
	}
	fputs("</desc>\n", out);
}

/* Each run of dots is one dashed stroke, which keeps the file small. */
static void write_dots(const struct snapshot *snapshot, enum dot kind, uint32_t color, FILE *out)
{
	const int width = (int)snapshot->width, height = (int)snapshot->height;

	fprintf(out, "<path id=\"%s\" stroke=\"#%06" PRIx32 "\" d=\"",
		kind == DOT_LIT ? "lit" : "unlit", color);
	for (int y = 0; y < height; y++) {
		for (int x = 0; x < width; x++) {
			const int start = x;

			while (snapshot_dot(snapshot, x, y, true) == kind)
				x++;
			if (x > start)
				fprintf(out, "M%d %dh%d", start * PITCH, y * PITCH,
					(x - start) * PITCH - 1);
		}
		fputc('\n', out);
	}
	fputs("\"/>\n", out);
}

void snapshot_write_svg(const struct snapshot *snapshot, FILE *out)
{
	const struct palette palette = snapshot_palette(snapshot);
	const unsigned around = 2 * MARGIN - (PITCH - DOT_SIZE);
	const unsigned width = snapshot->width * PITCH + around;
	const unsigned height = snapshot->height * PITCH + around;

	fprintf(out,
		"<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\" width=\"%u\" height=\"%u\" "
		"viewBox=\"0 0 %u %u\">\n",
		width + 2 * BEZEL, height + 2 * BEZEL, width + 2 * BEZEL, height + 2 * BEZEL);
	write_description(snapshot, out);
	fprintf(out, "<rect width=\"100%%\" height=\"100%%\" rx=\"%d\" fill=\"#%06" PRIx32 "\"/>\n",
		CORNER, BEZEL_COLOR);
	fprintf(out,
		"<rect x=\"%d\" y=\"%d\" width=\"%u\" height=\"%u\" rx=\"%d\" fill=\"#%06" PRIx32
		"\"/>\n",
		BEZEL, BEZEL, width, height, CORNER / 2, palette.background);
	fprintf(out,
		"<g transform=\"translate(%d %d)\" fill=\"none\" stroke-width=\"%d\" "
		"stroke-dasharray=\"%d %d\">\n",
		BEZEL + MARGIN, BEZEL + MARGIN + DOT_SIZE / 2, DOT_SIZE, DOT_SIZE,
		PITCH - DOT_SIZE);
	write_dots(snapshot, DOT_UNLIT, palette.unlit, out);
	write_dots(snapshot, DOT_LIT, palette.lit, out);
	fputs("</g>\n</svg>\n", out);
}
