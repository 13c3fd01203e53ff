/*
 * Lines from a client, through the scene and rendering, to a driver of each family. The bytes for
 * an HD44780 go on to a model of that controller. The first byte picks the module, and an empty
 * line lets time pass.
 */
#include "../unit/model.h"
#include "../unit/stage.h"
#include "fuzz.h"

#include "driver/driver.h"
#include "driver/hd44780/module.h"
#include "glyph/glyph.h"
#include "glyph/typeface.h"
#include "protocol/widget_syntax.h"
#include "scene/glyphs.h"
#include "scene/history.h"
#include "scene/layout.h"
#include "scene/screen.h"
#include "scene/widget.h"
#include "state/format.h"

static const char *const modules[] = {
	"size=20x4",
	"size=16x2\nrom=a02\n[screens]\ncursor=drawn\nserver_screen=yes\n[menu]\nright_key=off",
	"size=16x1\nrom=0t\n[menu]\npermissive_goto=yes\nup_key=off\nleft_key=off\nright_key=off",
	"size=8x1\nfont=5x10",
	"size=40x4",
	"size=16x2\ncontroller=ws0010\nmode=graphic",
	"controller=ssd1306\nwander=100ms",
	"controller=sh1106\npixels=128x32\nsize=10x2\nflip=yes",
	"controller=ssd1309\nsize=8x1",
	"controller=ssd1306\nsize=21x4",
	"controller=ssd1306\npixels=96x16\nflip=yes",
	"controller=ssd1306\npixels=72x40\nwander=100ms",
	"controller=ssd1306\npixels=64x48\nsize=8x2",
	"controller=matrix-orbital\nsize=40x4",
	"controller=matrix-orbital-vfd\nsize=20x2\nrom=a02",
	"controller=adafruit-usb",
	"controller=sure",
	"controller=cfa631",
	"controller=cfa635",
};

static struct model models[CONTROLLERS_MAX];
static bool has_models; /* whether the module is of the HD44780's family */

/* The linker sends the driver's calls to bus_send() here. */
void send_to_models(struct bus *bus, const struct transfer *transfers,
		    size_t count) __asm__("__wrap_bus_send");

void send_to_models(struct bus *bus, const struct transfer *transfers, size_t count)
{
	(void)bus;
	for (const struct transfer *next = transfers; has_models && next < transfers + count;
	     next++)
		for (unsigned chip = 0; chip < CONTROLLERS_MAX; chip++)
			if (next->chips >> chip & 1 && next->kind == TRANSFER_DATA)
				model_write(&models[chip], next->value);
			else if (next->chips >> chip & 1)
				model_command(&models[chip], next->value);
}

static struct driver *start_driver(const struct hardware_settings *hardware)
{
	const struct driver_ops *ops = driver_for(&hardware->display);
	struct driver *driver = calloc(1, ops->size);

	REQUIRE(driver);
	*driver = (struct driver){ hardware, bus_create(&hardware->bus), .running = true };
	REQUIRE(driver->bus);
	has_models = hardware->display.family == drivers_families[0];
	for (size_t chip = 0; chip < CONTROLLERS_MAX; chip++)
		model_power_on(&models[chip], ops->capabilities(hardware).self_lit);
	frame_clear(&driver->frame, hardware->display.cols, hardware->display.rows);
	ops->init(driver);
	bus_open(driver->bus);
	ops->start(driver, false);
	return driver;
}

/* Every ROM has these letters at their ASCII codes. */
static void require_letters_in_models(const struct driver *driver)
{
	const struct layout *layout = &CONTAINER_OF(driver, struct module, driver)->plan.layout;
	const struct frame *frame = &driver->frame;

	for (unsigned at = 0; !models[0].graphic && at < frame->rows * frame->cols; at++) {
		const struct cell *cell = &frame->cells[at / frame->cols][at % frame->cols];
		const struct model *model = &models[at / layout->cell_count];
		const struct cell_position place = layout->places[at % layout->cell_count];

		if (cell->kind == CELL_LETTER && cell->letter >= ' ' && cell->letter <= 'Z')
			REQUIRE(model->ddram[model_address_at(model, place.line, place.position)] ==
				cell->letter);
	}
}

static void require_letters_on_glass(const struct driver *driver)
{
	static struct glass glass;
	const struct frame *frame = &driver->frame;

	driver_for(&driver->settings->display)->describe(driver, &glass);
	for (unsigned at = 0; at < frame->rows * frame->cols; at++) {
		const struct cell *cell = &frame->cells[at / frame->cols][at % frame->cols];

		if (cell->kind == CELL_LETTER && cell->letter >= 'A' && cell->letter <= 'Z')
			REQUIRE(glass.cells[at / frame->cols][at % frame->cols].letter ==
				cell->letter);
	}
}

static void draw(struct stage *stage, struct driver *driver, int64_t time_us)
{
	const struct driver_ops *ops = driver_for(&driver->settings->display);

	stage_advance(stage, time_us);
	REQUIRE(stage->next_change_us > stage->scene->now_us);
	driver->frame = stage->frame;
	ops->set_levels(driver);
	ops->show(driver);
	require_letters_on_glass(driver);
	/* The HD44780's self-repair waits by the real clock, which is too slow here. */
	if (has_models)
		require_letters_in_models(driver);
	else
		ops->repair(driver);
}

static char *words_of(const struct widget *widget)
{
	const struct widget_data data = layout_as_asked(widget);
	char *text = NULL;
	size_t size;
	FILE *out = open_memstream(&text, &size);

	REQUIRE(out);
	if (widget->is_set)
		widget_data_write(widget->type, &data, out);
	fclose(out);
	return text;
}

