/* The controller: strobes in, display memory out. It shares no code with the daemon's model. */
#include "base/hash.h"
#include "standin.h"

#include <string.h>

/* In the modes with three or four lines, the distance between their addresses; else 0. */
static unsigned short_stride(const struct controller *chip)
{
	if (world->setup.kind == ST7036 && world->setup.rows == 3)
		return 16;
	return chip->four_line ? 32 : 0;
}

static unsigned ring(const struct controller *chip)
{
	if (short_stride(chip))
		return chip->four_line ? 20 : 16;
	return (world->setup.ws0010 ? 64U : 40U) * (chip->two_line ? 1 : 2);
}

static unsigned turn(unsigned at, bool forward, unsigned size)
{
	return (at + (forward ? 1 : size - 1)) % size;
}

static void step(struct controller *chip, bool forward)
{
	const unsigned size = ring(chip);
	unsigned at = chip->ac;

	if (chip->graphic) {
		at = turn(at, forward, 128);
	} else if (chip->in_cgram) {
		at = turn(at, forward, 64);
	} else if (short_stride(chip)) {
		at = turn(at / short_stride(chip) * size + at % short_stride(chip), forward,
			  (chip->four_line ? 4 : 3) * size);
		at = at / size * short_stride(chip) + at % size;
	} else if (!chip->two_line) {
		at = turn(at, forward, size);
	} else {
		at = turn(at / 64 * size + at % 64, forward, 2 * size);
		at = at / size * 64 + at % size;
	}
	chip->ac = (uint8_t)at;
}

static uint8_t *addressed(struct controller *chip)
{
	if (chip->graphic)
		return &chip->pixels[chip->page][chip->ac];
	return chip->in_cgram ? &chip->cgram[chip->ac % 64] : &chip->ddram[chip->ac];
}

static const struct controller *chip_of_row(unsigned row)
{
	return &world->chips[world->setup.line[E2] >= 0 && row >= 2];
}

static uint8_t code_at(unsigned row, unsigned col)
{
	const struct setup *setup = &world->setup;
	const struct controller *chip = chip_of_row(row);
	unsigned line = row % 2, at = col;

	if (short_stride(chip)) {
		line = row;
	} else if (setup->split) {
		line = col >= setup->cols / 2;
		at = col - line * (setup->cols / 2);
	} else if (setup->line[E2] < 0 && row >= 2) {
		at += setup->cols;
	}
	if (!chip->on || !chip->power || chip->graphic ||
	    (line && !chip->two_line && !chip->four_line))
		return ' ';
	return extended_look(chip,
			     chip->ddram[line * (short_stride(chip) ? short_stride(chip) : 64) +
					 (at + chip->shift) % ring(chip)]);
}

size_t glass_codes(uint8_t *codes)
{
	size_t count = 0;

	for (unsigned row = 0; row < world->setup.rows; row++)
		for (unsigned col = 0; col < world->setup.cols; col++)
			codes[count++] = code_at(row, col);
	return count;
}

uint64_t glass_hash(void)
{
	const struct controller *first = &world->chips[0];
	uint64_t hash = HASH_START;
	uint8_t dots[128 * 64];

	if (is_pixel_oled()) {
		pixel_glass(dots);
		return hash_bytes(hash, dots,
				  (size_t)world->setup.pixel_width * world->setup.pixel_height);
	}

	if (first->graphic && first->on && first->power)
		return hash_bytes(hash, first->pixels, sizeof(first->pixels));
	for (unsigned row = 0; row < world->setup.rows; row++) {
		for (unsigned col = 0; col < world->setup.cols; col++) {
			const uint8_t code = code_at(row, col);

			hash = hash_bytes(hash, &code, 1);
			if (code < 16)
				hash = hash_bytes(
					hash, &chip_of_row(row)->cgram[(size_t)code % 8 * 8], 8);
		}
	}
	return hash;
}

static void record(const struct controller *chip, uint64_t ns, bool rs, uint8_t value, bool read)
{
	world->log[world->meters.transfers++ % LOG_SIZE] =
		(struct entry){ ns, (uint8_t)(chip - world->chips), rs, value, read };
}

static void shift_or_set_mode(struct controller *chip, uint8_t value)
{
	if (world->setup.ws0010 && (value & 3) == 3) {
		chip->graphic = value & 8;
		chip->power = value & 4;
	} else if (value & 8) {
		chip->shift = turn(chip->shift, !(value & 4), ring(chip));
	} else {
		step(chip, value & 4);
	}
}

static uint32_t home_or_clear(struct controller *chip, uint8_t value)
{
	chip->ac = 0;
	chip->shift = 0;
	chip->in_cgram = false;
	if (value & 2)
		return world->setup.exec_home;
	if (chip->graphic)
		memset(chip->pixels, 0, sizeof(chip->pixels));
	else
		memset(chip->ddram, ' ', sizeof(chip->ddram));
	chip->increment = true;
	return world->setup.exec_clear;
}

