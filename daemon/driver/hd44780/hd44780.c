#include "driver/hd44780/options.h"
#include "driver/hd44780/repair.h"
#include "driver/hd44780/test_pattern.h"

struct hd44780 {
	struct module module;
	struct repair repair;
};

static struct hd44780 *state_of(const struct driver *driver)
{
	return CONTAINER_OF(driver, struct hd44780, module.driver);
}

static struct capabilities capabilities(const struct display_settings *display)
{
	const struct module_options options = options_from(display);

	return (struct capabilities){
		.controller = options.controller->traits.names[0],
		.rom = rom_names[options.rom],
		.cols = options.cols,
		.rows = options.rows,
		.graphic = options.graphic,
		.has_cursor = !options.graphic,
		.self_lit = options.controller->self_lit,
	};
}

static void init(struct driver *driver)
{
	module_init(&state_of(driver)->module, options_from(&driver->settings->display));
}

static void start(struct driver *driver, bool after_power_on)
{
	module_start(&state_of(driver)->module, after_power_on);
	repair_restart(&state_of(driver)->repair, &state_of(driver)->module);
}

static void show(struct driver *driver)
{
	struct hd44780 *state = state_of(driver);

	encoder_encode(&state->module.encoder, &driver->frame);
	if (!driver->running)
		return;
	module_draw(&state->module);
	repair_catch_up(&state->repair, &state->module);
}

static void set_levels(struct driver *driver)
{

	module_set_levels(&state_of(driver)->module);
}

static void repair(struct driver *driver)
{
	repair_step(&state_of(driver)->repair, &state_of(driver)->module);
}

static void describe(const struct driver *driver, struct glass *glass)
{
	encoder_describe(&state_of(driver)->module.encoder, &driver->frame, glass);
}

const struct driver_ops hd44780_driver = {
	.size = sizeof(struct hd44780),
	.capabilities = capabilities,
	.init = init,
	.start = start,
	.show = show,
	.set_levels = set_levels,
	.repair = repair,

	.describe = describe,
	.draw_test_pattern = test_pattern_draw,
};