static bool same_text(const struct string *a, const struct string *b)
{
	if (!a || !b)
		return a == b;
	return a->length == b->length && strcmp(a->source, b->source) == 0 &&
	       memcmp(a->letters, b->letters, a->length * sizeof(letter_t)) == 0;
}

static void require_same_contents(const struct widget *a, const struct widget *b)
{
	const size_t lines = a->history ? a->history->count : 0;
	const size_t values = a->series ? a->series->count : 0;

	REQUIRE(same_text(a->data.text, b->data.text) &&
		same_text(a->data.end_text, b->data.end_text));
	REQUIRE(!a->data.image == !b->data.image);
	REQUIRE(lines == (b->history ? b->history->count : 0));
	for (size_t i = 0; i < lines; i++)
		REQUIRE(same_text(a->history->lines[i].text, b->history->lines[i].text));
	REQUIRE(values == (b->series ? b->series->count : 0));
	for (size_t i = 0; i < values; i++)
		REQUIRE(a->series->values[i] == b->series->values[i]);

	/* That leaves the data that each type of widget has to itself. */
	char *saved_text = words_of(a), *loaded_text = words_of(b);

	REQUIRE(saved_text && loaded_text && strcmp(saved_text, loaded_text) == 0);
	free(saved_text);
	free(loaded_text);
}

static void require_same_widgets(const struct widget_list *saved, const struct widget_list *loaded)
{
	const struct widget *a, *b = TAILQ_FIRST(loaded);

	TAILQ_FOREACH(a, saved, link) {
		REQUIRE(b && strcmp(a->id, b->id) == 0 && a->type == b->type);
		REQUIRE(a->is_set == b->is_set && a->asked.mode == b->asked.mode);

		const struct box a_box = widget_extent(a->type, &a->data);
		const struct box b_box = widget_extent(b->type, &b->data);

		REQUIRE(memcmp(&a_box, &b_box, sizeof(a_box)) == 0);
		REQUIRE(a->asked.lost_rows == b->asked.lost_rows);
		REQUIRE(a->data.speed == b->data.speed);
		REQUIRE((a->expires_us == NEVER) == (b->expires_us == NEVER));
		require_same_contents(a, b);
		require_same_widgets(&a->children, &b->children);
		b = TAILQ_NEXT(b, link);
	}
	REQUIRE(!b);
}

static void require_same_screen(struct index_entry *entry, void *loaded)
{
	struct screen *a = CONTAINER_OF(entry, struct screen, entry);
	const struct screen *b = screen_find(loaded, a->id);

	/* Loading fits every screen, but a running scene fits only the screen in view. */
	layout_fit(a);
	REQUIRE(b && a->priority == b->priority && a->heartbeat == b->heartbeat);
	REQUIRE(a->width == b->width && layout_screen_height(a) == layout_screen_height(b));
	REQUIRE(a->duration_frames == b->duration_frames);
	REQUIRE((a->timeout_us == NEVER) == (b->timeout_us == NEVER));
	REQUIRE((a->expires_us == NEVER) == (b->expires_us == NEVER));
	REQUIRE(a->backlight.state == b->backlight.state &&
		a->backlight.pulse == b->backlight.pulse);
	REQUIRE(a->cursor == b->cursor && a->cursor_x == b->cursor_x && a->cursor_y == b->cursor_y);
	require_same_widgets(&a->widgets, &b->widgets);
}

static void require_same_glyph(struct index_entry *entry, void *loaded)
{
	const struct glyph *a = CONTAINER_OF(entry, struct glyph, entry);
	const struct glyph *b = glyphs_find(loaded, a->name);

	REQUIRE(b && dots_equal(&a->dots, &b->dots) && a->stand_in == b->stand_in);
}

static void require_state_loads(const struct scene *scene, const struct settings *settings)
{
	struct scene *restarted = stage_create_scene(settings);
	char problem[ERROR_SIZE];
	size_t size;
	char *text = state_encode(scene, 0, &size);

	REQUIRE(restarted && text);
	if (!state_decode(restarted, text, size, 0, problem))
		puts(problem);
	REQUIRE(!*problem);
	REQUIRE(restarted->kept.screens.count == scene->kept.screens.count);
	REQUIRE(restarted->kept.glyphs.count == scene->kept.glyphs.count);
	index_each(&scene->kept.screens, require_same_screen, &restarted->kept);
	index_each(&scene->kept.glyphs, require_same_glyph, &restarted->kept);
	free(text);
	scene_destroy(restarted);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
	static struct settings settings;
	static bool has_fonts;
	char text[256];
	struct stage stage;

	if (!size)
		return 0;
	if (!has_fonts)
		typeface_open("auto");
	has_fonts = true;
	snprintf(text, sizeof(text), "[display]\n%s\n", modules[bytes[0] % COUNT_OF(modules)]);
	stage_configure(&settings, text);
	stage_open(&stage, &settings);

	struct driver *driver = start_driver(&settings.hardware);

	char *copy = terminated_copy(bytes + 1, size - 1, 0), *rest = copy;

	for (int64_t pause_us = 70000; rest;) {
		char *line = strsep(&rest, "\n"), *unsaved = strstr(line, "unsaved");

		/* No widget may be unsaved, since all must come back from the state file. */
		if (unsaved)
			*unsaved = '\0';

		if (!*line)
			draw(&stage, driver, pause_us += 55000);
		else if (stage_send(&stage, line) == CLOSES)
			break;
	}
	draw(&stage, driver, 0);
	require_state_loads(stage.scene, &settings);
	free(copy);
	stage_close(&stage);
	bus_destroy(driver->bus);
	free(driver);
	return 0;
}
