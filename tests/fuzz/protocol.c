/*
 * Lines from a client, through the scene, rendering and planning, to the virtual module. The first
 * byte picks the module, and an empty line lets time pass.
 */
#include "../unit/stage.h"
#include "fuzz.h"

#include "config/config.h"
#include "panel/module.h"
#include "protocol/state.h"

static const char *const modules[] = {
	"size=20x4",
	"size=16x2\nrom=a02\n[screens]\ncursor=drawn\nserver_screen=yes\n[menu]\nright_key=off",
	"size=16x1\nrom=0t\n[menu]\npermissive_goto=yes\nup_key=off\nleft_key=off\nright_key=off",
	"size=8x1\nfont=5x10",
	"size=40x4",
	"size=16x2\ncontroller=ws0010\nmode=graphic",
};

static void report(enum log_level level, const char *message)
{
	fprintf(stderr, "%s\n", message);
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

static void require_state_loads(const struct scene *scene, const struct settings *settings)
{
	struct scene *restarted = scene_create(settings, 0);
	char problem[ERROR_SIZE];
	size_t size;
	char *text = state_encode(scene, 0, &size);

	REQUIRE(restarted && text);
	if (!state_decode(restarted, text, size, 0, problem))
		report(LEVEL_ERROR, problem);
	REQUIRE(restarted->kept.screens.count == scene->kept.screens.count);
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
