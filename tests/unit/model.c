#include "model.h"

#include <string.h>

enum { SECOND_LINE = 0x40 };

static unsigned line_length(const struct model *model)
{
	return (model->oled ? 64U : 40U) * (model->two_line ? 1 : 2);
}

static unsigned step_round(unsigned value, bool forward, unsigned ring)
{
	return (value + (forward ? 1 : ring - 1)) % ring;
}

static void move_counter(struct model *model, bool forward)
{
	const unsigned length = line_length(model);
	unsigned at = model->counter;

	if (model->graphic) {
		model->counter = step_round(at, forward, sizeof(model->pixels[0]));
	} else if (model->in_cgram) {
		model->counter = step_round(at, forward, sizeof(model->cgram));
	} else if (!model->two_line) {
		model->counter = step_round(at, forward, length);
	} else {
		at = step_round(at / SECOND_LINE * length + at % SECOND_LINE, forward, 2 * length);
		model->counter = at / length * SECOND_LINE + at % length;
	}
}

static void go_home(struct model *model, uint8_t bits)
{
	(void)bits;
	model->counter = model->shift = 0;
	model->in_cgram = false;
}

static void clear(struct model *model, uint8_t bits)
{
	go_home(model, bits);
	model->increments = true;
	if (model->graphic)
		memset(model->pixels, 0, sizeof(model->pixels));
	else
		memset(model->ddram, ' ', sizeof(model->ddram));
}

static void set_entry_mode(struct model *model, uint8_t bits)
{
	model->increments = bits & 2;
	model->entry_shifts = bits & 1;
}

static void set_display_control(struct model *model, uint8_t bits)
{
	model->on = bits & 4;
	model->cursor = bits & 2;
	model->blink = bits & 1;
}

static void shift_or_set_mode(struct model *model, uint8_t bits)
{
	if (model->oled && (bits & 3) == 3) {
		model->graphic = bits & 8;
		model->powered = bits & 4;
	} else if (bits & 8) {
		model->shift = step_round(model->shift, !(bits & 4), line_length(model));
	} else {
		move_counter(model, bits & 4);
	}
}

static void set_function(struct model *model, uint8_t bits)
{
	model->two_line = bits & 8;
}

static void set_cgram_address(struct model *model, uint8_t bits)
{
	if (model->graphic) {
		model->band = bits & 1;
	} else {
		model->counter = bits & 0x3f;
		model->in_cgram = true;
	}
}

static void set_ddram_address(struct model *model, uint8_t bits)
{
	model->counter = bits & 0x7f;
	model->in_cgram = false;
}

void model_power_on(struct model *model, bool oled)
{
	*model = (struct model){ .oled = oled, .increments = !oled, .powered = true };
	memset(model->ddram, ' ', sizeof(model->ddram));
	/* Real CGRAM starts with noise in it. */
	for (unsigned i = 0; i < sizeof(model->cgram); i++)
		model->cgram[i] = (uint8_t)(i * 37 + 11);
}

void model_command(struct model *model, uint8_t instruction)
{
	/* The highest bit that is set names the instruction. */
	static void (*const by_top_bit[])(struct model *, uint8_t) = {
		clear,
		go_home,
		set_entry_mode,
		set_display_control,
		shift_or_set_mode,
		set_function,
		set_cgram_address,
		set_ddram_address,
	};

	for (unsigned bit = 0; bit < 8; bit++)
		if (instruction >> bit == 1)
			by_top_bit[bit](model, instruction);
}

void model_write(struct model *model, uint8_t data)
{
	if (model->graphic)
		model->pixels[model->band][model->counter] = data;
	else if (model->in_cgram)
		model->cgram[model->counter % sizeof(model->cgram)] = data;
	else
		model->ddram[model->counter] = data;
	move_counter(model, model->increments);
	if (model->entry_shifts && !model->in_cgram)
		model->shift = step_round(model->shift, model->increments, line_length(model));
}

unsigned model_address_at(const struct model *model, unsigned line, unsigned position)
{
	return line * SECOND_LINE + (position + model->shift) % line_length(model);
}
