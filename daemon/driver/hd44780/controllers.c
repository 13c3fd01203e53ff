#include "driver/hd44780/controllers.h"

#include "common/clock.h"

enum { BUSY_MAX_MS = 200, WS0010_ROW = 4 };

#define ALL_BUSES ((1U << BUS_COUNT) - 1)
#define PARALLEL_BUSES (ALL_BUSES & ~(1U << BUS_GPIO_8080 | 1U << BUS_GPIO_SERIAL | 1U << BUS_SPI))

/* The LCDs' datasheets give Clear 1520 to 1640 microseconds, but slower ones have been measured. */
#define LCD                                                                                        \
	.clear_us = 2000, .clock_khz = 270, .power_on_ms = 100, .buses = PARALLEL_BUSES,           \
	.first_rom = ROM_A00, .last_rom = ROM_0T, .start = sequence_start_lcd,                     \
	.resync = sequence_resync_lcd

const struct controller controllers[CONTROLLER_COUNT] = {
	{ { "hd44780", "hd44780u" }, 37, 41, LCD, .confused_with = &controllers[WS0010_ROW] },
	{ { "st7066", "st7066u" }, 37, 43, LCD },
	{ { "ks0066", "ks0066u", "wm-c1602a" }, 40, 46, LCD },
	{ { "splc780", "splc780d", "splc780u" }, 37, 43, LCD },
	/* Its datasheet times only Clear, so its row is stated for the default oscillator. */
	[WS0010_ROW] = {
		{ "ws0010", "ws0010-tx", "ws0010tx" },
		.clear_us = 7000, .clock_khz = 180, .power_on_ms = 500,
		.buses = ALL_BUSES,
		.first_rom = ROM_FT00, .last_rom = ROM_FT11, .selects_rom = true,
		.eight_bit_roms = 1U << ROM_FT01 | 1U << ROM_FT11,
		.has_long_lines = true, .has_mode_instruction = true, .self_lit = true,
		.start = sequence_start_ws0010, .resync = sequence_resync_ws0010,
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
