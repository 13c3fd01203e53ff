/* The driver of pixel OLEDs: starting one, showing frames, self-repair, and identifying a chip. */
#include "bus/i2c.h"
#include "driver/driver.h"
#include "driver/pixel/options.h"
#include "driver/pixel/ram.h"
#include <limits.h>
#include <string.h>

enum { LAST_ADDRESS = 0x3d, PATTERN = 0x5a };

/* These are the bytes that are read after the control bytes for commands and for data. */
struct readings {
	uint8_t status, data;
};

static struct readings probe_after(struct bus *bus, uint8_t command)
{
	static const uint8_t no_operation = NO_OPERATION;
	struct readings readings;

	/* Each command has its own message, so that a character controller has time for it. */
	for (size_t i = 0; i < PADDING_COMMANDS; i++)
		i2c_write(bus, I2C_REGISTER, I2C_CONTROL_COMMANDS, &no_operation, 1);
	i2c_write(bus, I2C_REGISTER, I2C_CONTROL_COMMANDS, &command, 1);
	readings.status = i2c_read(bus, I2C_REGISTER, I2C_CONTROL_COMMANDS);
	readings.data = i2c_read_after_dummy(bus, I2C_CONTROL_DATA);
	/* A chip may refuse either read, and still take commands. */
	bus->error = 0;
	return readings;
}

static bool probe_ram(struct bus *bus)
{
	static const uint8_t first_column[] = { SET_PAGE, SET_COLUMN_LOW, SET_COLUMN_HIGH };
	static const uint8_t pattern = PATTERN;

	i2c_write(bus, I2C_REGISTER, I2C_CONTROL_COMMANDS, first_column, sizeof(first_column));
	i2c_write(bus, I2C_REGISTER, I2C_CONTROL_DATA, &pattern, 1);
	i2c_write(bus, I2C_REGISTER, I2C_CONTROL_COMMANDS, first_column, sizeof(first_column));
	return i2c_read_after_dummy(bus, I2C_CONTROL_DATA) == PATTERN;
}

/* Identifies a chip for --setup. A character controller takes these commands as mere addresses. */
static unsigned pixel_identify(struct bus *bus)
{
	unsigned controllers = 0;

	if (bus->settings->address > LAST_ADDRESS)
		return 0;
	bus->error = 0;

	const struct readings on = probe_after(bus, DISPLAY_ON);
	const struct readings off = probe_after(bus, DISPLAY_OFF);

	if (on.status & STATUS_IS_OFF || !(off.status & STATUS_IS_OFF))
		return 0;

	/*
	 * A chip that gives its status in place of data is not written to. Another program may have
	 * left it scrolling, or in an addressing mode in which the test is not allowed.
	 */
	const bool gives_only_status = on.data == on.status && off.data == off.status;
	const bool has_readable_ram = !gives_only_status && probe_ram(bus);

	for (unsigned chip = 0; chip < PIXEL_CHIP_COUNT; chip++)
		if (pixel_chips[chip].has_readable_ram == has_readable_ram)
			controllers |= 1U << chip;
	return controllers;
}

/* An unknown clock is taken to be this slow one, so that moving text never fills the bus. */
enum { USUAL_I2C_HZ = 100000 };

/* On SPI a new message costs system calls and a change of the dc pin, not bytes. */
enum { I2C_MESSAGE_COST = 2, SPI_MESSAGE_COST = 16 };

/*
 * A round of self-repair rewrites some of the RAM, a slice at a time. A chip that tells when it has
 * lost power needs only a trickle; any other has to be made whole in two rounds.
 */
enum { TRICKLE_BYTES = 16, SLICE_BYTES = 64, BLIND_ROUNDS_TO_HEAL = 2, ROUNDS_PER_SETTINGS = 8 };

enum reported_state { REPORTS_NOTHING, REPORTS_OFF, REPORTS_ON };

#define SETTLES_NS (10 * NS_PER_MS)

struct pixel_module {
	struct driver driver;
	struct pixel_ram ram;
	struct transfer_list list;
	unsigned brightness_percent; /* as last sent */
	bool is_on;
	/* A round fell due while the display was off, so a loss of power may be unnoticed. */
	bool missed_a_round;
	unsigned blind_rounds_left; /* rounds that do not trust the status, after a failed read */
	int64_t round_began_ns;
	unsigned round_left, position; /* in bytes of RAM */
};

static struct pixel_module *module_of(const struct driver *driver)
{
	return CONTAINER_OF(driver, struct pixel_module, driver);
}

static const struct pixel_chip *chip_of(const struct pixel_module *module)
{
	return &pixel_chips[module->driver.settings->display.controller];
}

static unsigned byte_ns(const struct bus_settings *bus)
{
	if (bus->type->link == LINK_SPI)
		return (unsigned)(CHAR_BIT * NS_PER_S / bus->speed_hz);
	return i2c_byte_ns(bus, USUAL_I2C_HZ);
}

