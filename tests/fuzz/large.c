/*
 * Any text in any box of a pixel display, with the real fonts open. The first bytes are a struct
 * choices, and the rest is the lines. Nothing may be lit outside the box, and no frame may be slow.
 */
#include "../unit/stage.h"
#include "fuzz.h"

#include "common/words.h"
#include "glyph/typeface.h"

#include <time.h>

/* This is processor time, with the sanitizers and the fuzzer's own counting, which cost much. */
enum { FRAME_MAX_MS = 2000, FRAME_COUNT = 3, TEXT_SIZE_MAX = LINE_SIZE / 2 - 64 };

struct choices {
	uint8_t glass, font, widget, manner;
	uint8_t left, top, right, bottom;
};

static const char *const glasses[] = {
	"128x64",
	"128x64\nsize=21x4",
	"128x64\nsize=16x2",
	"128x64\nsize=10x2",
	"128x64\nsize=8x1",
	"128x32",
	"128x32\nsize=16x2",
	"96x16",
	"72x40",
	"72x40\nsize=10x2",
	"64x48",
	"64x32",
};

static const char *const fonts[] = { "auto", "builtin",
				     "/usr/share/fonts/truetype/dejavu/DejaVuSans-Bold.ttf" };

static const struct kind {
	const char *type, *data;
	bool takes_lines;
} kinds[] = {
	{ "large", "auto 3", true },  { "large", "right -9", true },  { "page", "auto 3", true },
	{ "page", "center 1", true }, { "text", "left 3", true },     { "region", "wrap 0", true },
	{ "big", "", false },	      { "label", "center 1", false }, { "gauge", "500", false },
};

static void open_fonts(const char *setting)
{
	static const char *open_setting;

	if (setting != open_setting)
		REQUIRE(!*typeface_open(setting).text || !HAS_FREETYPE);
	open_setting = setting;
}

/* Most edges lie on the glass or just beyond it. A few are very far off. */
static int edge_of(uint8_t choice, int count)
{
	static const int far[] = { -30000, -1, PUT_ROWS_MAX, COLS_MAX, 255, 30000 };
	const int near = choice - (int)COUNT_OF(far);

	return near < 0 ? far[choice] : near % (count + 3);
}

static void send_with_text(struct stage *stage, const char *command, const char *text)
{
	char line[LINE_SIZE];
	char *end = line + sprintf(line, "%s \"", command);

	for (size_t i = 0; text[i] && i < TEXT_SIZE_MAX; i++) {
		if (text[i] == '"' || text[i] == '\\')
			*end++ = '\\';
		*end++ = (char)(text[i] == '\r' ? ' ' : text[i]);
	}
	memcpy(end, "\"", sizeof("\""));
	stage_send(stage, line);
}

/* Returns the box that has been asked for. */
static struct box put_widget(struct stage *stage, const struct choices *choices, char *lines)
{
	const struct kind *kind = &kinds[choices->widget % COUNT_OF(kinds)];
	const int cols = stage->scene->cols, rows = stage->scene->rows;
	const bool is_placed = choices->manner & 1, is_alert = choices->manner & 2;
	struct box box = { edge_of(choices->left, cols), edge_of(choices->top, rows),
			   edge_of(choices->right, cols), edge_of(choices->bottom, rows) };
	char command[128];

	stage_send(stage, "screen_add s\nscreen_set s -heartbeat off");
	stage_send(stage,
		   is_alert ? "screen_set s -priority alert" : "screen_set s -priority info");
	snprintf(command, sizeof(command), "widget_add s w %s", kind->type);
	if (!is_placed)
		stage_send(stage, command);
	if (is_placed)
		snprintf(command, sizeof(command), "widget_place s w %s replace %d %d %d %d %s",
			 kind->type, box.left, box.top, box.right, box.bottom, kind->data);
	else
		snprintf(command, sizeof(command), "widget_set s w %d %d %d %d %s", box.left,
			 box.top, box.right, box.bottom, kind->data);
	if (kind->takes_lines)
		stage_send(stage, command);
	while (lines)
		send_with_text(stage, kind->takes_lines ? "region_append s w" : command,
			       strsep(&lines, "\n"));
	box.right = is_placed && !box.right ? cols : box.right;
	box.bottom = is_placed && !box.bottom ? rows : box.bottom;
	/* These two are drawn on the box's top row, wherever its bottom is. */
	if (strcmp(kind->type, "label") == 0 || strcmp(kind->type, "gauge") == 0)
		box.bottom = box.top;
	return box;
}

/* A dot in a margin belongs to the nearest cell. */
static void require_dark_outside(const struct stage *stage, struct box box)
{
	const struct scene *scene = stage->scene;
	const struct pixel_grid *grid = &scene->display.grid;

	for (int x = 0; x < PIXELS_WIDTH_MAX; x++) {
		const int col = CLAMP((x - grid->left) / grid->cell_width + 1, 1, scene->cols);

		for (uint64_t dots = stage->frame.pixels.columns[x]; dots; dots &= dots - 1) {
			const int y = __builtin_ctzll(dots);
			const int row =
				CLAMP((y - grid->top) / grid->cell_height + 1, 1, scene->rows);

			REQUIRE(x < grid->width && y < grid->height);
			REQUIRE(col >= box.left && col <= box.right);
			REQUIRE(row >= box.top && row <= box.bottom);
		}
	}
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
	static struct settings settings;
	struct choices choices;
	struct stage stage;
	char text[128];

	if (size < sizeof(choices))
		return 0;
	memcpy(&choices, bytes, sizeof(choices));
	snprintf(text, sizeof(text), "[display]\ncontroller=ssd1306\nwander=off\npixels=%s\n",
		 glasses[choices.glass % COUNT_OF(glasses)]);
	stage_configure(&settings, text);
	open_fonts(fonts[choices.font % COUNT_OF(fonts)]);
	stage_open(&stage, &settings);

	char *lines = terminated_copy(bytes + sizeof(choices), size - sizeof(choices), 0);
	const struct box box = put_widget(&stage, &choices, lines);

	for (int64_t frame = 0; frame < FRAME_COUNT; frame++) {
		const clock_t start = clock();

		stage_advance(&stage, frame * (choices.manner + 1) * 170000);
		REQUIRE(clock() - start < FRAME_MAX_MS * (CLOCKS_PER_SEC / 1000));
		REQUIRE(stage.next_change_us > stage.scene->now_us);
		require_dark_outside(&stage, box);
	}
	free(lines);
	stage_close(&stage);
	return 0;
}
