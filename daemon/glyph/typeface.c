/* Chooses the source of each letter, spaces it, and draws it. typeface.h gives the order. */
#include "glyph/typeface.h"

#include "glyph/font.h"
#include "glyph/font_file.h"

#include <string.h>

#define GOLDEN_RATIO_MULTIPLIER UINT32_C(2654435769) /* for Knuth's multiplicative hash */
#define FONTS "/usr/share/fonts/opentype/"

enum source { MAIN, MAIN_BOLD, UNIFONT, UNIFONT_UPPER, FILE_COUNT, OWN_DRAWING = FILE_COUNT };

static const struct {
	const char *path, *package;
} system_fonts[FILE_COUNT] = {
	[MAIN] = { FONTS "terminus/terminus-normal.otb", "fonts-terminus-otb" },
	[MAIN_BOLD] = { FONTS "terminus/terminus-bold.otb", "fonts-terminus-otb" },
	[UNIFONT] = { FONTS "unifont/unifont.otf", "fonts-unifont" },
	[UNIFONT_UPPER] = { FONTS "unifont/unifont_upper.otf", "fonts-unifont" },
};

static const int heights[] = { 1, 8, 12, 14, 16, 18, 20, 22, 24, 28, 32, 40, 48, 64 };

enum { UNIFONT_HEIGHT = 16, UNIFONT_ASCENT = 14, ICON_HEIGHT = 11, CACHE_SIZE = 512 };

static const struct icon_drawing {
	letter_t letter;
	const char *dots; /* row after row, with # for a lit dot */
} icons[] = {
#include "icons.inc"
};

/* A letter in one font, as it is before it is enlarged. */
struct shape {
	letter_t letter;
	uint8_t font_number; /* 0 in an unused entry of the cache */
	uint8_t source, scale;
	bool lacks_size;
	bool has_only_metrics; /* the ink has its size, but its dots have not been read yet */
	struct ink ink;
};

static struct font_file *files[FILE_COUNT];
static struct message main_path;
static struct shape cache[CACHE_SIZE];
static bool is_cache_used;

static struct message open_file(enum source source, const char *path, bool is_users)
{
	const char *cause;
	struct ink ink;

	files[source] = font_file_open(path, is_users, &cause);
	if (source == MAIN && files[MAIN] &&
	    !font_file_read_ink(files[MAIN], INK_SIZE_MAX, '0', &ink)) {
		font_file_close(files[MAIN]);
		files[MAIN] = NULL;
		cause = "it has no digits in black and white of 32 dots or fewer";
	}
	if (files[source])
		return (struct message){ 0 };
	if (is_users)
		return message_format("cannot use the font: %s; correct [display] font = %s", cause,
				      path);
	return message_format("cannot use the font %s: %s; install %s and reload glyphd, or set "
			      "[display] font = builtin",
			      path, cause, system_fonts[source].package);
}

void typeface_close(void)
{
	/* The cache takes no memory until it is written to, so an unused one is not cleared. */
	if (is_cache_used)
		memset(cache, 0, sizeof(cache));
	for (enum source source = 0; source < FILE_COUNT; source++) {
		font_file_close(files[source]);
		files[source] = NULL;
	}
}

struct message typeface_open(const char *setting)
{
	const bool is_users = *setting == '/';
	struct message problem = { 0 };

	typeface_close();
	main_path = message_format("%s", is_users ? setting : system_fonts[MAIN].path);
	for (enum source source = 0; source < FILE_COUNT && strcmp(setting, "builtin") != 0;
	     source++) {
		if (source == MAIN_BOLD && (is_users || !files[MAIN]))
			continue;

		const struct message failure = open_file(
			source, source == MAIN ? main_path.text : system_fonts[source].path,
			is_users && source == MAIN);

		problem = *problem.text ? problem : failure;
	}
	return problem;
}

const char *typeface_name(void)
{
	return files[MAIN] ? main_path.text : "builtin";
}

static int gap_at(int height)
{
	return height >= heights[FONT_20] ? 2 : 1;
}

/* Gives a letter of a monospaced font only the width of its ink, and a gap. */
static void space_proportionally(struct shape *shape, int height)
{
	struct ink *ink = &shape->ink;
	const letter_t letter = shape->letter;
	const bool is_punctuation =
		height > CELL_HEIGHT && letter < 0x80 && strchr(".,:;", (int)letter);
	/* All digits keep one width, so that a changing number stands still. */
	const int digit_width = letter >= '0' && letter <= '9' ? ink->advance - 1 : 0;

	if (!ink->width) {
		ink->advance = (int8_t)((ink->advance + 1) / 2);
	} else if (digit_width) {
		ink->left = (int8_t)((MAX(digit_width, ink->width) - ink->width) / 2);
	} else {
		ink->left = (int8_t)is_punctuation;
		ink->advance = (int8_t)(ink->width + gap_at(height) + 2 * is_punctuation);
	}
}

