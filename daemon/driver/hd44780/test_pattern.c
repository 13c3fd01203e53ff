#include "driver/hd44780/test_pattern.h"

#include "driver/hd44780/controllers.h"
#include "driver/hd44780/options.h"
#include "glyph/glyph.h"

#include <string.h>

/* The codes of these letters differ in one bit each, for each of the four lines of a half. */
static const char line_letters[] = "ABDH";
/* No two ROMs show all of these alike. */
static const uint8_t rom_codes[] = { 0xb1, 0x5c, 0xe4, 0x7e, 0xb6, 0x80 };

static const char advice[] =
	"Size: each row starts with its number and ends with the same number.\n"
	"  A row that is missing, cut short or out of order means a wrong [display] size.\n"
	"  If only the left half of a 16x1 shows, change [display] layout.\n"
	"Data lines: the first row goes on with ABDH.\n"
	"  Other letters there, or only noise, mean that data lines are swapped or loose.\n"
	"  Solid blocks or nothing: check the contrast, then the rs and e pins or the board.\n"
	"ROM: the signs after ABDH are raw codes. If they alone differ from the above,\n"
	"  set [display] rom to the one that matches:\n";

static void draw(struct frame *frame, unsigned *sign_count)
{
	const unsigned signs_at = 1 + (unsigned)strlen(line_letters);

	for (unsigned col = 1; col < signs_at; col++)
		frame->cells[0][col].letter = (letter_t)line_letters[col - 1];
	*sign_count = MIN((unsigned)COUNT_OF(rom_codes), frame->cols - 1 - signs_at);
	for (unsigned i = 0; i < *sign_count; i++)
		frame->cells[0][signs_at + i].letter = LETTER_RAW | rom_codes[i];
}

static void print_cells(FILE *out, enum rom_id rom, const struct frame *frame, unsigned row,
			unsigned from_col, unsigned count)
{
	char utf8[LETTER_UTF8_SIZE];

	for (unsigned col = from_col; col < from_col + count; col++) {
		letter_to_utf8(glyph_draw_cell(rom, &frame->cells[row][col]).letter, utf8);
		fputs(utf8, out);
	}
	fputc('\n', out);
}

void test_pattern_draw(const struct display_settings *display, struct frame *frame, FILE *out)
{
	const struct module_options options = options_from(display);
	unsigned sign_count;

	draw(frame, &sign_count);
	fputs("The module should show:\n\n", out);
	for (unsigned row = 0; row < frame->rows; row++) {
		fputs("    ", out);
		print_cells(out, options.rom, frame, row, 0, frame->cols);
	}
	fprintf(out, "\n%s", advice);
	for (enum rom_id rom = 0; rom < ROM_COUNT; rom++) {
		if (!(options.controller->roms >> rom & 1))
			continue;
		fprintf(out, "    %-11s", rom_names[rom]);
		print_cells(out, rom, frame, 0, 1 + (unsigned)strlen(line_letters), sign_count);
	}
}
