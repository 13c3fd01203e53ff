#include "driver/pixel/options.h"

enum { GLASS_WIDTH = 128, GRID_COLS_MAX = GLASS_WIDTH / CELL_PITCH };
enum { USUAL_WANDER_MS = 5 * 60 * 1000, WANDER_MAX_MS = 24 * 60 * 60 * 1000 };

static const char *const glass_names[] = { [GLASS_128X64] = "128x64", [GLASS_128X32] = "128x32" };
static const int glass_heights[] = { [GLASS_128X64] = 64, [GLASS_128X32] = 32 };

static const struct value_type glass_type = { CHOICE(glass_names) };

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

_Static_assert(sizeof(struct pixel_options) <= FAMILY_OPTIONS_SIZE, "the options must fit");

#define OPTION(name, type, member, applies)                                                        \
	FAMILY_KEY(name, type, struct pixel_options, member, applies)

static const struct key keys[] = {
	OPTION("pixels", glass_type, glass, NULL),
	OPTION("flip", switch_type, flip, NULL),
	OPTION("wander", wander_type, wander_ms, NULL),
	OPTION("column_offset", offset_type, column_offset, has_spare_columns),
	OPTION("deep_dimming", switch_type, deep_dimming, has_dimmer_drives),
};

const struct pixel_options *pixel_options_of(const struct display_settings *display)
{
	return (const void *)display->options;
}

static int height_of(const struct display_settings *display)
{
	return glass_heights[pixel_options_of(display)->glass];
}

struct pixel_grid pixel_grid_of(const struct display_settings *display)
{
	return pixel_grid_fit(GLASS_WIDTH, height_of(display), (int)display->cols,
			      (int)display->rows);
}

static const struct controller_traits *controller_at(unsigned index)
{
	return index < PIXEL_CHIP_COUNT ? &pixel_chips[index].traits : NULL;
}

static void fill_defaults(struct draft *draft, const struct board *board)
{
	struct display_settings *display = &draft->settings.hardware.display;
	struct pixel_options *options = (void *)display->options;
	struct scene_settings *scene = &draft->settings.scene;

	draft_default(draft, FIELD(options->glass), board->glass);
	draft_default(draft, FIELD(options->flip), board->is_flipped);
	draft_default(draft, FIELD(options->wander_ms), USUAL_WANDER_MS);
	draft_default(draft, FIELD(options->column_offset),
		      pixel_chips[display->controller].column_offset);
	draft_default(draft, FIELD(options->deep_dimming), true);
	if (!draft_origin(draft, &display->cols)) {
		display->cols = GRID_COLS_MAX;
		display->rows = (unsigned)height_of(display) / CELL_HEIGHT;
	}
	/* A halted machine still powers the display, so the built-in goodbye would burn in. */
	if (!scene->goodbye.count && !draft_origin(draft, &scene->goodbye_light))
		scene->goodbye_light = CHOICE_OFF;
}

static void check(struct draft *draft)
{
	const struct display_settings *display = &draft->settings.hardware.display;
	const unsigned rows_max = (unsigned)height_of(display) / CELL_HEIGHT;

	if (display->rows > rows_max && !draft_rejected(draft, &display->cols))
		draft_error(draft, draft_line(draft, &display->cols, NULL),
			    "%s dots hold at most %u rows; correct size or pixels",
			    glass_names[pixel_options_of(display)->glass], rows_max);
}

const struct family pixel_family = {
	.driver = &pixel_driver,
	.controller_at = controller_at,
	.cols_max = GRID_COLS_MAX,
	.rows_max = ROWS_MAX,
	.size_examples = "21x8; the number of dots belongs in pixels",
	.keys = keys,
	.key_count = COUNT_OF(keys),
	.fill_defaults = fill_defaults,
	.check = check,
};