static struct capabilities capabilities(const struct hardware_settings *hardware)
{
	const struct display_settings *display = &hardware->display;

	return (struct capabilities){
		.rom = "",
		.self_lit = true,
		.grid = pixel_grid_of(display),
		.wander_ms = pixel_options_of(display)->wander_ms,
		.font = pixel_options_of(display)->font,
		.byte_ns = byte_ns(&hardware->bus),
	};
}

static void init(struct driver *driver)
{
	struct pixel_module *module = module_of(driver);
	const struct display_settings *display = &driver->settings->display;

	module->ram.width = pixel_glass_of(display)->width;
	module->ram.height = pixel_glass_of(display)->height;
	module->ram.column_offset = pixel_first_column(display);
	module->ram.has_windows = chip_of(module)->has_windows;
	module->ram.message_cost =
		driver->settings->bus.type->link == LINK_SPI ? SPI_MESSAGE_COST : I2C_MESSAGE_COST;
}

static void add_commands(struct pixel_module *module, const uint8_t *commands, size_t count)
{
	for (size_t i = 0; i < count; i++)
		transfer_list_add(&module->list, TRANSFER_COMMAND, commands[i]);
}

static void send_list(struct pixel_module *module)
{
	bus_send(module->driver.bus, module->list.transfers, module->list.count);
	module->list.count = 0;
}

static void add_brightness(struct pixel_module *module)
{
	const unsigned percent = module->driver.frame.levels.brightness_percent;
	const bool dims_deeply = pixel_options_of(&module->driver.settings->display)->deep_dimming;
	const struct pixel_drive *drive = chip_of(module)->drives;

	while (dims_deeply && percent < drive->from_percent)
		drive++;

	const uint8_t commands[] = { SET_PRECHARGE,	 drive->precharge,
				     SET_DESELECT_LEVEL, drive->deselect_level,
				     SET_CONTRAST,	 (uint8_t)(percent * UINT8_MAX / 100) };

	add_commands(module, commands, sizeof(commands));
	module->brightness_percent = percent;
}

static void add_switch(struct pixel_module *module, bool on)
{
	module->is_on = on;
	transfer_list_add(&module->list, TRANSFER_COMMAND, on ? DISPLAY_ON : DISPLAY_OFF);
}

/* Sets every register that may be set on a lit display. A healthy display shows no effect. */
static void add_settings(struct pixel_module *module)
{
	static const uint8_t internal_reference[] = { SET_CURRENT_REFERENCE, INTERNAL_REFERENCE };
	const struct display_settings *display = &module->driver.settings->display;
	const struct pixel_chip *chip = chip_of(module);
	const struct glass_wiring *glass = pixel_glass_of(display);
	const bool flip = pixel_options_of(display)->flip;
	const uint8_t common[] = {
		SET_ROW_COUNT,
		(uint8_t)(glass->height - 1),
		SET_ROW_WIRING,
		(uint8_t)glass->rows,
		SET_ROW_OFFSET,
		0,
		(uint8_t)(SET_START_LINE | module->ram.start_line),
		flip ? COLUMNS_FLIPPED : COLUMNS_UPRIGHT,
		flip ? ROWS_FLIPPED : ROWS_UPRIGHT,
		SHOW_RAM,
		NOT_INVERTED,
	};

	for (size_t i = 0; i < PADDING_COMMANDS; i++)
		transfer_list_add(&module->list, TRANSFER_COMMAND, NO_OPERATION);
	add_commands(module, chip->settings, chip->settings_size);
	add_commands(module, common, sizeof(common));
	if (glass->needs_internal_reference)
		add_commands(module, internal_reference, sizeof(internal_reference));
	add_brightness(module);
	module->ram.pointer = (struct ram_pointer){ 0 };
}

static void draw(struct pixel_module *module)
{
	/* Noise may have switched the display on, so it is switched off first. */
	static const uint8_t dc_dc_on[] = { DISPLAY_OFF, SET_DC_DC, DC_DC_ON };
	const bool on = module->driver.frame.power == POWER_ON;

	if (on && !module->is_on && chip_of(module)->has_dc_dc_switch)
		add_commands(module, dc_dc_on, sizeof(dc_dc_on));
	/* What changes in the dark is sent when the display lights up again. */
	if (on)
		pixel_ram_show(&module->ram, &module->driver.frame.pixels, &module->list);
	if (on != module->is_on)
		add_switch(module, on);
	send_list(module);
}

static enum reported_state read_state(struct pixel_module *module)
{
	const int status = bus_read_controller(module->driver.bus);

	if (status < 0)
		return REPORTS_NOTHING;
	return status & STATUS_IS_OFF ? REPORTS_OFF : REPORTS_ON;
}

