/* The SSD1306, SH1106 and SSD1309, from their datasheets: commands and data in, dots out. */
#include "standin.h"

#include <stdlib.h>
#include <string.h>

enum { WIDTH = 128, HORIZONTAL = 0, VERTICAL = 1, PAGES = 2 };

static unsigned ram_width(void)
{
	return world->setup.kind == SH1106 ? 132 : WIDTH;
}

/* The first column is the one at the left edge after A1. The row wiring is DA's argument. */
static const struct glass {
	unsigned width, height, first_column, row_wiring;
	bool has_reference_command; /* AD, which the older SSD1306s lack */
} glasses[] = {
	{ 128, 64, 0, 0x12, false }, { 128, 32, 0, 0x02, false }, { 96, 16, 0, 0x02, false },
	{ 72, 40, 28, 0x12, true },  { 64, 48, 32, 0x12, false }, { 64, 32, 32, 0x12, false },
};

static const struct glass *fitted_glass(void)
{
	for (size_t i = 0; i < sizeof(glasses) / sizeof(*glasses); i++)
		if (glasses[i].width == world->setup.pixel_width &&
		    glasses[i].height == world->setup.pixel_height)
			return &glasses[i];
	abort();
}

void pixel_power_on(void)
{
	static const uint8_t defaults[][3] = { { 0x21, 0, 127 }, { 0x22, 0, 7 }, { 0x81, 0x7f },
					       { 0x8d, 0x10 },	 { 0xa8, 63 },	 { 0xad, 0x8b },
					       { 0xda, 0x12 },	 { 0xfd, 0x12 } };
	struct pixel_controller *chip = &world->pixel;

	*chip = (struct pixel_controller){ .mode = PAGES };
	for (size_t i = 0; i < sizeof(defaults) / sizeof(*defaults); i++)
		memcpy(chip->registers[defaults[i][0]], &defaults[i][1], 2);
	for (unsigned i = 0; i < sizeof(chip->ram); i++)
		chip->ram[i / 132][i % 132] = (uint8_t)(i * i * 73 + i * 19 + 5);
}

static unsigned arguments_of(uint8_t command)
{
	const enum kind kind = world->setup.kind;

	if (command && strchr("\x81\xa8\xd3\xd5\xd9\xda\xdb", command))
		return 1;
	if (command == 0xad)
		return kind == SH1106 || fitted_glass()->has_reference_command;
	if (kind == SH1106)
		return 0;
	if (command == 0x20 ||
	    (command && strchr(kind == SSD1306 ? "\x8d\x23\xd6" : "\xfd", command)))
		return 1;
	if (command == 0x21 || command == 0x22 || command == 0xa3)
		return 2;
	if (command == 0x26 || command == 0x27)
		return kind == SSD1309 ? 7 : 6;
	return 0;
}

static bool is_locked(const struct pixel_controller *chip)
{
	return chip->registers[0xfd][0] == 0x16;
}

static void check_command(const struct pixel_controller *chip)
{
	const uint8_t command = chip->command, argument = chip->arguments[0];

	if (command == 0xad && world->setup.kind == SH1106 && chip->on)
		violation("an SH1106's charge pump was set while the display was on");
	if ((command == 0x21 || command == 0x22) && chip->mode == PAGES)
		violation("a window was set in page addressing");
	if (command == 0xd9 && (!(argument & 0x0f) || !(argument & 0xf0)))
		violation("a precharge phase of 0 clocks");
	if (command == 0xa8 && world->setup.kind != SH1106 && (argument & 63) < 15)
		violation("fewer than 16 rows");
	if (command == 0xa3 && chip->scrolling)
		violation("the scroll area was set while it scrolled");
}

static void finish_command(struct pixel_controller *chip)
{
	const uint8_t command = chip->command;

	if (is_locked(chip) && command != 0xfd)
		return;
	check_command(chip);
	memcpy(chip->registers[command], chip->arguments, 2);
	if (command == 0x8d && !(chip->arguments[0] & 4))
		chip->pump_runs = false;
	if (command == 0x20)
		chip->mode = chip->arguments[0] & 3;
	if (command == 0x21 && chip->mode != PAGES)
		chip->column = chip->arguments[0] & 127;
	if (command == 0x22 && chip->mode != PAGES)
		chip->page = chip->arguments[0] & 7;
}

static void set_address(struct pixel_controller *chip, uint8_t value)
{
	if (chip->mode != PAGES)
		violation("an address for page addressing, in another mode");
	else if (value >= 0xb0)
		chip->page = value & 7;
	else if (value & 0x10)
		chip->column = (uint8_t)((value << 4 | (chip->column & 15)) &
					 (ram_width() > WIDTH ? 0xff : 0x7f));
	else
		chip->column = (chip->column & 0xf0) | value;
}

