#include "driver/hd44780/extended.h"

#include "common/clock.h"
#include "driver/hd44780/instructions.h"

/* The ST7032's and ST7036's table 1. */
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

/* Not plan_command(), which would time these as the basic instructions with the same codes. */
static void send(struct plan *plan, unsigned instruction)
{
	plan_add(plan, TRANSFER_COMMAND, instruction, plan->timing.command_ns);
}

static unsigned row_mode(const struct module_options *options)
{
	return options->rows > 2 ? FOUR_ROW_MODE : TWO_ROW_MODE;
}

uint8_t extended_function_ws0010(const struct setup_request *request)
{
	return (uint8_t)(request->function | (request->options->rom - ROM_FT00));
}

void extended_set_up_sitronix(struct plan *plan, const struct setup_request *request)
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

/* Its bit for two lines tells two rows from one, and four from three. */
uint8_t extended_function_us2066(const struct setup_request *request)
{
	return (uint8_t)(request->options->rows == 3 ? request->function & ~FUNCTION_TWO_LINE
						     : request->function);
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

void extended_levels_us2066(struct plan *plan, const struct setup_request *request)
{
	send_oled_settings(plan, request, NULL, 0);
}

void extended_set_up_us2066(struct plan *plan, const struct setup_request *request)
{
	const struct module_options *options = request->options;
	/* Newhaven's values for its modules. */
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
	send(plan, row_mode(options));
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

void extended_set_up_ks0073(struct plan *plan, const struct setup_request *request)
{
	send(plan, request->function | KS0073_EXTENDED);
	send(plan, row_mode(request->options));
	/* Some of these chips take it as Home. */
	plan_add(plan, TRANSFER_COMMAND, LEAVE_POWER_DOWN, plan->timing.clear_ns);
	send(plan, DIRECTION_USUAL);
	send(plan, NO_ROW_SCROLLS);
	send(plan, SCROLL_BY_NO_DOTS);
	send(plan, request->function);
}

/* The two low bits take a quarter of the brightness away for each step. */
uint8_t extended_function_pt6314(const struct setup_request *request)
{
	return (uint8_t)(request->function |
			 (100 - MAX(request->levels.brightness_percent, 1)) / 25);
}

void extended_levels_pt6314(struct plan *plan, const struct setup_request *request)
{
	send(plan, request->function);
}