/* Returns how long the instruction keeps the controller busy. */
static uint32_t obey(struct controller *chip, uint8_t value)
{
	if (value & 0x80) {
		chip->ac = value & 127;
		chip->in_cgram = false;
	} else if (value & 0x40 && chip->graphic) {
		chip->page = value & 1;
	} else if (value & 0x40) {
		chip->ac = value & 63;
		chip->in_cgram = true;
	} else if (value & 0x20) {
		chip->eight_bit = value & 16;
		chip->two_line = value & 8;
		chip->tall = value & 4;
		chip->font_table = world->setup.ws0010 ? value & 3U : 0;
	} else if (value & 0x10) {
		shift_or_set_mode(chip, value);
	} else if (value & 8) {
		chip->on = value & 4;
		chip->cursor = value & 2;
		chip->blink = value & 1;
	} else if (value & 4) {
		chip->increment = value & 2;
		chip->entry_shift = value & 1;
	} else {
		return value ? home_or_clear(chip, value) : 0;
	}
	return world->setup.exec;
}

static void watch_glass(void)
{
	const uint64_t before = world->glass_hash;

	if (!world->faults.watching)
		return;
	world->glass_hash = glass_hash();
	world->meters.glass_changes += world->glass_hash != before;
}

static unsigned format_of(const struct controller *chip)
{
	return (chip->eight_bit ? 0x10U : 0) | (chip->two_line ? 8U : 0) | (chip->tall ? 4U : 0) |
	       chip->font_table;
}

static void execute(struct controller *chip, uint64_t ns, bool rs, uint8_t value)
{
	const unsigned format = format_of(chip);

	if (world->setup.kind == PT6314 && !world->meters.transfers && (rs || value >> 5 != 1))
		violation("a PT6314's first instruction must be Function Set");
	record(chip, ns, rs, value, false);
	world->has_written = rs || (world->has_written && value < 0x40);
	const bool is_extended = extended_takes(chip, ns, rs, value);

	if (rs && !is_extended) {
		*addressed(chip) = value;
		step(chip, chip->increment);
		if (chip->entry_shift && !chip->in_cgram)
			chip->shift = turn(chip->shift, chip->increment, ring(chip));
	}
	chip->busy_until = ns + (rs	       ? world->setup.exec_data
				 : is_extended ? world->setup.exec
					       : obey(chip, value));
	/* Datasheets allow this only at the head of a program. A test watches after the start. */
	if (world->faults.watching && chip->on && format_of(chip) != format)
		violation("the width, lines or font of a running display were changed");
	watch_glass();
}

static bool refuses(const struct controller *chip, uint64_t ns)
{
	if (ns < chip->busy_until)
		violation("transfer while the controller was busy: lost");
	return ns < chip->busy_until;
}

void controller_power_on(struct controller *chip)
{
	*chip = (struct controller){
		.increment = !world->setup.ws0010,
		.eight_bit = true,
		.power = true,
	};
	extended_power_on(chip);
	pixel_power_on();
	memset(chip->ddram, ' ', sizeof(chip->ddram));
	for (unsigned i = 0; i < sizeof(chip->cgram); i++)
		chip->cgram[i] = (uint8_t)(i * 37 + 11);
}

void controller_latch(struct controller *chip, uint64_t ns, bool rs, uint8_t lines)
{
	if (refuses(chip, ns))
		return;
	if (chip->eight_bit) {
		execute(chip, ns, rs, lines);
		return;
	}
	chip->zeros = rs || lines >> 4 ? 0 : (uint8_t)(chip->zeros + 1);
	if (world->setup.ws0010 && chip->zeros >= 5) {
		world->meters.resyncs += chip->zeros == 5;
		chip->high = 0;
		chip->low_next = true;
		return;
	}
	chip->low_next = !chip->low_next;
	if (chip->low_next)
		chip->high = lines & 0xf0;
	else
		execute(chip, ns, rs, chip->high | lines >> 4);
}

void controller_begin_read(struct controller *chip, uint64_t ns, bool rs)
{
	const bool lags = world->setup.miscounts && world->has_written;
	const unsigned value =
		rs ? *addressed(chip)
		   : (ns < chip->busy_until && world->setup.kind != PT6314 ? 0x80U : 0) |
				((chip->ac - lags) & 0x7fU);

	chip->out = (uint8_t)(!chip->eight_bit && chip->low_next ? value << 4 : value);
	if (rs)
		refuses(chip, ns);
}

void controller_end_read(struct controller *chip, uint64_t ns, bool rs)
{
	if (!chip->eight_bit) {
		chip->low_next = !chip->low_next;
		if (chip->low_next)
			return;
	}
	if (!rs)
		return;
	record(chip, ns, true, *addressed(chip), true);
	step(chip, chip->increment);
	chip->busy_until = ns + world->setup.exec_data;
}

void controller_serial_value(uint64_t ns, bool rs, uint8_t value)
{
	if (is_pixel_oled()) {
		pixel_take(rs, value);
		watch_glass();
	} else if (!refuses(world->chips, ns)) {
		execute(world->chips, ns, rs, value);
	}
}

/* The WS0010's frame is RS, R/W and eight bits. After a data frame, further bytes follow bare. */
void controller_serial_bit(uint64_t ns, bool bit)
{
	bool rs, read;

	world->frame = world->frame << 1 | bit;
	if (++world->frame_bits < 10)
		return;
	rs = world->frame & 0x200;
	read = world->frame & 0x100;
	if (!read)
		controller_serial_value(ns, rs, (uint8_t)world->frame);
	world->frame = rs ? world->frame >> 8 & 3 : 0;
	world->frame_bits = rs ? 2 : 0;
}

void controller_deselect(void)
{
	world->frame = world->frame_bits = 0;
}
