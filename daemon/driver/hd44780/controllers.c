/*
 * The controllers of the HD44780's family: the sequences that start and resynchronise them, the
 * instructions that they have beyond the HD44780's, and at the end a row for each.
 */
#include "driver/hd44780/controllers.h"
#include "common/clock.h"
#include "driver/hd44780/instructions.h"

enum { RESYNC_ZEROS = 5 };

#define LONG_STEP_NS ((uint32_t)(5 * NS_PER_MS))
#define SHORT_STEP_NS ((uint32_t)NS_PER_MS)

static void strobe(struct plan *plan, unsigned value, uint32_t least_ns)
{
	plan_add(plan, TRANSFER_STROBE, value, MAX(least_ns, plan->timing.command_ns));
}

/*
 * After five zeros the WS0010 takes the next strobe as a low half. The 2 is then Home to a
 * controller in 4-bit mode, and selects that mode after power-on.
 */
static void send_zeros_and_two(struct plan *plan, uint32_t step_ns)
{
	for (unsigned i = 0; i < RESYNC_ZEROS; i++)
		strobe(plan, 0, step_ns);
	strobe(plan, FUNCTION_SET, plan->timing.clear_ns);
}

/* The first strobe may complete a pending byte, even as Home. Two more select 8-bit mode. */
static void force_eight_bits(struct plan *plan, unsigned function, uint32_t first_ns,
			     uint32_t later_ns)
{
	strobe(plan, function, MAX(first_ns, plan->timing.clear_ns));
	strobe(plan, function, later_ns);
	strobe(plan, function, later_ns);
}

/*
 * The usual 3, 3, 3, 2 passes through one-line mode, which blanks the second row. The halves
 * 8, 3, 8, 2 are two harmless addresses to a controller that is in sync. One that is half a byte
 * behind reads 38, which is 8-bit mode; and in 8-bit mode the last half is "4-bit".
 */
static void resync_lcd(struct plan *plan, uint8_t function)
{
	static const uint8_t halves[] = { 0x80, 0x30, 0x80, 0x20 };

	if (function & FUNCTION_EIGHT_BIT)
		force_eight_bits(plan, function, 0, 0);
	else
		for (size_t i = 0; i < COUNT_OF(halves); i++)
			strobe(plan, halves[i], 0);
}

static void resync_ws0010(struct plan *plan, uint8_t function)
{
	if (function & FUNCTION_EIGHT_BIT)
		force_eight_bits(plan, function, 0, 0);
	else
		send_zeros_and_two(plan, 0);
}

static void start_lcd(struct plan *plan, uint8_t function)
{
	force_eight_bits(plan, FUNCTION_SET | FUNCTION_EIGHT_BIT, LONG_STEP_NS, SHORT_STEP_NS);
	if (!(function & FUNCTION_EIGHT_BIT))
		strobe(plan, FUNCTION_SET, SHORT_STEP_NS);
	plan_add(plan, TRANSFER_COMMAND, function, MAX(SHORT_STEP_NS, plan->timing.command_ns));
}

/* An HD44780's start is said to swap this controller's rows. */
static void start_ws0010(struct plan *plan, uint8_t function)
{
	if (function & FUNCTION_EIGHT_BIT)
		force_eight_bits(plan, function, LONG_STEP_NS, LONG_STEP_NS);
	else
		send_zeros_and_two(plan, LONG_STEP_NS);
	plan_add(plan, TRANSFER_COMMAND, function, MAX(LONG_STEP_NS, plan->timing.command_ns));
}

static void start_aip31068(struct plan *plan, uint8_t function)
{
	force_eight_bits(plan, function, LONG_STEP_NS, LONG_STEP_NS);
}

/*
 * The first of the two may be taken as a pending argument. Outside the OLED instructions, both only
 * set an address.
 */
static void resync_us2066(struct plan *plan, uint8_t function)
{
	(void)function;
	plan_command(plan, LEAVE_OLED_INSTRUCTIONS);
	plan_command(plan, LEAVE_OLED_INSTRUCTIONS);
}

/* Function Set leaves the extended instructions, among which Display Off has another meaning. */
static void start_us2066(struct plan *plan, uint8_t function)
{
	resync_us2066(plan, function);
	plan_command(plan, function);
	plan_command(plan, DISPLAY_CONTROL);
}

