/*
 * Lines from a client, through the scene, rendering and planning, to the virtual module. The first
 * byte picks the module, and an empty line lets time pass.
 */
#include "../unit/stage.h"
#include "fuzz.h"

#include "config/config.h"
#include "glyph/slots.h"
#include "panel/module.h"
#include "protocol/state.h"
#include "scene/glyphs.h"

static const char *const modules[] = {
	"size=20x4",
	"size=16x2\nrom=a02\n[screens]\ncursor=drawn\nserver_screen=yes\n[menu]\nright_key=off",
	"size=16x1\nrom=0t\n[menu]\npermissive_goto=yes\nup_key=off\nleft_key=off\nright_key=off",
	"size=8x1\nfont=5x10",
	"size=40x4",
	"size=16x2\ncontroller=ws0010\nmode=graphic",
};

static void report(enum log_level level, const char *place, const char *cause)
{
	fprintf(stderr, "%s%s\n", place, cause);
	REQUIRE(level > LEVEL_ERROR);
}

static void configure(struct settings *settings, const char *keys)
{
	char text[256];
	const int size = snprintf(text, sizeof(text), "[display]\n%s\n", keys);

	REQUIRE(config_parse(settings, text, (size_t)size, &(struct flags){ .config_path = "f" },
			     report));
}

/* The virtual module is read back, so this holds the planner to the frame. */
static void draw(struct stage *stage, struct module *module, int64_t time_us)
{
	struct glass glass = { 0 };

	stage_advance(stage, time_us);
	REQUIRE(stage->next_change_us > stage->scene->now_us);
	module->frame = stage->frame;
	module_paint(module);
	if (module->was_started)
		module_draw(module);
	else
		module_start(module, false);
	REQUIRE(!bus_problem(module->bus));
	painter_describe(&module->painter, &module->frame, module->bus, &glass);
	for (unsigned row = 0; row < stage->frame.rows; row++) {
		for (unsigned col = 0; col < stage->frame.cols; col++) {
			const struct cell *cell = &stage->frame.cells[row][col];

			if (cell->kind == CELL_LETTER && cell->letter >= ' ' && cell->letter <= 'Z')
				REQUIRE(glass.cells[row][col].letter == cell->letter);
		}
	}
}

static bool same_text(const struct phrase *a, const struct phrase *b)
{
	return phrase_equal(a, b) && (!a || strcmp(a->source, b->source) == 0);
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
}

static void require_same_widgets(const struct widget_list *saved, const struct widget_list *loaded)
{
	const struct widget *a, *b = TAILQ_FIRST(loaded);

	TAILQ_FOREACH(a, saved, link) {
		REQUIRE(b && strcmp(a->id, b->id) == 0 && a->type == b->type);
		REQUIRE(a->is_set == b->is_set && a->opaque == b->opaque);
		REQUIRE(memcmp(&a->data.box, &b->data.box, sizeof(a->data.box)) == 0);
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
	const struct screen *a = CONTAINER_OF(entry, struct screen, entry);
	const struct screen *b = screen_find(loaded, a->id);

	REQUIRE(b && a->priority == b->priority && a->heartbeat == b->heartbeat);
	REQUIRE(a->width == b->width && screen_height(a) == screen_height(b));
	REQUIRE(a->duration_frames == b->duration_frames);
	REQUIRE((a->timeout_us == NEVER) == (b->timeout_us == NEVER));
	REQUIRE((a->expires_us == NEVER) == (b->expires_us == NEVER));
	REQUIRE(a->backlight.state == b->backlight.state &&
		a->backlight.pulse == b->backlight.pulse);
	REQUIRE(a->cursor == b->cursor && a->cursor_x == b->cursor_x && a->cursor_y == b->cursor_y);
	require_same_widgets(&a->widgets, &b->widgets);

	/* That leaves the data that each type of widget has to itself. */
	char *saved_text = state_encode_widgets(a), *loaded_text = state_encode_widgets(b);

	REQUIRE(saved_text && loaded_text && strcmp(saved_text, loaded_text) == 0);
	free(saved_text);
	free(loaded_text);
}

static void require_same_glyph(struct index_entry *entry, void *loaded)
{
	const struct glyph *a = CONTAINER_OF(entry, struct glyph, entry);
	const struct glyph *b = glyphs_find(loaded, a->name);

	REQUIRE(b && dots_equal(&a->dots, &b->dots) && a->stand_in == b->stand_in);
}

static void require_state_loads(const struct scene *scene, const struct settings *settings)
{
	struct scene *restarted = scene_create(settings, 0);
	char problem[ERROR_SIZE];
	size_t size;
	char *text = state_encode(scene, 0, &size);

	REQUIRE(restarted && text);
	if (!state_decode(restarted, text, size, 0, problem))
		report(LEVEL_ERROR, "", problem);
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
	static struct module module;
	struct stage stage;

	if (!size)
		return 0;
	configure(&settings, modules[bytes[0] % COUNT_OF(modules)]);
	module = (struct module){ 0 };
	REQUIRE(module_init(&module, &settings.hardware));
	bus_open(module.bus);
	stage_open(&stage, &settings);

	char *copy = terminated_copy(bytes + 1, size - 1, 0), *rest = copy;

	for (int64_t pause_us = 70000; rest;) {
		const char *line = strsep(&rest, "\n");

		if (!*line)
			draw(&stage, &module, pause_us += 55000);
		else if (stage_send(&stage, line) == SESSION_ENDS)
			break;
	}
	draw(&stage, &module, 0);
	require_state_loads(stage.scene, &settings);
	free(copy);
	stage_close(&stage);
	module_finish(&module);
	return 0;
}
