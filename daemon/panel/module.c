#include "panel/module.h"

#include "base/clock.h"
#include "base/problem.h"
#include "base/util.h"
#include "bus/wait.h"
#include "panel/instructions.h"

/*
 * An address that exists in every mode. Half a byte out of step it would read as busy, and in
 * 8-bit mode on four lines both halves would read alike.
 */
enum { SIGNATURE_ADDRESS = 0x4a };

bool module_init(struct module *module, const struct hardware_settings *settings)
{
	const struct display_settings *display = &settings->display;

	module->bus = bus_create(settings);
	if (!module->bus)
		return false;
	module->settings = settings;
	module->profile = profile_for(display);
	module->interface =
		interface_for(display, module->profile.oled, bus_is_four_bit(module->bus));
	module->plan.timing = module->profile.timing;
	module->plan.shifts_only_to_slide = display->heal_ms;
	layout_init(&module->plan.layout, display, module->profile.oled);
	painter_init(&module->painter, display, &module->plan.layout);

	module->frame.cols = display->cols;
	module->frame.rows = display->rows;
	for (unsigned row = 0; row < display->rows; row++)
		for (unsigned col = 0; col < display->cols; col++)
			module->frame.cells[row][col].letter = ' ';
	module_paint(module);
	return true;
}

void module_finish(struct module *module)
{
	bus_destroy(module->bus);
}

void module_paint(struct module *module)
{
	painter_paint(&module->painter, &module->frame);
}

void module_address_all(struct module *module)
{
	module->plan.chips = (uint8_t)((1U << module->plan.layout.chip_count) - 1);
}

static void module_send(struct module *module)
{
	struct plan *plan = &module->plan;

	bus_send(module->bus, plan->transfers, plan->count);
	for (size_t i = 0; i < plan->count; i++)
		module->spent_ns += bus_byte_cost_ns(module->bus, plan->transfers[i].busy_ns);
	plan->count = 0;
}

static void plan_switch(struct plan *plan, maybe_byte *last, unsigned instruction)
{
	if (*last != (maybe_byte)instruction)
		plan_command(plan, instruction);
	*last = (maybe_byte)instruction;
}

static void plan_oled_mode(struct module *module, unsigned chip)
{
	if (module->profile.oled)
		plan_switch(&module->plan, &module->chips[chip].mode,
			    OLED_MODE | (module->settings->display.graphic ? MODE_GRAPHIC : 0U) |
				    (module->frame.power == POWER_ON ? MODE_POWER : 0U));
}

void module_plan_switches(struct module *module, unsigned chip)
{
	const bool has_cursor =
		!module->hides_cursor && module->painter.pictures[chip].cursor_cell != NO_CURSOR;
	const enum cursor_shape shape = has_cursor ? module->frame.cursor.shape : CURSOR_NONE;

	module->plan.chips = (uint8_t)(1U << chip);
	plan_oled_mode(module, chip);
	plan_switch(&module->plan, &module->chips[chip].control,
		    DISPLAY_CONTROL | (module->frame.power == POWER_ON ? CONTROL_ON : 0U) |
			    (shape & CURSOR_LINE ? CONTROL_CURSOR : 0U) |
			    (shape & CURSOR_BLINK ? CONTROL_BLINK : 0U));
}

/* On eight lines, a counter that has gone back to 0 is the only sign of a power cycle. */
static void keep_counter_off_zero(struct module *module, unsigned chip)
{
	const struct display_settings *display = &module->settings->display;
	struct shadow *shadow = &module->chips[chip].shadow;

	if (module->readable && display->heal_ms && !module->interface.four_bit &&
	    module->painter.pictures[chip].cursor_cell == NO_CURSOR &&
	    (!shadow->counter.known || !shadow->counter.index))
		plan_seek(&module->plan, shadow, display->graphic ? RAM_PIXELS : RAM_TEXT, 1);
}