/* These are in instruction table 1 of the ST7032 and ST7036. */
enum {
	SITRONIX_TABLE_1 = 0x01, /* a bit of Function Set */
	BIAS_FIFTH = 0x14,
	BIAS_QUARTER = 0x1c,
	BIAS_THREE_ROWS = 0x01,
	POWER_AND_CONTRAST_HIGH = 0x50,
	POWER_BOOSTER = 0x04,
	FOLLOWER_ON = 0x68,
	CONTRAST_LOW = 0x70,
	CONTRAST_MAX = 63,
};

/* The extended instructions of the KS0073 and the US2066. */
enum {
	KS0073_EXTENDED = 0x04, /* these two are bits of Function Set */
	US2066_EXTENDED = 0x02,
	LEAVE_POWER_DOWN = 0x02,
	DIRECTION_FLIPPED = 0x05,
	DIRECTION_USUAL = 0x06,
	TWO_ROW_MODE = 0x08,
	FOUR_ROW_MODE = 0x09,
	NO_ROW_SCROLLS = 0x10,
	SELECT_REGULATOR = 0x71,
	REGULATOR_ON = 0x5c,
	SELECT_ROM = 0x72,
	SCROLL_BY_NO_DOTS = 0x80,
};

/* The US2066's OLED instructions. Each takes its argument as one more instruction. */
enum {
	OLED_FADING = 0x23,
	OLED_CURRENT = 0x81,
	OLED_CLOCK = 0xd5,
	OLED_PHASES = 0xd9,
	OLED_SEGMENT_PINS = 0xda,
	OLED_VCOMH = 0xdb,
	OLED_VSL_AND_GPIO = 0xdc,
};

/* plan_command() would wrongly time these like the basic instructions with the same codes. */
static void send(struct plan *plan, unsigned instruction)
{
	plan_add(plan, TRANSFER_COMMAND, instruction, plan->timing.command_ns);
}

static uint8_t adjust_function_ws0010(const struct setup_request *request)
{
	return (uint8_t)(request->function | (request->options->rom - ROM_FT00));
}

static void set_up_sitronix(struct plan *plan, const struct setup_request *request)
{
	const struct module_options *options = request->options;
	const unsigned contrast = (request->levels.contrast_percent * CONTRAST_MAX + 50) / 100;

	send(plan, request->function | SITRONIX_TABLE_1);
	send(plan, (options->quarter_bias ? BIAS_QUARTER : BIAS_FIFTH) |
			   (options->rows == 3 ? BIAS_THREE_ROWS : 0U));
	send(plan, CONTRAST_LOW | (contrast & 0x0f));
	send(plan,
	     POWER_AND_CONTRAST_HIGH | (options->booster ? POWER_BOOSTER : 0U) | contrast >> 4);
	plan_add(plan, TRANSFER_COMMAND, FOLLOWER_ON | options->follower,
		 request->is_start ? (uint32_t)(FOLLOWER_SETTLES_MS * NS_PER_MS)
				   : plan->timing.command_ns);
	send(plan, request->function);
}

/* On a US2066, the bit for two lines tells two rows from one, and four from three. */
static uint8_t adjust_function_us2066(const struct setup_request *request)
{
	if (request->options->rows == 3)
		return (uint8_t)(request->function & ~FUNCTION_TWO_LINE);
	return request->function;
}

static void send_oled_settings(struct plan *plan, const struct setup_request *request,
			       const uint8_t *pairs, size_t size)
{
	send(plan, request->function | US2066_EXTENDED);
	send(plan, ENTER_OLED_INSTRUCTIONS);
	for (size_t i = 0; i < size; i++)
		send(plan, pairs[i]);
	send(plan, OLED_CURRENT);
	send(plan, request->levels.brightness_percent * UINT8_MAX / 100);
	send(plan, LEAVE_OLED_INSTRUCTIONS);
	send(plan, request->function);
}

static void set_levels_us2066(struct plan *plan, const struct setup_request *request)
{
	send_oled_settings(plan, request, NULL, 0);
}

static void set_up_us2066(struct plan *plan, const struct setup_request *request)
{
	const struct module_options *options = request->options;
	/* These are the values that Newhaven gives for its modules. */
	const uint8_t pairs[] = {
		OLED_CLOCK,	   0x70,
		OLED_SEGMENT_PINS, options->sequential_segments ? 0x00 : 0x10,
		OLED_VSL_AND_GPIO, 0x00,
		OLED_PHASES,	   0xf1,
		OLED_VCOMH,	   0x40,
		OLED_FADING,	   0x00,
	};

	send(plan, request->function | US2066_EXTENDED);
	send(plan, SELECT_REGULATOR);
	plan_add(plan, TRANSFER_DATA, options->regulator ? REGULATOR_ON : 0, plan->timing.data_ns);
	send(plan, options->rows > 2 ? FOUR_ROW_MODE : TWO_ROW_MODE);
	send(plan, options->flip ? DIRECTION_FLIPPED : DIRECTION_USUAL);
	/* The SSD1311's datasheet wants the display off before this, and Clear after it. */
	if (request->is_start) {
		send(plan, SELECT_ROM);
		plan_add(plan, TRANSFER_DATA, (options->rom - ROM_US2066_A) << 2,
			 plan->timing.data_ns);
	}
	send(plan, SCROLL_BY_NO_DOTS);
	send_oled_settings(plan, request, pairs, sizeof(pairs));
}

