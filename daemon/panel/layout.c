#include "panel/layout.h"

#include "panel/instructions.h"

static struct place place_of(const struct display_settings *display, unsigned row, unsigned col)
{
	const unsigned half = display->cols / 2;

	if (display->split)
		return (struct place){ (uint8_t)(col / half), (uint8_t)(col % half) };
	/* The third and fourth rows continue the first and second. */
	return (struct place){ (uint8_t)(row % 2), (uint8_t)(row / 2 * display->cols + col) };
}

void layout_init(struct layout *layout, const struct display_settings *display, bool oled)
{
	const unsigned chip_count = display->cols * display->rows > DDRAM_SIZE ? 2 : 1;
	const unsigned lines = display->rows > 1 || display->split ? 2 : 1;

	/* The WS0010's documents disagree on the length of its lines, so nothing relies on it. */
	*layout = (struct layout){
		.chip_count = chip_count,
		.rows_per_chip = display->rows / chip_count,
		.can_shift = !oled,
		.shift_max = DDRAM_SIZE / lines - 1,
		.clear_homes = !oled,
	};
	if (display->graphic) {
		layout->rams[RAM_PIXELS] = (struct ram){ RAM_MAX, BAND_WIDTH, false };
		return;
	}
	layout->rams[RAM_TEXT] = (struct ram){ DDRAM_SIZE, DDRAM_SIZE / lines, !oled };
	layout->rams[RAM_GLYPHS] = (struct ram){ CGRAM_SIZE, CGRAM_SIZE, false };
	for (unsigned row = 0; row < layout->rows_per_chip; row++)
		for (unsigned col = 0; col < display->cols; col++)
			layout->places[layout->cell_count++] = place_of(display, row, col);
	/* Self-repair undoes a shift unseen, by first writing the whole picture out of view. */
	if (display->heal_ms && 2 * layout->cell_count > DDRAM_SIZE)
		layout->can_shift = false;
}

void layout_allow_for_oled(struct layout *layout)
{
	struct ram *text = &layout->rams[RAM_TEXT];

	text->runs_on = layout->clear_homes = false;
	layout->shift_max = text->line_length - 1 - layout->places[layout->cell_count - 1].position;
}

uint8_t layout_address(const struct layout *layout, enum ram_id ram, unsigned index)
{
	const unsigned length = layout->rams[ram].line_length;

	return (uint8_t)(index % length +
			 (ram == RAM_TEXT ? index / length * SECOND_LINE_ADDRESS : 0));
}
