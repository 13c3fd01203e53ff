#include "driver/pixel/options.h"

enum { GLASS_WIDTH = 128, GRID_COLS_MAX = GLASS_WIDTH / CELL_PITCH, GRID_COLS_MIN = 8 };
enum { USUAL_ADDRESS = 0x3c, USUAL_SPI_HZ = 4000000, USUAL_BRIGHTNESS = 50 };
enum { USUAL_WANDER_MS = 5 * 60 * 1000, WANDER_MAX_MS = 24 * 60 * 60 * 1000 };

static const char *const height_names[] = { "128x64", "128x32" };

CHOICE_TYPE(height_type, unsigned, height_names, NULL);

static const struct value_type wander_type = { TIME_MS(100, WANDER_MAX_MS), .may_be_off = true,
					       .expected =
						       "off, or a time up to 24h, such as 5min" };
static const struct value_type offset_type = { NUMBER(0, 4), .expected = "0 to 4" };

static bool has_spare_columns(const struct hardware_settings *hardware)
{
	return pixel_chips[hardware->display.controller].ram_width > GLASS_WIDTH;
}

static bool has_dimmer_drives(const struct hardware_settings *hardware)
{
	return pixel_chips[hardware->display.controller].drives->from_percent > 0;
}

const struct key pixel_keys[PIXEL_OPTION_COUNT] = {
	FAMILY_KEY("pixels", height_type, PIXEL_HEIGHT, NULL),
	FAMILY_KEY("flip", option_switch_type, PIXEL_FLIP, NULL),
	FAMILY_KEY("wander", wander_type, PIXEL_WANDER, NULL),
	FAMILY_KEY("column_offset", offset_type, PIXEL_COLUMN_OFFSET, has_spare_columns),
	FAMILY_KEY("deep_dimming", option_switch_type, PIXEL_DEEP_DIMMING, has_dimmer_drives),
};

static int height_of(const struct display_settings *display)
{
	return PIXELS_HEIGHT_MAX >> display->options[PIXEL_HEIGHT];
}

struct pixel_grid pixel_grid_of(const struct display_settings *display)
{
	return pixel_grid_fit(GLASS_WIDTH, height_of(display), (int)display->cols,
			      (int)display->rows);
}

const char *const *pixel_names(unsigned controller)
{
	return controller < PIXEL_CHIP_COUNT ? pixel_chips[controller].names : NULL;
}

unsigned pixel_buses_of(unsigned controller)
{
	(void)controller;
	return 1U << BUS_VIRTUAL | 1U << BUS_I2C | 1U << BUS_SPI;
}

bool pixel_has_size(unsigned cols, unsigned rows)
{
	return cols >= GRID_COLS_MIN && cols <= GRID_COLS_MAX && rows >= 1 && rows <= ROWS_MAX;
}

void pixel_fill_defaults(struct draft *draft)
{
	struct display_settings *display = &draft->settings.hardware.display;
	struct bus_settings *bus = &draft->settings.hardware.bus;
	struct scene_settings *scene = &draft->settings.scene;

	if (!draft_origin(draft, &display->cols)) {
		display->cols = GRID_COLS_MAX;
		display->rows = (unsigned)height_of(display) / CELL_HEIGHT;
	}
	display->has_brightness = true;
	draft_default(draft, &scene->percent[ADJUST_BRIGHTNESS], USUAL_BRIGHTNESS);
	/* A halted machine still powers the display, so the built-in goodbye would burn in. */
	if (!scene->goodbye.count && !draft_origin(draft, &scene->goodbye_light))
		scene->goodbye_light = CHOICE_OFF;
	draft_default(draft, &display->options[PIXEL_WANDER], USUAL_WANDER_MS);
	draft_default(draft, &display->options[PIXEL_COLUMN_OFFSET],
		      pixel_chips[display->controller].column_offset);
	draft_default(draft, &display->options[PIXEL_DEEP_DIMMING], true);
	bus->framing = FRAMING_DC_PIN;
	bus->spi_top_hz = pixel_chips[display->controller].spi_top_hz;
	if (bus->type == BUS_I2C)
		draft_default(draft, &bus->address, USUAL_ADDRESS);
	if (bus->type == BUS_SPI && !bus->speed_hz)
		bus->speed_hz = USUAL_SPI_HZ;
}

void pixel_check(struct draft *draft)
{
	const struct display_settings *display = &draft->settings.hardware.display;
	const unsigned rows_max = (unsigned)height_of(display) / CELL_HEIGHT;

	if (display->rows > rows_max && !draft_rejected(draft, &display->cols))
		draft_error(draft, draft_line(draft, &display->cols, NULL),
			    "%s dots hold at most %u rows; correct size or pixels",
			    height_names[display->options[PIXEL_HEIGHT]], rows_max);
}
