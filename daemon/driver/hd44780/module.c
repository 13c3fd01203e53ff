#include "driver/hd44780/module.h"

#include "driver/hd44780/instructions.h"

/*
 * To test reading, this cell of the second line is addressed and read back. Its address exists in
 * every mode. Half a byte out of sync it would read as busy, and in 8-bit mode on four data lines
 * both halves would read alike.
 */
enum { SIGNATURE_CELL = 0x0a };

#define ANSWERS_READS "the module answers reads now"

/* Function Set is worked out here too, because the PT6314 has its brightness there. */
static void take_levels(struct module *module)
{
	const struct module_options *options = &module->options;
	const struct controller *controller = options->controller;
	const bool two_line = options->rows > 1 || options->split || options->graphic;
	const bool four_bit = bus_is_four_bit(module->driver.bus) || controller->ignores_bus_width;

	module->levels = module->driver.frame.levels;
	module->function = (uint8_t)(FUNCTION_SET | (four_bit ? 0U : FUNCTION_EIGHT_BIT) |
				     (two_line ? FUNCTION_TWO_LINE : 0U) |
				     (options->tall_font ? FUNCTION_TALL_FONT : 0U));

	const struct setup_request request = { &module->options, module->levels, module->function,
					       .is_start = false };

	if (controller->adjust_function)
		module->function = controller->adjust_function(&request);
}

/* Sets the layout, times and costs. If other is not NULL, they suit that controller too. */
static void plan_for_controller(struct module *module, const struct controller *other)
{
	struct plan *plan = &module->plan;
	struct timing *timing = &plan->timing;
	const struct bus *bus = module->driver.bus;

	*timing = controllers_timing(&module->options);
	layout_init(&plan->layout, &module->options, module->options.controller->has_long_lines);
	plan->layout.can_shift &= !module->options.controller->never_shifts;
	if (other) {
		timing->clear_ns = MAX(timing->clear_ns, (uint32_t)(other->clear_us * NS_PER_US));
		layout_allow_for_long_lines(&plan->layout);
	}
	plan->costs = (struct costs){
		.command_ns = bus_byte_cost_ns(bus, TRANSFER_COMMAND, timing->command_ns),
		.data_ns = bus_byte_cost_ns(bus, TRANSFER_DATA, timing->data_ns),
		.clear_ns = bus_byte_cost_ns(bus, TRANSFER_COMMAND, timing->clear_ns),
		.turn_ns = bus_turn_cost_ns(bus, timing->data_ns),
	};
}

void module_init(struct module *module, struct module_options options)
{
	module->options = options;
	module->plan.shifts_only_to_slide = options.heal_ms;
	plan_for_controller(module, NULL);
	encoder_init(&module->encoder, &module->options, &module->plan.layout);
	encoder_encode(&module->encoder, &module->driver.frame);
}

void module_address_all(struct module *module)
{
	module->plan.chips = (uint8_t)((1U << module->plan.layout.chip_count) - 1);
}

static void module_send(struct module *module)
{
	struct plan *plan = &module->plan;

	bus_send(module->driver.bus, plan->transfers, plan->count);
	for (size_t i = 0; i < plan->count; i++)
		module->spent_ns += bus_byte_cost_ns(module->driver.bus, plan->transfers[i].kind,
						     plan->transfers[i].busy_ns);
	plan->count = 0;
}

static void plan_switch(struct plan *plan, maybe_byte *last, unsigned instruction)
{
	if (*last != (maybe_byte)instruction)
		plan_command(plan, instruction);
	*last = (maybe_byte)instruction;
}

static void plan_mode(struct module *module, unsigned chip)
{
	if (module->options.controller->has_mode_instruction)
		plan_switch(&module->plan, &module->chips[chip].mode,
			    OLED_MODE | (module->options.graphic ? MODE_GRAPHIC : 0U) |
				    (module->driver.frame.power == POWER_ON ? MODE_POWER : 0U));
}

void module_plan_switches(struct module *module, unsigned chip)
{
	const bool has_cursor =
		!module->hides_cursor && module->encoder.pictures[chip].cursor_cell != NO_CURSOR;
	const enum cursor_shape shape =
		has_cursor ? module->driver.frame.cursor.shape : CURSOR_NONE;

	module->plan.chips = (uint8_t)(1U << chip);
	plan_mode(module, chip);
	plan_switch(&module->plan, &module->chips[chip].control,
		    DISPLAY_CONTROL | (module->driver.frame.power == POWER_ON ? CONTROL_ON : 0U) |
			    (shape & CURSOR_LINE ? CONTROL_CURSOR : 0U) |
			    (shape & CURSOR_BLINK ? CONTROL_BLINK : 0U));
}