static void set_up_ks0073(struct plan *plan, const struct setup_request *request)
{
	send(plan, request->function | KS0073_EXTENDED);
	send(plan, request->options->rows > 2 ? FOUR_ROW_MODE : TWO_ROW_MODE);
	/* Some of these chips take this instruction as Home, so it gets Home's time. */
	plan_add(plan, TRANSFER_COMMAND, LEAVE_POWER_DOWN, plan->timing.clear_ns);
	send(plan, DIRECTION_USUAL);
	send(plan, NO_ROW_SCROLLS);
	send(plan, SCROLL_BY_NO_DOTS);
	send(plan, request->function);
}

/* On a PT6314, each step in the two low bits of Function Set dims by a quarter. */
static uint8_t adjust_function_pt6314(const struct setup_request *request)
{
	return (uint8_t)(request->function |
			 (100 - MAX(request->levels.brightness_percent, 1)) / 25);
}

static void set_levels_pt6314(struct plan *plan, const struct setup_request *request)
{
	send(plan, request->function);
}

enum { BUSY_MAX_MS = 200, WS0010_ROW = 4 };

#define BIT(n) (1U << (n))
#define USUAL_ROWS (BIT(1) | BIT(2) | BIT(4))
#define WS0010_ROMS (BIT(ROM_FT00) | BIT(ROM_FT01) | BIT(ROM_FT10) | BIT(ROM_FT11))
#define US2066_ROMS (BIT(ROM_US2066_A) | BIT(ROM_US2066_B) | BIT(ROM_US2066_C))
/* A fixed ROM is chosen at the factory, and several makers offer the same ones. */
#define FIXED_ROMS                                                                                 \
	(BIT(ROM_A00) | BIT(ROM_A02) | BIT(ROM_0B) | BIT(ROM_0T) | BIT(ROM_ST7032_0D) |            \
	 BIT(ROM_US2066_A) | BIT(ROM_PT6314_001))

/* The LCDs' datasheets give Clear 1520 to 1640 microseconds, but slower ones have been measured. */
#define LCD_TIMES .clear_us = 2000, .clock_khz = 270, .oscillator_khz = 180, .power_on_ms = 100
#define USUAL_START .start = start_lcd, .resync = resync_lcd
/* clang-format off */
#define LCD LCD_TIMES, USUAL_START, .traits.interfaces = INTERFACE_6800, \
	.row_counts = USUAL_ROWS, .roms = FIXED_ROMS, .has_tall_font = true

#define SITRONIX_TRAITS .interfaces = INTERFACE_6800 | INTERFACE_I2C | INTERFACE_SPI, \
	.spi_top_hz = 3100000, .framing = FRAMING_DC_PIN, \
	.defaults = { .cols = 16, .rows = 2, .contrast = 50 }
#define SITRONIX .command_us = 27, .data_us = 27, .clear_us = 1080, .clock_khz = 380, \
	.oscillator_khz = 350, .power_on_ms = 50, USUAL_START, \
	.usual_rom = ROM_ST7032_0D, .roms = FIXED_ROMS, .has_lcd_supply = true, \
	.set_up = set_up_sitronix, .set_levels = set_up_sitronix