/* The display stays dark until its RAM, which holds noise after power-on, has been written. */
static void restart(struct pixel_module *module)
{
	memset(module->ram.unknown, UINT8_MAX, sizeof(module->ram.unknown));
	add_settings(module);
	add_switch(module, false);
	send_list(module);

	const bool read_as_off =
		module->driver.settings->display.heal_ms && read_state(module) == REPORTS_OFF;

	draw(module);
	module->driver.readable = read_as_off && module->is_on && read_state(module) == REPORTS_ON;
	module->missed_a_round = !module->is_on;
	module->round_left = 0;
	driver_await_round(&module->driver, clock_now_ns());
}

static void start(struct driver *driver, bool after_power_on)
{
	bus_reset(driver->bus, levels_light(driver->frame.levels));
	if (bus_problem(driver->bus))
		return;
	if (after_power_on || driver->settings->bus.pins[PIN_RESET].wired)
		clock_wait_until_ns(clock_now_ns() + SETTLES_NS);
	restart(module_of(driver));
}

static void show(struct driver *driver)
{
	struct pixel_module *module = module_of(driver);

	if (driver->running && module->missed_a_round && driver->frame.power == POWER_ON)
		restart(module);
	else if (driver->running)
		draw(module);
}

static void set_levels(struct driver *driver)
{
	struct pixel_module *module = module_of(driver);

	if (driver->frame.power == POWER_ON &&
	    driver->frame.levels.brightness_percent != module->brightness_percent) {
		add_brightness(module);
		send_list(module);
	}
}

/*
 * An SSD1306's charge pump starts only with the next Display On. But a chip shows a loss of power
 * by being off, so a chip that can be read is sent Display On only if it reports being on.
 */
static void repair_settings(struct pixel_module *module, bool is_blind)
{
	add_settings(module);
	send_list(module);
	if (is_blind || read_state(module) == REPORTS_ON)
		add_switch(module, true);
	send_list(module);
}

static void begin_round(struct pixel_module *module)
{
	struct driver *driver = &module->driver;
	const enum reported_state state = driver->readable ? read_state(module) : REPORTS_NOTHING;

	module->round_began_ns = clock_now_ns();
	if (state == REPORTS_OFF) {
		log_info("the module lost power, so it is being started again");
		driver->repairs++;
		restart(module);
		return;
	}
	if (state == REPORTS_NOTHING)
		module->blind_rounds_left = BLIND_ROUNDS_TO_HEAL;

	const bool is_blind = module->blind_rounds_left > 0;

	if (is_blind)
		module->blind_rounds_left--;
	if (is_blind || driver->checks % ROUNDS_PER_SETTINGS == 0)
		repair_settings(module, is_blind);
	module->round_left =
		is_blind ? PAGE_COUNT * (unsigned)module->ram.width / BLIND_ROUNDS_TO_HEAL
			 : TRICKLE_BYTES;
}

/* Marks a slice of the RAM as unknown, so that draw() writes again what is in view. */
static void rewrite_slice(struct pixel_module *module)
{
	const unsigned width = (unsigned)module->ram.width;

	for (unsigned done = 0; done < SLICE_BYTES && module->round_left;
	     done++, module->round_left--) {
		module->ram.unknown[module->position % width] |=
			(uint8_t)(1U << module->position / width);
		module->position = (module->position + 1) % (PAGE_COUNT * width);
	}
	draw(module);
	if (!module->round_left)
		driver_await_round(&module->driver, module->round_began_ns);
}

static void repair(struct driver *driver)
{
	struct pixel_module *module = module_of(driver);

	if (!module->is_on) {
		module->missed_a_round = true;
		driver->repair_due_ns = NEVER;
	} else if (module->round_left) {
		rewrite_slice(module);
	} else {
		driver->checks++;
		begin_round(module);
	}
}

static void describe(const struct driver *driver, struct glass *glass)
{
	glass_copy_frame(glass, &driver->frame);
}

static void draw_test_pattern(const struct display_settings *display, struct frame *frame,
			      FILE *out)
{
	(void)display, (void)frame;
	fputs("The module should show a thin frame round its very edge, and a line from the top\n"
	      "left corner, where it has a solid wedge, to the bottom right one.\n\n"
	      "  Noise, or a side that is missing or out of place: the other controller,\n"
	      "  ssd1306 or sh1106; on an sh1106, another [display] column_offset.\n"
	      "  Only a part of the picture, or every other row: [display] pixels.\n"
	      "  The wedge at the bottom right: [display] flip.\n",
	      out);
}

const struct driver_ops pixel_driver = {
	.size = sizeof(struct pixel_module),
	.capabilities = capabilities,
	.init = init,
	.start = start,
	.show = show,
	.set_levels = set_levels,
	.repair = repair,
	.describe = describe,
	.identify = pixel_identify,
	.draw_test_pattern = draw_test_pattern,
};
