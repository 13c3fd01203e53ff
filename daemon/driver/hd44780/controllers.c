#include "driver/hd44780/controllers.h"

#include "common/clock.h"

enum { BUSY_MAX_MS = 200, WS0010_ROW = 4 };

#define BIT(n) (1U << (n))
#define USUAL_ROWS (BIT(1) | BIT(2) | BIT(4))
#define WS0010_ROMS (BIT(ROM_FT00) | BIT(ROM_FT01) | BIT(ROM_FT10) | BIT(ROM_FT11))
#define US2066_ROMS (BIT(ROM_US2066_A) | BIT(ROM_US2066_B) | BIT(ROM_US2066_C))
/* Such a ROM is chosen at the factory, and several makers offer the same ones. */
#define FIXED_ROMS                                                                                 \
	(BIT(ROM_A00) | BIT(ROM_A02) | BIT(ROM_0B) | BIT(ROM_0T) | BIT(ROM_ST7032_0D) |            \
	 BIT(ROM_US2066_A) | BIT(ROM_PT6314_001))

/* The LCDs' datasheets give Clear 1520 to 1640 microseconds, but slower ones have been measured. */
#define LCD_TIMES .clear_us = 2000, .clock_khz = 270, .oscillator_khz = 180, .power_on_ms = 100
#define USUAL_START .start = sequence_start_lcd, .resync = sequence_resync_lcd
/* clang-format off */
#define LCD LCD_TIMES, USUAL_START, .traits.interfaces = INTERFACE_6800, \
	.row_counts = USUAL_ROWS, .roms = FIXED_ROMS, .has_tall_font = true

#define SITRONIX_TRAITS .interfaces = INTERFACE_6800 | INTERFACE_I2C | INTERFACE_SPI, \
	.spi_top_hz = 3100000, .framing = FRAMING_DC_PIN, \
	.defaults = { .cols = 16, .rows = 2, .contrast = 50 }
#define SITRONIX .command_us = 27, .data_us = 27, .clear_us = 1080, .clock_khz = 380, \
	.oscillator_khz = 350, .power_on_ms = 50, USUAL_START, \
	.usual_rom = ROM_ST7032_0D, .roms = FIXED_ROMS, .has_lcd_supply = true, \
	.set_up = extended_set_up_sitronix, .set_levels = extended_set_up_sitronix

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
	  .start = sequence_start_ws0010, .resync = sequence_resync_ws0010,
	  .adjust_function = extended_function_ws0010 },
	{ .traits = { .names = { "aip31068", "aip31068l" }, .interfaces = INTERFACE_I2C,
		      .i2c_address = 0x3e, .short_messages = true },
	  .command_us = 39, .data_us = 43, LCD_TIMES,
	  .ignores_bus_width = true, .row_counts = USUAL_ROWS, .roms = FIXED_ROMS,
	  .start = sequence_start_aip31068, .resync = sequence_nothing },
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
	  .start = sequence_start_us2066, .resync = sequence_resync_us2066,
	  .adjust_function = extended_function_us2066,
	  .set_up = extended_set_up_us2066, .set_levels = extended_levels_us2066 },
	{ .traits = { .names = { "ks0073", "hd66712" }, .framing = FRAMING_START_HALVES,
		      .interfaces = INTERFACE_6800 | INTERFACE_SPI, .spi_top_hz = 1000000 },
	  .command_us = 39, .data_us = 43, LCD_TIMES, USUAL_START,
	  .row_counts = USUAL_ROWS | BIT(3), .row_stride = 0x20, .never_shifts = true,
	  .usual_rom = ROM_US2066_A, .roms = FIXED_ROMS, .set_up = extended_set_up_ks0073 },
	{ .traits = { .names = { "pt6314" }, .interfaces = INTERFACE_6800 | INTERFACE_SPI,
		      .spi_top_hz = 2000000, .framing = FRAMING_START_BYTE,
		      .defaults.brightness = 100 },
	  .command_us = 37, .data_us = 41, LCD_TIMES, USUAL_START, .hides_busy_flag = true,
	  .row_counts = USUAL_ROWS, .usual_rom = ROM_PT6314_001, .roms = FIXED_ROMS,
	  .self_lit = true, .adjust_function = extended_function_pt6314,
	  .set_levels = extended_levels_pt6314 },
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