static void take_plain_command(struct pixel_controller *chip, uint8_t value)
{
	const bool is_sh1106 = world->setup.kind == SH1106;
	bool *const switches[256] = { [0xa0] = &chip->mirrors_columns,
				      [0xa4] = &chip->all_lit,
				      [0xa6] = &chip->inverse,
				      [0xae] = &chip->on,
				      [0x2e] = is_sh1106 ? NULL : &chip->scrolling };

	if (is_locked(chip))
		return;
	/* An SSD1306's pump starts only with the AF that follows 8D 14. */
	if (value == 0xaf)
		chip->pump_runs = chip->registers[0x8d][0] & 4;
	/* Scrolling moves the RAM itself, which must be rewritten once it has stopped. */
	if (value == 0x2e && chip->scrolling)
		for (unsigned page = 0; page < 8; page++)
			memmove(chip->ram[page], &chip->ram[page][1], WIDTH - 1);
	if (switches[value & 0xfe])
		*switches[value & 0xfe] = value & 1;
	else if (value < 0x20 || value >> 3 == 0xb0 >> 3)
		set_address(chip, value);
	else if (value >> 6 == 1)
		chip->start_line = value & 63;
	else if (value >> 4 == 0xc)
		chip->mirrors_rows = value & 8;
	else if (is_sh1106 && (value == 0xe0 || value == 0xee))
		chip->modifying = value == 0xe0;
	else if (value != 0xe3 && !(is_sh1106 && value >> 2 == 0x30 >> 2))
		chip->unknown_commands++;
}

/* Returns whether it has gone back to the start. */
static bool step_within(uint8_t *at, const uint8_t range[2], unsigned size)
{
	const bool wraps = *at == range[1] % size;

	*at = (uint8_t)((wraps ? range[0] : *at + 1U) % size);
	return wraps;
}

static void take_data(struct pixel_controller *chip, uint8_t value)
{
	const uint8_t *columns = chip->registers[0x21], *pages = chip->registers[0x22];

	if (is_locked(chip))
		return;
	if (chip->scrolling)
		violation("RAM was written while it scrolled");
	if (chip->column >= ram_width()) {
		violation("data beyond the last column");
		return;
	}
	/* The order of columns applies as they are written. */
	chip->ram[chip->page]
		 [chip->mirrors_columns ? chip->column : ram_width() - 1 - chip->column] = value;
	if (world->setup.kind == SH1106)
		chip->column++;
	else if (chip->mode == VERTICAL
			 ? step_within(&chip->page, pages, 8)
			 : step_within(&chip->column, columns, WIDTH) && chip->mode == HORIZONTAL)
		chip->mode == VERTICAL ? step_within(&chip->column, columns, WIDTH)
				       : step_within(&chip->page, pages, 8);
}

static bool shows_ram(const struct pixel_controller *chip)
{
	const unsigned height = world->setup.pixel_height;
	const bool has_supply =
		world->setup.kind == SSD1306 ? chip->pump_runs : chip->registers[0xad][0] & 1;

	return chip->on && has_supply && chip->registers[0xa8][0] == height - 1 &&
	       chip->registers[0xda][0] == fitted_glass()->row_wiring && !chip->scrolling &&
	       !chip->registers[0x23][0] && !chip->registers[0xd6][0];
}

void pixel_glass(uint8_t *dots)
{
	const struct pixel_controller *chip = &world->pixel;
	const unsigned width = world->setup.pixel_width, height = world->setup.pixel_height;
	const unsigned offset = (ram_width() - WIDTH) / 2 + fitted_glass()->first_column;

	memset(dots, 0, (size_t)width * height);
	for (unsigned y = 0; y < height && shows_ram(chip); y++) {
		const unsigned line = ((chip->mirrors_rows ? y : height - 1 - y) +
				       chip->start_line + chip->registers[0xd3][0]) %
				      64;

		for (unsigned x = 0; x < width; x++)
			*dots++ = chip->all_lit || (chip->ram[line / 8][x + offset] >> line % 8 &
						    1) != chip->inverse;
	}
}

void pixel_take(bool is_data, uint8_t value)
{
	struct pixel_controller *chip = &world->pixel;

	world->meters.transfers++;
	if (is_data) {
		take_data(chip, value);
	} else if (chip->command) {
		chip->arguments[chip->argument_count++] = value;
	} else if (value && value == world->faults.power_fails_at) {
		world->faults.power_fails_at = 0;
		pixel_power_on();
	} else if (arguments_of(value)) {
		chip->command = value;
		chip->argument_count = 0;
	} else {
		take_plain_command(chip, value);
	}
	if (chip->command && chip->argument_count == arguments_of(chip->command)) {
		finish_command(chip);
		chip->command = 0;
	}
}

/* Only an SH1106 gives its RAM, one read late. */
static uint8_t read_byte(struct pixel_controller *chip)
{
	const uint8_t latched = chip->read_latch;

	if (!chip->selects_data || world->setup.kind != SH1106)
		return chip->on ? 0x03 : 0x43;
	if (chip->column < ram_width())
		chip->read_latch = chip->ram[chip->page][chip->mirrors_columns
								 ? chip->column
								 : ram_width() - 1 - chip->column];
	chip->column++;
	return latched;
}

void pixel_read(uint8_t *bytes, size_t count)
{
	struct pixel_controller *chip = &world->pixel;

	if (world->setup.dummy_per_read)
		chip->read_latch = 0;
	for (size_t i = 0; i < count; i++)
		bytes[i] = read_byte(chip);
}