void module_draw(struct module *module)
{
	bus_set_light(module->bus, module->frame.backlight);
	for (unsigned chip = 0; chip < module->plan.layout.chip_count; chip++) {
		/* Go dark before the picture changes, and light up after. */
		if (module->frame.power == POWER_OFF)
			module_plan_switches(module, chip);
		module->plan.chips = (uint8_t)(1U << chip);
		plan_picture(&module->plan, &module->chips[chip].shadow,
			     &module->painter.pictures[chip]);
		keep_counter_off_zero(module, chip);
		module_plan_switches(module, chip);
	}
	module_send(module);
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

static uint8_t read_counter(struct module *module, unsigned chip)
{
	return bus_read_status(module->bus, chip, module->plan.timing.command_ns);
}

static bool echoes_signature(struct module *module, unsigned chip, uint32_t busy_ns)
{
	module->plan.chips = (uint8_t)(1U << chip);
	plan_add(&module->plan, TRANSFER_COMMAND, SET_DDRAM_ADDRESS | SIGNATURE_ADDRESS, busy_ns);
	module_send(module);
	module->chips[chip].shadow.counter.known = false;
	return read_counter(module, chip) == SIGNATURE_ADDRESS;
}

static bool chip_in_step(struct module *module, unsigned chip)
{
	const struct counter counter = module->chips[chip].shadow.counter;

	if (counter.known) {
		const uint8_t address =
			layout_address(&module->plan.layout, counter.ram, counter.index);
		/* A CGRAM address has six bits, and no datasheet says what the seventh reads as. */
		const unsigned ignored = counter.ram == RAM_GLYPHS ? CGRAM_SIZE : 0;

		if ((read_counter(module, chip) & ~ignored) != address)
			return false;
		/* Equal halves, as in 00, would read the same when out of step. */
		if (address >> 4 != (address & 0xf))
			return true;
	}
	return echoes_signature(module, chip, module->plan.timing.command_ns);
}

bool module_in_step(struct module *module)
{
	for (unsigned chip = 0; chip < module->plan.layout.chip_count; chip++)
		if (!chip_in_step(module, chip))
			return false;
	return true;
}

/* Some backpacks ground R/W. The long wait lets even a module that is slower than we think pass. */
static void test_reading(struct module *module)
{
	module->readable = module->settings->bus.read && !module->ignores_counter;
	if (!module->readable)
		return;
	for (unsigned chip = 0; chip < module->plan.layout.chip_count; chip++)
		module->readable &= echoes_signature(module, chip, module->plan.timing.clear_ns);
	if (module->readable) {
		bus_trust_reads(module->bus);
		problem_end(PROBLEM_WIRING, "the module answers reads now");
	} else if (!bus_problem(module->bus)) {
		bus_explain_silence(module->bus);
	}
}

/* From the end of its first line, an LCD's counter goes to the start of the next line. */
static bool proves_to_be_lcd(struct module *module)
{
	struct plan *plan = &module->plan;
	const struct ram *text = &plan->layout.rams[RAM_TEXT];

	if (!module->readable)
		return bus_model(module->bus, 0);
	module_address_all(module);
	plan_command(plan, SET_DDRAM_ADDRESS | (text->line_length - 1));
	plan_command(plan, MOVE_CURSOR_RIGHT);
	module_send(module);
	return read_counter(module, 0) ==
	       layout_address(&plan->layout, RAM_TEXT, text->line_length % text->size);
}

/* Set the layout, times and costs, so that they suit an OLED too if need be. */
static void plan_for_controller(struct module *module, bool may_be_oled)
{
	struct plan *plan = &module->plan;
	struct timing *timing = &plan->timing;

	*timing = module->profile.timing;
	layout_init(&plan->layout, &module->settings->display, module->profile.oled);
	if (may_be_oled) {
		timing->clear_ns = MAX(timing->clear_ns, module->profile.oled_clear_ns);
		layout_allow_for_oled(&plan->layout);
	}
	plan->costs = (struct costs){
		.command_ns = bus_byte_cost_ns(module->bus, timing->command_ns),
		.data_ns = bus_byte_cost_ns(module->bus, timing->data_ns),
		.clear_ns = bus_byte_cost_ns(module->bus, timing->clear_ns),
		.turn_ns = bus_turn_cost_ns(module->bus, timing->data_ns),
	};
}

static void wait_for_controllers(const struct module *module, bool after_power_on)
{
	const int64_t power_on_ns = module->profile.power_on_ms * NS_PER_MS;
	/* They may be busy with a Clear that another process sent. */
	const int64_t wait_ns = MAX(after_power_on ? power_on_ns : 0, module->plan.timing.clear_ns);

	/* The clock started no sooner than the power came on. */
	if (!bus_model(module->bus, 0))
		wait_until_ns(MAX(clock_now_ns() + wait_ns, power_on_ns));
}

static void set_modes(struct module *module)
{
	struct plan *plan = &module->plan;
	/* Only at first: later the text may be whole, and Clear would blink it. */
	const bool clears = !module->was_started;

	for (unsigned i = 0; i < plan->layout.chip_count; i++) {
		struct chip *chip = &module->chips[i];

		chip->control = chip->mode = NO_BYTE;
		plan->chips = (uint8_t)(1U << i);
		if (clears)
			plan_switch(plan, &chip->control, DISPLAY_CONTROL);
		plan_oled_mode(module, i);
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
	struct bus *bus = module->bus;

	bus_reset(bus, module->frame.backlight);
	if (bus_problem(bus))
		return;
	plan_for_controller(module, module->profile.may_be_oled);
	wait_for_controllers(module, after_power_on);
	module_address_all(module);
	sequence_start(&module->plan, &module->interface);
	module_send(module);
	test_reading(module);
	if (module->profile.may_be_oled && proves_to_be_lcd(module))
		plan_for_controller(module, false);
	set_modes(module);
	module_draw(module);
	module->was_started |= !bus_problem(bus);
}
