/* Lays out a controller's memories, and adds transfers to a plan while keeping the shadow true. */
#include "driver/hd44780/plan.h"
#include "driver/hd44780/instructions.h"
#include <assert.h>

static struct cell_position place_of(const struct module_options *options, unsigned row,
				     unsigned col)
{
	const unsigned half = options->cols / 2;

	if (options->row_stride)
		return (struct cell_position){ (uint8_t)row, (uint8_t)col };
	if (options->split)
		return (struct cell_position){ (uint8_t)(col / half), (uint8_t)(col % half) };
	/* The third and fourth rows continue the first and second. */
	return (struct cell_position){ (uint8_t)(row % 2),
				       (uint8_t)(row / 2 * options->cols + col) };
}

static struct ram text_ram(const struct module_options *options, unsigned lines, bool long_lines)
{
	const unsigned short_line = layout_short_line(options->row_stride);

	return short_line ? (struct ram){ options->rows * short_line, short_line, false }
			  : (struct ram){ DDRAM_SIZE, DDRAM_SIZE / lines, !long_lines };
}

void layout_init(struct layout *layout, const struct module_options *options, bool long_lines)
{
	const unsigned chip_count = options->cols * options->rows > DDRAM_SIZE ? 2 : 1;
	const unsigned lines = options->rows > 1 || options->split ? 2 : 1;

	/* Documents disagree on where a WS0010's long lines end, so nothing relies on that. */
	*layout = (struct layout){
		.chip_count = chip_count,
		.rows_per_chip = options->rows / chip_count,
		.line_stride = options->row_stride ? options->row_stride : SECOND_LINE_ADDRESS,
		.can_shift = !long_lines && !options->row_stride,
		.shift_max = DDRAM_SIZE / lines - 1,
		.clear_homes = !long_lines,
	};
	if (options->graphic) {
		layout->rams[RAM_PIXELS] = (struct ram){ RAM_MAX, BAND_WIDTH, false };
		return;
	}
	layout->rams[RAM_TEXT] = text_ram(options, lines, long_lines);
	layout->rams[RAM_GLYPHS] = (struct ram){ CGRAM_SIZE, CGRAM_SIZE, false };
	for (unsigned row = 0; row < layout->rows_per_chip; row++)
		for (unsigned col = 0; col < options->cols; col++)
			layout->places[layout->cell_count++] = place_of(options, row, col);
	/* Self-repair undoes a shift unseen, by first writing the whole picture out of view. */
	if (options->heal_ms && 2 * layout->cell_count > DDRAM_SIZE)
		layout->can_shift = false;
}

void layout_allow_for_long_lines(struct layout *layout)
{
	struct ram *text = &layout->rams[RAM_TEXT];

	text->runs_on = layout->clear_homes = false;
	layout->shift_max = text->line_length - 1 - layout->places[layout->cell_count - 1].position;
}

uint8_t layout_address(const struct layout *layout, enum ram_id ram, unsigned index)
{
	const unsigned length = layout->rams[ram].line_length;

	return (uint8_t)(index % length +
			 (ram == RAM_TEXT ? index / length * layout->line_stride : 0));
}

/* No datasheet times the switch of an OLED's converter; this is what other drivers allow. */
enum { OLED_MODE_NS = 500000 };

void plan_fill_bytes(maybe_byte *bytes, size_t count, maybe_byte value)
{
	for (size_t i = 0; i < count; i++)
		bytes[i] = value;
}

void shadow_forget(struct shadow *shadow)
{
	*shadow = (struct shadow){ 0 };
	for (unsigned ram = 0; ram < RAM_COUNT; ram++)
		plan_fill_bytes(shadow->rams[ram], RAM_MAX, NO_BYTE);
}

void shadow_home(struct shadow *shadow, const struct layout *layout)
{
	shadow->counter = (struct counter){ .known = layout->clear_homes, .ram = RAM_TEXT };
	shadow->shift = 0;
}

void shadow_clear(struct shadow *shadow, const struct layout *layout)
{
	shadow_home(shadow, layout);
	plan_fill_bytes(shadow->rams[RAM_TEXT], DDRAM_SIZE, ' ');
}

void plan_add(struct plan *plan, enum transfer_kind kind, unsigned value, uint32_t busy_ns)
{
	assert(plan->count < PLAN_MAX);
	plan->transfers[plan->count++] =
		(struct transfer){ (uint8_t)kind, plan->chips, (uint8_t)value, busy_ns };
}

void plan_command(struct plan *plan, unsigned instruction)
{
	uint32_t busy_ns = plan->timing.command_ns;

	if (instruction == CLEAR_DISPLAY || instruction == RETURN_HOME)
		busy_ns = plan->timing.clear_ns;
	else if ((instruction & ~(unsigned)(MODE_GRAPHIC | MODE_POWER)) == OLED_MODE)
		busy_ns = MAX(busy_ns, OLED_MODE_NS);
	plan_add(plan, TRANSFER_COMMAND, instruction, busy_ns);
}

void plan_seek(struct plan *plan, struct shadow *shadow, enum ram_id ram, unsigned index)
{
	struct counter *counter = &shadow->counter;

	if (counter->known && counter->ram == ram && counter->index == index)
		return;
	plan_command(plan, (ram == RAM_GLYPHS ? SET_CGRAM_ADDRESS : SET_DDRAM_ADDRESS) |
				   layout_address(&plan->layout, ram, index));
	if (ram == RAM_PIXELS)
		plan_command(plan, SET_CGRAM_ADDRESS | index / BAND_WIDTH);
	*counter = (struct counter){ true, ram, index };
}

void plan_write(struct plan *plan, struct shadow *shadow, uint8_t byte)
{
	struct counter *counter = &shadow->counter;
	const struct ram *ram = &plan->layout.rams[counter->ram];

	plan_add(plan, TRANSFER_DATA, byte, plan->timing.data_ns);
	shadow->rams[counter->ram][counter->index] = byte;
	counter->index = (counter->index + 1) % ram->size;
	counter->known = ram->runs_on || counter->index % ram->line_length;
}
