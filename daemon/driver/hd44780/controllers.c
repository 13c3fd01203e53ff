#include "driver/hd44780/controllers.h"

#include "common/clock.h"

enum { BUSY_MAX_MS = 200, WS0010_ROW = 4 };

#define BIT(n) (1U << (n))
#define ALL_BUSES ((BIT(BUS_COUNT) - 1) & ~BIT(BUS_SERIAL))
#define OWN_INTERFACES (BIT(BUS_I2C) | BIT(BUS_SPI))
#define PARALLEL_BUSES (ALL_BUSES & ~(BIT(BUS_GPIO_8080) | BIT(BUS_GPIO_SERIAL) | OWN_INTERFACES))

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
#define LCD                                                                                        \
	LCD_TIMES, USUAL_START, .buses = PARALLEL_BUSES, .row_counts = USUAL_ROWS,                 \
				.roms = FIXED_ROMS, .has_tall_font = true

#define SITRONIX                                                                                   \
	27, 27, 1080, 380, .oscillator_khz = 350, .power_on_ms = 50, USUAL_START,                  \
			   .buses = PARALLEL_BUSES | OWN_INTERFACES, .spi_top_hz = 3100000,        \
			   .framing = FRAMING_DC_PIN, .usual_rom = ROM_ST7032_0D,                  \
			   .roms = FIXED_ROMS, .contrast = 50, .has_lcd_supply = true,             \
			   .set_up = extended_set_up_sitronix,                                     \
			   .set_levels = extended_set_up_sitronix

/* Where a datasheet gives no times, the row is stated for the default oscillator. */
const struct controller controllers[CONTROLLER_COUNT] = {
	{ { "hd44780", "hd44780u" }, 37, 41, LCD, .confused_with = &controllers[WS0010_ROW] },
	{ { "st7066", "st7066u" }, 37, 43, LCD },
	{ { "ks0066", "ks0066u", "wm-c1602a" }, 40, 46, LCD },
	{ { "splc780", "splc780d", "splc780u" }, 37, 43, LCD },
	[WS0010_ROW] = {
		{ "ws0010", "ws0010-tx", "ws0010tx" },
		.clear_us = 7000, .clock_khz = 180, .oscillator_khz = 180, .byte_wait_us = 100,
		.power_on_ms = 500,
		.buses = ALL_BUSES & ~BIT(BUS_I2C), .spi_top_hz = 3300000, .framing = FRAMING_TEN_BITS,
		.row_counts = USUAL_ROWS, .usual_rom = ROM_FT00, .roms = WS0010_ROMS,
		.eight_bit_roms = BIT(ROM_FT01) | BIT(ROM_FT11), .has_tall_font = true,
		.has_long_lines = true, .has_mode_instruction = true, .self_lit = true,
		.start = sequence_start_ws0010, .resync = sequence_resync_ws0010,
		.adjust_function = extended_function_ws0010,
	},
	{
		{ "aip31068", "aip31068l" }, 39, 43, LCD_TIMES,
		.buses = BIT(BUS_VIRTUAL) | BIT(BUS_I2C), .i2c_address = 0x3e, .short_messages = true,
		.ignores_bus_width = true, .row_counts = USUAL_ROWS, .roms = FIXED_ROMS,
		.start = sequence_start_aip31068, .resync = sequence_nothing,
	},
	{ { "st7032", "st7032i" }, SITRONIX, .i2c_address = 0x3e, .row_counts = BIT(1) | BIT(2) },
	{
		{ "st7036", "st7036i" }, SITRONIX, .i2c_address = 0x3c,
		.row_counts = BIT(1) | BIT(2) | BIT(3), .row_stride = 0x10,
	},
	{
		{ "us2066", "ssd1311" },
		.clear_us = 2200, .clock_khz = 180, .oscillator_khz = 180, .byte_wait_us = 45,
		.power_on_ms = 50,
		.buses = BIT(BUS_VIRTUAL) | OWN_INTERFACES, .i2c_address = 0x3c,
		.spi_top_hz = 1000000, .framing = FRAMING_START_HALVES, .ignores_bus_width = true,
		.row_counts = USUAL_ROWS | BIT(3), .row_stride = 0x20,
		.usual_rom = ROM_US2066_A, .roms = US2066_ROMS,
		.has_oled_panel = true, .selects_rom_in_dark = true,
		.brightness = 50, .never_shifts = true, .self_lit = true,
		.start = sequence_start_us2066, .resync = sequence_resync_us2066,
		.adjust_function = extended_function_us2066,
		.set_up = extended_set_up_us2066, .set_levels = extended_levels_us2066,
	},
	{
		{ "ks0073", "hd66712" }, 39, 43, LCD_TIMES, USUAL_START,
		.buses = PARALLEL_BUSES | BIT(BUS_SPI),
		.spi_top_hz = 1000000, .framing = FRAMING_START_HALVES,
		.row_counts = USUAL_ROWS | BIT(3), .row_stride = 0x20,
		.usual_rom = ROM_US2066_A, .roms = FIXED_ROMS, .never_shifts = true,
		.set_up = extended_set_up_ks0073,
	},
	{
		{ "pt6314" }, 37, 41, LCD_TIMES, USUAL_START,
		.buses = PARALLEL_BUSES | BIT(BUS_SPI),
		.spi_top_hz = 2000000, .framing = FRAMING_START_BYTE,
		.row_counts = USUAL_ROWS, .usual_rom = ROM_PT6314_001, .roms = FIXED_ROMS,
		.brightness = 100, .self_lit = true, .hides_busy_flag = true,
		.adjust_function = extended_function_pt6314, .set_levels = extended_levels_pt6314,
	},
};

const char *const *controllers_names(unsigned controller)
{
	return controller < CONTROLLER_COUNT ? controllers[controller].names : NULL;
}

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