static struct shape shape_of_dots(struct font font, letter_t letter, struct dots dots)
{
	struct shape shape = { .letter = letter,
			       .source = OWN_DRAWING,
			       .scale = (uint8_t)(heights[font.size] / CELL_HEIGHT),
			       .ink = { .ascent = CELL_HEIGHT - 1, .advance = CELL_PITCH } };

	for (int y = 0; y < CELL_HEIGHT; y++)
		for (int x = 0; x < CELL_WIDTH; x++)
			if (dots.rows[y] >> (CELL_WIDTH - 1 - x) & 1)
				ink_add_dot(&shape.ink, x, y);
	ink_trim(&shape.ink);
	return shape;
}

static bool load_icon(struct shape *shape, struct font font)
{
	const struct icon_drawing *icon = LETTER_FIND(icons, shape->letter);
	const int width = icon ? (int)strlen(icon->dots) / ICON_HEIGHT : 0;

	for (int at = 0; at < width * ICON_HEIGHT; at++)
		if (icon->dots[at] == '#')
			ink_add_dot(&shape->ink, at % width, at / width);
	shape->ink.ascent = ICON_HEIGHT;
	ink_trim(&shape->ink);
	shape->ink.left = 0;
	shape->ink.advance = (int8_t)(shape->ink.width + 2);
	shape->source = OWN_DRAWING;
	/* This keeps an icon about as high as a capital. */
	shape->scale = (uint8_t)((heights[font.size] + 4) / 16);
	return icon;
}

/*
 * Returns whether this is a letter of Latin, Greek, Cyrillic or Hebrew, or punctuation. Lines,
 * blocks and the letters of scripts that join must keep their font's own spacing.
 */
static bool may_be_respaced(letter_t letter)
{
	return letter <= U'״' || (letter >= U'Ḁ' && letter <= U'⋿');
}

static bool load_main(struct shape *shape, struct font font)
{
	/* In a small bold font, these two signs are too thick to read. */
	const bool stays_regular =
		font.size <= FONT_16 && (shape->letter == '%' || shape->letter == U'°');

	shape->source = font.is_bold && !stays_regular && files[MAIN_BOLD] ? MAIN_BOLD : MAIN;
	shape->scale = font.size > FONT_32 ? 2 : 1;

	struct font_file *file = files[shape->source];
	const int height = heights[font.size] / shape->scale;
	struct ink zero;

	if (!font_file_read_ink(file, height, shape->letter, &shape->ink))
		return false;
	if (!font_file_is_monospaced(file) || !may_be_respaced(shape->letter))
		return true;
	if (shape->letter >= '0' && shape->letter <= '9' &&
	    font_file_read_ink(file, height, '0', &zero))
		shape->ink.advance = (int8_t)(zero.width + gap_at(height));
	space_proportionally(shape, height);
	return true;
}

/* Unifont is slow to draw, so a letter's dots are read only once it is in view. */
static bool load_unifont(struct shape *shape, struct font font)
{
	const int height = heights[font.size];

	shape->source = shape->letter > UINT16_MAX ? UNIFONT_UPPER : UNIFONT;
	shape->scale = (uint8_t)MAX(1, height / UNIFONT_HEIGHT);
	shape->lacks_size = height > shape->scale * UNIFONT_HEIGHT + 2;
	shape->has_only_metrics = true;
	if (!font_file_read_advance(files[shape->source], UNIFONT_HEIGHT, shape->letter,
				    &shape->ink))
		return false;
	shape->ink.width = shape->ink.advance;
	shape->ink.height = UNIFONT_HEIGHT;
	shape->ink.ascent = UNIFONT_ASCENT;
	return true;
}

/* Returns whether a dot of the ink is lit. It may lie outside. */
static bool is_lit(const struct ink *ink, int x, int y)
{
	return x >= 0 && x < ink->width && y >= 0 && y < ink->height && ink->columns[x] >> y & 1;
}

static void read_dots(struct shape *shape)
{
	struct ink ink;

	if (!shape->has_only_metrics ||
	    !font_file_read_ink(files[shape->source], UNIFONT_HEIGHT, shape->letter, &ink))
		return;
	shape->has_only_metrics = false;
	/* The dots go where they belong in the room that has been measured for them. */
	for (int x = MAX(0, -ink.left); x < ink.width; x++)
		for (int y = MAX(0, ink.ascent - UNIFONT_ASCENT); y < ink.height; y++)
			if (ink.columns[x] >> y & 1 && ink.left + x < shape->ink.width)
				ink_add_dot(&shape->ink, ink.left + x,
					    UNIFONT_ASCENT - ink.ascent + y);
}

