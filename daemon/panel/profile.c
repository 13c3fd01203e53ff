#include "panel/profile.h"

#include "base/clock.h"
#include "base/util.h"

enum { OLED_BYTE_US = 100, BUSY_MAX_MS = 200 };

/*
 * Microseconds at clock_khz. The LCDs' datasheets give Clear 1520 to 1640, but slower ones have
 * been measured. The WS0010's gives no time but Clear's, so its byte time is a setting, and its
 * row is stated for the default oscillator.
 */
static const struct {
	uint32_t command_us, data_us, clear_us, clock_khz, power_on_ms;
	bool oled;
} controllers[CONTROLLER_COUNT] = {
	[CONTROLLER_HD44780] = { 37, 41, 2000, 270, 100, false },
	[CONTROLLER_ST7066] = { 37, 43, 2000, 270, 100, false },
	[CONTROLLER_KS0066] = { 40, 46, 2000, 270, 100, false },
	[CONTROLLER_SPLC780] = { 37, 43, 2000, 270, 100, false },
	[CONTROLLER_WS0010] = { OLED_BYTE_US, OLED_BYTE_US, 7000, 180, 500, true },
};

static uint32_t stretch_ns(const struct display_settings *display, uint32_t time_us)
{
	const int64_t clocks = (int64_t)time_us * controllers[display->controller].clock_khz;

	return (uint32_t)MIN(howmany(clocks * NS_PER_US, display->oscillator_khz),
			     BUSY_MAX_MS * NS_PER_MS);
}

struct profile profile_for(const struct display_settings *display)
{
	const enum controller_id id = display->controller;
	const uint32_t byte_us = controllers[id].oled ? display->byte_wait_us : 0;

	return (struct profile){
		.timing.command_ns =
			stretch_ns(display, byte_us ? byte_us : controllers[id].command_us),
		.timing.data_ns = stretch_ns(display, byte_us ? byte_us : controllers[id].data_us),
		.timing.clear_ns = stretch_ns(display, MAX(byte_us, controllers[id].clear_us)),
		.power_on_ms = controllers[id].power_on_ms,
		.oled = controllers[id].oled,
		.may_be_oled = id == CONTROLLER_HD44780,
		.oled_clear_ns = (uint32_t)(controllers[CONTROLLER_WS0010].clear_us * NS_PER_US),
	};
}
