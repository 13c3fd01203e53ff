#include "client/paint.h"

#include <string.h>

/* The ways to draw, best first. A character of the terminal holds across by down dots. */
struct style {
	unsigned across, down;
	void (*paint_character)(const struct snapshot *snapshot, int x, int y, bool blinking);
	bool gap_takes_a_line; /* so that the space between lines cuts all letters alike */
};

enum layer { LAYER_INK = 38, LAYER_PAPER = 48 };

static void print_rule(const char *left, unsigned cols, const char *right)
{
	fputs(left, stdout);
	while (cols--)
		fputs("─", stdout);
	puts(right);
}

void paint_plain(const struct snapshot *snapshot, bool border)
{
	if (border)
		print_rule("┌", snapshot->glass.cols, "┐");
	for (unsigned row = 0; row < snapshot->glass.rows; row++)
		printf(border ? "│%s│\n" : "%s\n", snapshot_text(snapshot, row).utf8);
	if (border)
		print_rule("└", snapshot->glass.cols, "┘");
}

/* The nearest step of the 6x6x6 cube in the 256 colours that all terminals have. */
static unsigned cube_step(unsigned level)
{
	return level < 48 ? 0 : (MAX(level, 75) - 35) / 40;
}

/* What the terminal was last told, since most characters repeat the colours before them. */
static uint32_t ink, paper;

static void reset_colors(void)
{
	fputs("\033[0m", stdout);
	ink = paper = UINT32_MAX;
}

static void set_color(enum layer layer, uint32_t color)
{
	uint32_t *current = layer == LAYER_INK ? &ink : &paper;
	const unsigned red = color >> 16, green = color >> 8 & 0xff, blue = color & 0xff;

	if (*current == color)
		return;
	*current = color;

	const char *depth = getenv("COLORTERM");

	if (depth && (strcmp(depth, "truecolor") == 0 || strcmp(depth, "24bit") == 0))
		printf("\033[%d;2;%u;%u;%um", layer, red, green, blue);
	else
		printf("\033[%d;5;%um", layer,
		       16 + 36 * cube_step(red) + 6 * cube_step(green) + cube_step(blue));
}

/* Lit dots are the ink, so that the picture survives a terminal with no colours. */
static void paint_half_blocks(const struct snapshot *snapshot, int x, int y, bool blinking)
{
	static const char blocks[][sizeof("█")] = { " ", "▀", "▄", "█" };
	const struct palette palette = snapshot_palette(snapshot);
	const enum dot upper = snapshot_dot(snapshot, x, y, blinking);
	const enum dot lower = snapshot_dot(snapshot, x, y + 1, blinking);
	const unsigned lit = (upper == DOT_LIT) + 2U * (lower == DOT_LIT);

	set_color(LAYER_INK, palette.lit);
	set_color(LAYER_PAPER,
		  upper == DOT_UNLIT || lower == DOT_UNLIT ? palette.unlit : palette.background);
	fputs(blocks[lit], stdout);
}

static void paint_braille(const struct snapshot *snapshot, int x, int y, bool blinking)
{
	static const uint8_t bits[4][2] = { { 1, 8 }, { 2, 16 }, { 4, 32 }, { 64, 128 } };
	const struct palette palette = snapshot_palette(snapshot);
	letter_t pattern = 0;
	char utf8[LETTER_UTF8_SIZE];

	for (int down = 0; down < 4; down++)
		for (int across = 0; across < 2; across++)
			if (snapshot_dot(snapshot, x + across, y + down, blinking) == DOT_LIT)
				pattern |= bits[down][across];
	letter_to_utf8(pattern ? U'\u2800' + pattern : ' ', utf8);
	set_color(LAYER_INK, palette.lit);
	set_color(LAYER_PAPER, palette.background);
	fputs(utf8, stdout);
}

static const struct style styles[] = {
	{ 1, 2, paint_half_blocks, false },
	{ 2, 4, paint_braille, true },
};

/* The first row of dots in a line of the terminal; outside the picture for a blank line. */
static int top_dot(const struct snapshot *snapshot, const struct style *style, int line)
{
	const int down = (int)style->down, lines_per_row = CELL_HEIGHT / down + 1;

	if (!style->gap_takes_a_line || snapshot->graphic || line < 0)
		return line * down;
	if (line % lines_per_row == lines_per_row - 1)
		return -down;
	return line / lines_per_row * (CELL_HEIGHT + 1) + line % lines_per_row * down;
}

/* A character of margin lies all round, and the caption below. False if that does not fit. */
static bool paint_dots(const struct snapshot *snapshot, const struct viewport *viewport,
		       const struct style *style)
{
	const int cols = (int)((snapshot->width + style->across - 1) / style->across);
	int lines = 0;

	for (int line = 0; top_dot(snapshot, style, line) < (int)snapshot->height; line++)
		if (top_dot(snapshot, style, line) >= 0)
			lines = line + 1;
	if (cols + 2 > (int)viewport->cols || lines + 3 > (int)viewport->rows)
		return false;
	for (int line = -1; line <= lines; line++) {
		for (int col = -1; col <= cols; col++)
			style->paint_character(snapshot, col * (int)style->across,
					       top_dot(snapshot, style, line), viewport->blinking);
		reset_colors();
		putchar('\n');
	}
	return true;
}

static void paint_text(const struct snapshot *snapshot, const struct viewport *viewport)
{
	const struct palette palette = snapshot_palette(snapshot);

	for (unsigned row = 0; row < snapshot->glass.rows && row + 1 < viewport->rows; row++) {
		set_color(LAYER_INK, palette.lit);
		set_color(LAYER_PAPER, palette.background);
		fputs(snapshot_text(snapshot, row).utf8, stdout);
		reset_colors();
		puts("\033[K");
	}
}

void paint_module(const struct snapshot *snapshot, const struct viewport *viewport,
		  const char *caption)
{
	bool painted = false;

	fputs("\033[H", stdout);
	reset_colors();
	for (size_t i = 0;
	     i < COUNT_OF(styles) && !painted && !viewport->text_only && snapshot->glass.rows; i++)
		painted = paint_dots(snapshot, viewport, &styles[i]);
	if (!painted)
		paint_text(snapshot, viewport);
	printf("\033[J%.*s", (int)viewport->cols - 1, caption);
}