/* Sets a combining mark in the middle, above the letter or, if it belongs there, below. */
static void add_mark(struct shape *shape, struct font font, uint32_t mark)
{
	read_dots(shape);

	const struct ink base = shape->ink;
	struct ink ink;

	if (!font_file_read_ink(files[MAIN], heights[font.size] / shape->scale, mark, &ink) &&
	    !font_file_read_ink(files[UNIFONT], UNIFONT_HEIGHT, mark, &ink))
		return;

	const int headroom = ink.ascent > 0 ? MIN(ink.height + 1, INK_SIZE_MAX - 1) : 0;

	for (int x = 0; x < base.width; x++)
		shape->ink.columns[x] <<= headroom;
	shape->ink.height = (int8_t)MIN(base.height + headroom, INK_SIZE_MAX);
	shape->ink.ascent = (int8_t)(base.ascent + headroom);
	for (int x = 0; x < ink.width; x++)
		for (int y = 0; y < ink.height; y++)
			if (is_lit(&ink, x, y))
				ink_add_dot(&shape->ink, MAX(0, base.width - ink.width) / 2 + x,
					    headroom ? y : base.height + 1 + y);
}

static struct shape load_shape(struct font font, letter_t letter)
{
	struct shape shape = { .letter = letter_base(letter) };
	struct dots dots;
	const bool is_built_in = font_find(letter, &dots);
	/* Without a main font, most text is in the built-in one, and Unifont would not match it. */
	const bool is_found = load_icon(&shape, font) || load_main(&shape, font) ||
			      ((files[MAIN] || !is_built_in) && load_unifont(&shape, font));

	if (is_found && font.size > FONT_8) {
		if (letter_mark(letter))
			add_mark(&shape, font, letter_mark(letter));
		shape.letter = letter;
		return shape;
	}
	shape = shape_of_dots(font, letter, font_draw(letter));
	if (may_be_respaced(letter))
		space_proportionally(&shape, CELL_HEIGHT);
	shape.lacks_size = is_found && !is_built_in;
	return shape;
}

/* A letter has a choice of two entries in the cache. The result lasts until the next call. */
static struct shape *find_shape(struct font font, letter_t letter)
{
	const uint8_t number = (uint8_t)(2 * font.size + font.is_bold);
	const uint32_t hash = (letter * 2 * (FONT_LARGEST + 1) + number) * GOLDEN_RATIO_MULTIPLIER;
	struct shape *pair = &cache[(size_t)(hash / (UINT32_MAX / (CACHE_SIZE / 2) + 1)) * 2];

	for (struct shape *shape = pair; shape < pair + 2; shape++)
		if (shape->letter == letter && shape->font_number == number)
			return shape;
	pair[1] = pair[0];
	pair[0] = load_shape(font, letter);
	pair[0].font_number = number;
	is_cache_used = true;
	return pair;
}

/*
 * Returns the dots of an enlarged dark dot's column that smooth a diagonal edge. The side is -1 or
 * 1, for the dot's left or right corners, and the distance is that of the column from this side.
 */
static uint64_t smoothing(const struct ink *ink, int x, int y, int side, int distance, int scale)
{
	const int length = scale - 1 - distance;
	uint64_t dots = 0;

	for (int up = -1; up <= 1 && is_lit(ink, x + side, y); up += 2) {
		const bool is_square =
			is_lit(ink, x + side, y - up) && is_lit(ink, x - side, y + up);
		const bool is_hole = is_lit(ink, x - side, y) || is_lit(ink, x, y - up);

		if (is_lit(ink, x, y + up) && !is_square && !is_hole)
			dots |= up < 0 ? pixels_span(0, length)
				       : pixels_span(scale - length, scale);
	}
	return dots;
}

static void draw_ink(struct pixels *pixels, const struct ink *ink, int scale, int left, int top)
{
	for (int at = MAX(0, -left); at < MIN(ink->width * scale, PIXELS_WIDTH_MAX - left); at++) {
		const int x = at / scale, inset = at % scale;

		if (scale == 1)
			pixels->columns[left + at] |= pixels_lower(ink->columns[x], top);
		for (int y = 0; scale > 1 && y < ink->height; y++) {
			const uint64_t dots =
				is_lit(ink, x, y)
					? pixels_span(0, scale)
					: smoothing(ink, x, y, -1, inset, scale) |
						  smoothing(ink, x, y, 1, scale - 1 - inset, scale);

			pixels->columns[left + at] |= pixels_lower(dots, top + y * scale);
		}
	}
}

bool typeface_is_in_a_file(letter_t letter)
{
	return find_shape((struct font){ .size = FONT_14 }, letter)->source != OWN_DRAWING;
}