/* Where a datasheet gives no times, the row is stated for the default oscillator. */
const struct controller controllers[CONTROLLER_COUNT] = {
	{ .traits.names = { "hd44780", "hd44780u" }, .command_us = 37, .data_us = 41, LCD,
	  .confused_with = &controllers[WS0010_ROW] },
	{ .traits.names = { "st7066", "st7066u" }, .command_us = 37, .data_us = 43, LCD },
	{ .traits.names = { "ks0066", "ks0066u", "wm-c1602a" },
	  .command_us = 40, .data_us = 46, LCD },
	{ .traits.names = { "splc780", "splc780d", "splc780u" },
	  .command_us = 37, .data_us = 43, LCD },
	[WS0010_ROW] =
	{ .traits = { .names = { "ws0010", "ws0010-tx", "ws0010tx" }, .spi_top_hz = 3300000,
		      .interfaces = INTERFACE_6800 | INTERFACE_8080 | INTERFACE_THREE_WIRE |
				    INTERFACE_SPI, .framing = FRAMING_TEN_BITS },
	  .clear_us = 7000, .clock_khz = 180, .oscillator_khz = 180, .byte_wait_us = 100,
	  .power_on_ms = 500, .row_counts = USUAL_ROWS, .usual_rom = ROM_FT00, .roms = WS0010_ROMS,
	  .eight_bit_roms = BIT(ROM_FT01) | BIT(ROM_FT11), .has_tall_font = true,
	  .has_long_lines = true, .has_mode_instruction = true, .self_lit = true,
	  .start = start_ws0010, .resync = resync_ws0010,
	  .adjust_function = adjust_function_ws0010 },
	{ .traits = { .names = { "aip31068", "aip31068l" }, .interfaces = INTERFACE_I2C,
		      .i2c_address = 0x3e, .short_messages = true },
	  .command_us = 39, .data_us = 43, LCD_TIMES,
	  .ignores_bus_width = true, .row_counts = USUAL_ROWS, .roms = FIXED_ROMS,
	  .start = start_aip31068 },
	{ .traits = { .names = { "st7032", "st7032i" }, SITRONIX_TRAITS, .i2c_address = 0x3e },
	  SITRONIX, .row_counts = BIT(1) | BIT(2) },
	{ .traits = { .names = { "st7036", "st7036i" }, SITRONIX_TRAITS, .i2c_address = 0x3c },
	  SITRONIX, .row_counts = BIT(1) | BIT(2) | BIT(3), .row_stride = 0x10 },
	{ .traits = { .names = { "us2066", "ssd1311" }, .interfaces = INTERFACE_I2C | INTERFACE_SPI,
		      .i2c_address = 0x3c, .spi_top_hz = 1000000, .framing = FRAMING_START_HALVES,
		      .defaults.brightness = 50 },
	  .clear_us = 2200, .clock_khz = 180, .oscillator_khz = 180, .byte_wait_us = 45,
	  .power_on_ms = 50, .row_counts = USUAL_ROWS | BIT(3), .row_stride = 0x20,
	  .usual_rom = ROM_US2066_A, .roms = US2066_ROMS, .selects_rom_in_dark = true,
	  .ignores_bus_width = true, .has_oled_panel = true, .never_shifts = true, .self_lit = true,
	  .start = start_us2066, .resync = resync_us2066,
	  .adjust_function = adjust_function_us2066,
	  .set_up = set_up_us2066, .set_levels = set_levels_us2066 },
	{ .traits = { .names = { "ks0073", "hd66712" }, .framing = FRAMING_START_HALVES,
		      .interfaces = INTERFACE_6800 | INTERFACE_SPI, .spi_top_hz = 1000000 },
	  .command_us = 39, .data_us = 43, LCD_TIMES, USUAL_START,
	  .row_counts = USUAL_ROWS | BIT(3), .row_stride = 0x20, .never_shifts = true,
	  .usual_rom = ROM_US2066_A, .roms = FIXED_ROMS, .set_up = set_up_ks0073 },
	{ .traits = { .names = { "pt6314" }, .interfaces = INTERFACE_6800 | INTERFACE_SPI,
		      .spi_top_hz = 2000000, .framing = FRAMING_START_BYTE,
		      .defaults.brightness = 100 },
	  .command_us = 37, .data_us = 41, LCD_TIMES, USUAL_START, .hides_busy_flag = true,
	  .row_counts = USUAL_ROWS, .usual_rom = ROM_PT6314_001, .roms = FIXED_ROMS,
	  .self_lit = true, .adjust_function = adjust_function_pt6314,
	  .set_levels = set_levels_pt6314 },
};
/* clang-format on */

static uint32_t stretch_ns(const struct module_options *options, uint32_t time_us)
{
	const int64_t clocks =
		(int64_t)MAX(time_us, options->byte_wait_us) * options->controller->clock_khz;

	return (uint32_t)MIN(howmany(clocks * NS_PER_US, options->oscillator_khz),
			     BUSY_MAX_MS * NS_PER_MS);
}

struct timing controllers_timing(const struct module_options *options)
{
	return (struct timing){ stretch_ns(options, options->controller->command_us),
				stretch_ns(options, options->controller->data_us),
				stretch_ns(options, options->controller->clear_us) };
}