/* A power cycle takes a US2066 back to its usual ROM, which only a start may change. */
static bool watches_power(const struct module *module)
{
	const struct module_options *options = &module->options;

	return options->controller->selects_rom_in_dark && options->heal_ms &&
	       options->rom != options->controller->usual_rom && !module->ignores_counter;
}

/*
 * On eight data lines or I2C, the only sign of a power cycle is that the address counter is 0
 * again. So the counter is never left at 0.
 */
static void keep_counter_off_zero(struct module *module, unsigned chip)
{
	const struct module_options *options = &module->options;
	struct shadow *shadow = &module->chips[chip].shadow;
	const bool reads_eight_lines = module->driver.readable && options->heal_ms &&
				       module->function & FUNCTION_EIGHT_BIT;

	if ((reads_eight_lines || watches_power(module)) &&
	    module->encoder.pictures[chip].cursor_cell == NO_CURSOR &&
	    (!shadow->counter.known || !shadow->counter.index))
		plan_seek(&module->plan, shadow, options->graphic ? RAM_PIXELS : RAM_TEXT, 1);
}

/* Drawing moves the address counter, so this check also comes before each drawing. */
void module_check_power(struct module *module)
{
	if (module->counter_was_off_zero && bus_read_controller(module->driver.bus) == 0)
		module->lost_power = true;
}

void module_draw(struct module *module)
{
	module_check_power(module);
	for (unsigned chip = 0; chip < module->plan.layout.chip_count; chip++) {
		/* Go dark before the picture changes, and light up after. */
		if (module->driver.frame.power == POWER_OFF)
			module_plan_switches(module, chip);
		module->plan.chips = (uint8_t)(1U << chip);
		plan_picture(&module->plan, &module->chips[chip].shadow,
			     &module->encoder.pictures[chip]);
		keep_counter_off_zero(module, chip);
		module_plan_switches(module, chip);
	}
	module_send(module);
	if (watches_power(module)) {
		const int status = bus_read_controller(module->driver.bus);

		module->counter_was_off_zero = status > 0 && status & ~STATUS_BUSY;
	}
}

void module_hide_cursor(struct module *module)
{
	module->hides_cursor = true;
	for (unsigned chip = 0; chip < module->plan.layout.chip_count; chip++)
		module_plan_switches(module, chip);
}

void module_finish_repair(struct module *module)
{
	module->hides_cursor = false;
	module_draw(module);
}

static void plan_extended(struct module *module, setup_fn *sequence, bool is_start)
{
	const struct setup_request request = { &module->options, module->levels, module->function,
					       .is_start = is_start };

	module_address_all(module);
	sequence(&module->plan, &request);
	for (unsigned chip = 0; chip < module->plan.layout.chip_count; chip++)
		module->chips[chip].shadow.counter.known = false;
}

void module_plan_setup(struct module *module, bool is_start)
{
	if (module->options.controller->set_up)
		plan_extended(module, module->options.controller->set_up, is_start);
}

void module_set_levels(struct module *module)
{
	const struct controller *controller = module->options.controller;
	const struct defaults *usual = &controller->traits.defaults;
	const struct levels *wanted = &module->driver.frame.levels;

	if ((usual->contrast && wanted->contrast_percent != module->levels.contrast_percent) ||
	    (usual->brightness &&
	     wanted->brightness_percent != module->levels.brightness_percent)) {
		take_levels(module);
		plan_extended(module, controller->set_levels, false);
		module_send(module);
	}
}

static uint8_t read_counter(struct module *module, unsigned chip)
{
	return bus_read_status(module->driver.bus, chip, module->plan.timing.command_ns);
}

static bool probe_signature(struct module *module, unsigned chip, uint32_t busy_ns)
{
	const unsigned address = module->plan.layout.line_stride + SIGNATURE_CELL;

	module->plan.chips = (uint8_t)(1U << chip);
	plan_add(&module->plan, TRANSFER_COMMAND, SET_DDRAM_ADDRESS | address, busy_ns);
	module_send(module);
	module->chips[chip].shadow.counter.known = false;
	return read_counter(module, chip) == address;
}

static bool probe_chip_sync(struct module *module, unsigned chip)
{
	const struct counter counter = module->chips[chip].shadow.counter;

	if (counter.known) {
		const uint8_t address =
			layout_address(&module->plan.layout, counter.ram, counter.index);
		/* A CGRAM address has six bits, and no datasheet says what the seventh reads as. */
		const unsigned ignored = counter.ram == RAM_GLYPHS ? CGRAM_SIZE : 0;

		if ((read_counter(module, chip) & ~ignored) != address)
			return false;
		/* An address with equal halves, such as 0x00, would read the same out of sync. */
		if (address >> 4 != (address & 0xf))
			return true;
	}
	return probe_signature(module, chip, module->plan.timing.command_ns);
}