static struct shape shape_of(struct font font, letter_t letter, const struct dots *pattern)
{
	return pattern ? shape_of_dots(font, letter, *pattern) : *find_shape(font, letter);
}

static void draw_shape(struct pixels *pixels, const struct shape *shape, int left, int baseline)
{
	draw_ink(pixels, &shape->ink, shape->scale, left,
		 baseline - shape->ink.ascent * shape->scale);
}

static bool is_unifont(const struct shape *shape)
{
	return shape->source == UNIFONT || shape->source == UNIFONT_UPPER;
}

struct extent typeface_measure(struct font font, letter_t letter, const struct dots *pattern)
{
	if (font.size == FONT_CELLS)
		return (struct extent){ .width = 1, .ascent = 1 };

	const struct shape shape = shape_of(font, letter, pattern);
	/* A dark row follows below a letter, except where Unifont or 8 dots leave no room. */
	const int gap = font.size > FONT_8 && !is_unifont(&shape);

	return (struct extent){ .width = shape.ink.advance * shape.scale,
				.ascent = shape.ink.ascent * shape.scale,
				.descent =
					(shape.ink.height - shape.ink.ascent) * shape.scale + gap,
				.lacks_size = shape.lacks_size };
}

void typeface_draw(struct pixels *pixels, struct font font, letter_t letter,
		   const struct dots *pattern, int x, int y)
{
	if (!pattern)
		read_dots(find_shape(font, letter));

	const struct shape shape = shape_of(font, letter, pattern);

	draw_shape(pixels, &shape, x + shape.ink.left * shape.scale, y);
}

int typeface_capital_height(struct font font)
{
	return typeface_measure(font, 'H', NULL).ascent;
}

int typeface_gap(struct font font)
{
	if (font.size == FONT_CELLS)
		return 0;

	const struct shape *shape = find_shape(font, 'H');

	return (shape->ink.advance - shape->ink.left - shape->ink.width) * shape->scale;
}

struct extent typeface_row(struct font font)
{
	const int capital = typeface_capital_height(font);

	if (font.size <= FONT_8)
		return (struct extent){ .ascent = capital, .descent = font.size == FONT_8 };
	return (struct extent){ .ascent = capital + heights[font.size] / 8, .descent = 2 };
}

struct font typeface_of_cells(const struct pixel_grid *grid)
{
	struct font font = { .size = FONT_LARGEST };

	while (font.size > FONT_8 && (heights[font.size] > grid->cell_height ||
				      typeface_measure(font, 'M', NULL).width > grid->cell_width))
		font.size--;
	/* Above this size, the regular font's strokes of one dot look faint. */
	font.is_bold = font.size > FONT_16;
	return font;
}

/* Returns a letter's width without the blank column that Unifont leaves at each side. */
static int ink_width(const struct shape *shape)
{
	return (shape->ink.width - 2 * is_unifont(shape)) * shape->scale;
}

/* Symbols that are too wide for a cell use the built-in font, so that columns stay in line. */
static struct shape shape_in_cells(struct font font, letter_t letter, int width)
{
	const struct shape *shape = find_shape(font, letter);
	const bool is_kana = letter >= U'、' && letter <= U'ー';
	struct dots dots;

	if (ink_width(shape) > width && !is_kana && font_find(letter, &dots))
		return shape_of_dots((struct font){ FONT_8, false }, letter, dots);
	return *shape;
}

int typeface_count_cells(const struct pixel_grid *grid, struct font font, letter_t letter)
{
	const struct shape shape = shape_in_cells(font, letter, grid->cell_width);

	return MAX(1, howmany(ink_width(&shape), grid->cell_width));
}

void typeface_draw_in_cells(struct pixels *pixels, struct font font, letter_t letter,
			    const struct dots *pattern, struct dot_box cells)
{
	const int width = cells.right - cells.left;

	if (!pattern)
		read_dots(find_shape(font, letter));

	struct shape shape =
		pattern ? shape_of(font, letter, pattern) : shape_in_cells(font, letter, width);
	const struct ink *ink = &shape.ink;

	/* A pattern keeps its place in its cell, because its neighbours may continue it. */
	if (pattern)
		shape.scale = (uint8_t)MAX(1, width / CELL_PITCH);

	const int left = pattern ? ink->left * shape.scale : (width - ink->width * shape.scale) / 2;
	const int usual = (cells.top + cells.bottom + typeface_capital_height(font)) / 2;
	const int baseline = CLAMP(usual, cells.top + ink->ascent * shape.scale,
				   cells.bottom - (ink->height - ink->ascent) * shape.scale);

	draw_shape(pixels, &shape, cells.left + left, baseline);
}
