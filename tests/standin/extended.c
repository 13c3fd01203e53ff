/* What the ST7032, ST7036, US2066, KS0073 and PT6314 add to the HD44780, from their datasheets. */
#include "standin.h"

enum { FOLLOWER_NS = 200000000, SPOILT = '?' };
/* A flag, kept among the OLED registers under the code of the instruction that sets it. */
enum { AWAITS_CLEAR = 0x72 };

void extended_power_on(struct controller *chip)
{
	chip->direction = 2;
	chip->regulator = 0x5c;
	chip->oled[0x81] = 0x7f;
	chip->oled[0xda] = 0x10;
}

static void set_function(struct controller *chip, uint8_t value)
{
	const enum kind kind = world->setup.kind;
	const bool is_serial = world->setup.bus == SPI_SERIAL || world->setup.bus == I2C_SERIAL;

	chip->eight_bit = value & 16 || is_serial;
	chip->two_line = value & 8;
	chip->extended = value & (kind == US2066 ? 2 : kind == KS0073 ? 4 : 0);
	if (kind == PT6314) {
		chip->brightness = value & 3;
	} else if (kind == KS0073) {
		*(chip->extended ? &chip->low_power : &chip->inverse) = value & 1;
	} else if (chip->extended) {
		chip->inverse = value & 1;
	} else if (kind != AIP31068) {
		chip->double_height = value & 4;
		chip->table = value & (kind == ST7036 ? 3 : 1);
	}
	if (is_serial && ((kind == ST7032 && value & 2) || chip->table == 3))
		violation("a forbidden instruction table");
}

static bool sitronix_takes(struct controller *chip, uint64_t ns, uint8_t value)
{
	if (value >> 2 == 3 && !chip->on && ns < chip->supply_stable)
		violation("the display was switched on before the follower had settled");
	if (!chip->table || value < 0x10 || value >= 0x80)
		return false;
	if (chip->table != 1)
		return true;
	if (value >> 4 == 1) {
		chip->bias = value & 15;
	} else if (value >> 4 == 5) {
		chip->supplies = value & 12;
		chip->contrast = (uint8_t)((value & 3) << 4 | (chip->contrast & 15));
	} else if (value >> 4 == 6) {
		if (value & ~chip->follower & 8)
			chip->supply_stable = ns + FOLLOWER_NS;
		chip->follower = value & 15;
	} else if (value >> 4 == 7) {
		chip->contrast = (chip->contrast & 0x30) | (value & 15);
	}
	return true;
}

/* With the bit RE set, on a KS0073 or a US2066. */
static bool second_set_takes(struct controller *chip, uint8_t value)
{
	const bool is_oled = world->setup.kind == US2066;

	if (value & 0x80) {
		chip->scroll_dots = value & 63;
	} else if (value & 0x40) {
		chip->oled_set = is_oled && value == 0x79;
		chip->pending = is_oled && (value == 0x71 || value == 0x72) ? value : 0;
	} else if (value >> 3 == 1) {
		chip->wide_font = value & 4;
		chip->four_line = value & 1;
	} else if (value >> 2 == 1) {
		chip->direction = value & 3;
		if (!is_oled && !(value & 2))
			violation("bit 1 of the KS0073's extended entry mode must be set");
	} else if (value >> 1 == 1 && !is_oled) {
		chip->power = !(value & 1);
	}
	return value != 0x01;
}

static void take_oled_instruction(struct controller *chip, uint8_t pending, uint8_t value)
{
	static const uint8_t with_argument[] = { 0x23, 0x81, 0xd5, 0xd9, 0xda, 0xdb, 0xdc };

	if (pending) {
		chip->oled[pending] = value;
		return;
	}
	chip->oled_set = value != 0x78;
	for (size_t i = 0; i < sizeof(with_argument); i++)
		if (value == with_argument[i])
			chip->pending = value;
	if (!chip->pending && value >> 1 != 0x78 >> 1)
		violation("not one of the OLED instructions");
}

/* The SSD1311's datasheet, 9.2.2: the display is to be off before this, and cleared after it. */
static void select_rom(struct controller *chip, uint8_t value)
{
	if (chip->on)
		violation("the ROM was selected with the display on");
	chip->rom_select = value;
	chip->oled[AWAITS_CLEAR] = true;
}

static void check_clear_follows_rom(struct controller *chip, uint8_t value)
{
	if (value == 0x01)
		chip->oled[AWAITS_CLEAR] = false;
	if (value >> 2 == 3 && !chip->extended && chip->oled[AWAITS_CLEAR])
		violation("the display was switched on with no Clear after the ROM was selected");
}

bool extended_takes(struct controller *chip, uint64_t ns, bool rs, uint8_t value)
{
	const enum kind kind = world->setup.kind;
	const uint8_t pending = chip->pending;

	chip->pending = 0;
	if (rs && (pending == 0x71 || pending == 0x72)) {
		if (pending == 0x71)
			chip->regulator = value;
		else
			select_rom(chip, value);
		return true;
	}
	if (rs || kind == PLAIN)
		return false;
	if (!chip->oled_set)
		check_clear_follows_rom(chip, value);
	if (chip->oled_set)
		take_oled_instruction(chip, pending, value);
	else if (value >> 5 == 1)
		set_function(chip, value);
	else if (kind == ST7032 || kind == ST7036)
		return sitronix_takes(chip, ns, value);
	else
		return chip->extended && second_set_takes(chip, value);
	return true;
}

uint8_t extended_look(const struct controller *chip, uint8_t code)
{
	const struct setup *setup = &world->setup;
	const bool is_sitronix = setup->kind == ST7032 || setup->kind == ST7036;
	const bool has_rows = setup->kind == ST7036 ? (chip->bias & 1) == (setup->rows == 3)
						    : chip->four_line == (setup->rows > 2);

	if (is_sitronix && !(chip->follower & 8))
		return ' ';
	if (chip->double_height || chip->inverse || chip->low_power || chip->wide_font ||
	    chip->scroll_dots || chip->oled[0x23] || (setup->kind == KS0073 && chip->direction & 1))
		return SPOILT;
	if (setup->kind == US2066 && chip->two_line != (setup->rows % 2 == 0))
		return SPOILT;
	return has_rows || setup->kind < ST7036 || setup->kind == PT6314 ? code : SPOILT;
}