bool module_probe_sync(struct module *module)
{
	for (unsigned chip = 0; chip < module->plan.layout.chip_count; chip++)
		if (!probe_chip_sync(module, chip))
			return false;
	return true;
}

/*
 * Finds out whether the module can be read, since some backpacks ground R/W. It waits as long as
 * for Clear, so that a module that is slower than configured passes too.
 */
static void test_reading(struct module *module)
{
	module->driver.readable = module->driver.settings->bus.read && !module->ignores_counter;
	if (!module->driver.readable)
		return;
	for (unsigned chip = 0; chip < module->plan.layout.chip_count; chip++)
		module->driver.readable &=
			probe_signature(module, chip, module->plan.timing.clear_ns);
	if (module->driver.readable) {
		if (!module->options.controller->hides_busy_flag)
			bus_trust_reads(module->driver.bus);
		/* If the controller may be another, test_line_length() ends the problem instead. */
		if (!module->options.controller->confused_with)
			problem_end(PROBLEM_WIRING, ANSWERS_READS);
	} else if (!bus_problem(module->driver.bus)) {
		bus_diagnose(module->driver.bus);
	}
}

/* At the end of the first line, an LCD's counter jumps to the next line and a WS0010's runs on. */
static void test_line_length(struct module *module)
{
	struct plan *plan = &module->plan;
	const struct ram *text = &plan->layout.rams[RAM_TEXT];

	module_address_all(module);
	plan_command(plan, SET_DDRAM_ADDRESS | (text->line_length - 1));
	plan_command(plan, MOVE_CURSOR_RIGHT);
	module_send(module);

	const uint8_t address = read_counter(module, 0);

	if (address == layout_address(&plan->layout, RAM_TEXT, text->line_length % text->size))
		plan_for_controller(module, NULL);
	if (address != text->line_length)
		problem_end(PROBLEM_WIRING, ANSWERS_READS);
	else
		problem_begin(
			PROBLEM_WIRING, LEVEL_WARNING,
			"the module's address counter shows that it is no LCD, but an OLED with "
			"a WS0010. Started as an hd44780, it may swap its rows until its power is "
			"cut. Set [display] controller = ws0010, or in an LCDd.conf "
			"Model=winstar_oled");
}

static void wait_for_controllers(const struct module *module, bool after_power_on)
{
	const int64_t power_on_ns = module->options.controller->power_on_ms * NS_PER_MS;
	/* The controllers may still be busy with a Clear that another process sent. */
	const int64_t wait_ns = MAX(after_power_on ? power_on_ns : 0, module->plan.timing.clear_ns);

	/* The clock began after the power came on, so power_on_ns on it is late enough. */
	if (!bus_is_virtual(&module->driver.settings->bus))
		clock_wait_until_ns(MAX(clock_now_ns() + wait_ns, power_on_ns));
}

static void set_modes(struct module *module)
{
	struct plan *plan = &module->plan;
	/* At a later start the text may still be right, and Clear would make it blink. */
	const bool clears = !module->was_started || module->options.controller->selects_rom_in_dark;

	for (unsigned i = 0; i < plan->layout.chip_count; i++) {
		struct chip *chip = &module->chips[i];

		chip->control = chip->mode = NO_BYTE;
		plan->chips = (uint8_t)(1U << i);
		if (clears)
			plan_switch(plan, &chip->control, DISPLAY_CONTROL);
		plan_mode(module, i);
		shadow_forget(&chip->shadow);
		if (clears)
			shadow_clear(&chip->shadow, &plan->layout);
	}
	module_address_all(module);
	plan_command(plan, ENTRY_MODE | ENTRY_INCREMENT);
	if (clears)
		plan_command(plan, CLEAR_DISPLAY);
	if (!clears || !plan->layout.clear_homes)
		plan_command(plan, RETURN_HOME);
	module_send(module);
}

void module_start(struct module *module, bool after_power_on)
{
	const struct controller *controller = module->options.controller;
	struct bus *bus = module->driver.bus;

	bus_reset(bus, levels_light(module->driver.frame.levels));
	if (bus_problem(bus))
		return;
	plan_for_controller(module, controller->confused_with);
	wait_for_controllers(module, after_power_on || bus->settings->pins[PIN_RESET].wired);
	module->counter_was_off_zero = module->lost_power = false;
	take_levels(module);
	module_address_all(module);
	controller->start(&module->plan, module->function);
	module_plan_setup(module, true);
	module_send(module);
	test_reading(module);
	if (bus_is_virtual(bus->settings))
		plan_for_controller(module, NULL);
	else if (controller->confused_with && module->driver.readable)
		test_line_length(module);
	set_modes(module);
	module_draw(module);
	module->was_started |= !bus_problem(bus);
}
