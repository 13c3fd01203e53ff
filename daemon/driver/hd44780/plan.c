#include "driver/hd44780/plan.h"

#include "driver/hd44780/instructions.h"

#include <assert.h>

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
