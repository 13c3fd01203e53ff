/* Named dot patterns: the glyphs that clients define, and LCDproc's built-in icons. */
#include "scene/glyphs.h"

#include "glyph/typeface.h"

#include <ctype.h>
#include <string.h>

enum { ASCII_END = 0x80 };

static struct glyph *find_own(const struct client *owner, const char *name)
{
	return INDEX_FIND(&owner->glyphs, name, struct glyph, entry);
}

static void touch(const struct client *owner)
{
	owner->scene->changed = true;
	owner->scene->kept_changed |= owner == &owner->scene->kept;
}

enum refusal glyphs_set(struct client *owner, const char *name, const struct dots *dots,
			letter_t stand_in)
{
	struct glyph *glyph = find_own(owner, name);

	if (!glyph) {
		if (owner->glyphs.count == GLYPHS_MAX)
			return REFUSED_GLYPHS;
		glyph = ACCOUNT_NEW_NAMED(&owner->account, struct glyph, name, name);
		if (!glyph)
			return REFUSED_MEMORY;
		index_add(&owner->glyphs, &glyph->entry, glyph->name);
	}
	glyph->dots = *dots;
	glyph->stand_in = stand_in;
	touch(owner);
	return ACCEPTED;
}

static void destroy(struct index_entry *entry, void *context)
{
	struct client *owner = context;

	index_remove(&owner->glyphs, entry);
	account_free(CONTAINER_OF(entry, struct glyph, entry));
	touch(owner);
}

bool glyphs_remove(struct client *owner, const char *name)
{
	struct glyph *glyph = find_own(owner, name);

	if (glyph)
		destroy(&glyph->entry, owner);
	return glyph != NULL;
}

void glyphs_clear(struct client *owner)
{
	index_each(&owner->glyphs, destroy, owner);
}

const struct glyph *glyphs_find(const struct client *owner, const char *name)
{
	const struct glyph *own = find_own(owner, name);

	return own ? own : find_own(&owner->scene->kept, name);
}

/*
 * Returns 0 for a letter outside ASCII. A client that sends ROM codes still names glyphs in ASCII.
 */
static char ascii_at(const struct string *text, size_t at)
{
	const letter_t letter = at < text->length ? text->letters[at] & ~LETTER_RAW : 0;

	return (char)(letter < ASCII_END ? letter : 0);
}

/*
 * Returns whether a name between colons is part of a number, like the 30 of 12:30:45 or a group in
 * a MAC or IPv6 address.
 */
static bool is_field_of_number(char before, const char *name, char after)
{
	if (strlen(name) > 4 || name[strspn(name, "0123456789abcdefABCDEF")])
		return false;
	if (isdigit(before) && isdigit(*name))
		return true;
	return (isxdigit(before) || before == ':') && (isxdigit(after) || after == ':');
}

/*
 * Moves *at past the letters that make one cell of the text. Returns the glyph that they name, or
 * NULL if the cell is a plain letter. after_glyph tells whether the previous cell was a glyph.
 */
static const struct glyph *read_cell(const struct client *owner, const struct string *text,
				     size_t *at, bool after_glyph)
{
	const size_t first = (*at)++;
	const letter_t letter = text->letters[first];
	char name[GLYPH_NAME_MAX + LETTER_UTF8_SIZE];
	size_t end = *at, size = 0;

	if (letter >= ASCII_END && !(letter & LETTER_RAW)) {
		letter_to_utf8(letter, name);
		return glyphs_find(owner, name);
	}
	if (ascii_at(text, first) != ':')
		return NULL;
	for (; end < text->length && ascii_at(text, end) != ':' && size <= GLYPH_NAME_MAX; end++)
		size += letter_to_utf8(text->letters[end] & ~LETTER_RAW, name + size);
	name[size] = '\0';

	const struct glyph *glyph = ascii_at(text, end) == ':' ? glyphs_find(owner, name) : NULL;
	const char before = (char)(first && !after_glyph ? ascii_at(text, first - 1) : 0);

	if (!glyph || is_field_of_number(before, name, ascii_at(text, end + 1)))
		return NULL;
	*at = end + 1;
	return glyph;
}

/* Wide letters are given several cells only if a grid is passed. */
static void load(struct line *line, const struct client *owner, const struct string *string,
		 const struct pixel_grid *grid)
{
	/* On the stack, these large arrays would spread its use over many more pages. */
	static letter_t letters[LINE_SIZE];
	static const struct glyph *glyphs[LINE_SIZE];
	const bool has_glyphs = owner->glyphs.count || owner->scene->kept.glyphs.count;
	const struct font font = grid ? typeface_of_cells(grid) : (struct font){ 0 };
	const struct glyph *glyph = NULL;

	if (string && !has_glyphs && !grid) {
		*line = (struct line){ .length = (int)string->length, .letters = string->letters };
		return;
	}
	*line = (struct line){ .letters = letters, .glyphs = glyphs };
	for (size_t at = 0; string && at < string->length;) {
		const letter_t letter = string->letters[at];

		glyph = read_cell(owner, string, &at, glyph);

		const bool may_be_wide =
			grid && !glyph && letter >= ASCII_END && letter < LETTER_RAW;
		const int cells = may_be_wide ? typeface_count_cells(grid, font, letter) : 1;

		for (int i = 0; i < cells && line->length < LINE_SIZE; i++) {
			letters[line->length] = i ? LETTER_CONTINUED : letter;
			glyphs[line->length++] = glyph;
		}
	}
}

void line_load(struct line *line, const struct client *owner, const struct string *string)
{
	const struct pixel_grid *grid = &owner->scene->display.grid;

	load(line, owner, string, grid->cell_height > CELL_HEIGHT ? grid : NULL);
}

void line_load_letters(struct line *line, const struct client *owner, const struct string *string)
{
	load(line, owner, string, NULL);
}

bool line_is_blank(const struct line *line, int first, int count)
{
	for (int at = first; at < MIN(first + count, line->length); at++)
		if ((line->letters[line->first + at] & ~LETTER_RAW) != ' ')
			return false;
	return true;
}

int line_row_length(const struct line *line, int first, int width)
{
	int length = width;

	while (length > 1 && first + length < line->length &&
	       line->letters[line->first + first + length] == LETTER_CONTINUED)
		length--;
	return length;
}

int glyphs_text_width(const struct client *owner, const struct string *text)
{
	struct line line;

	line_load(&line, owner, text);
	return line.length;
}

static const struct icon icons[] = {
	{ "HEART_OPEN", .letter = U'♡', .stand_in = '-',
	  .dots.rows = { 0, 10, 21, 17, 17, 10, 4 } },
	{ "HEART_FILLED", .letter = U'♥', .stand_in = '#',
	  .dots.rows = { 0, 10, 31, 31, 31, 14, 4 } },
	{ "ARROW_UP", .letter = U'↑', .stand_in = '^', .dots.rows = { 4, 14, 21, 4, 4, 4, 4 } },
	{ "ARROW_DOWN", .letter = U'↓', .stand_in = 'v', .dots.rows = { 4, 4, 4, 4, 21, 14, 4 } },
	{ "CHECKBOX_OFF", .letter = U'☐', .stand_in = 'N', .dots.rows = { 0, 31, 17, 17, 17, 31 } },
	{ "CHECKBOX_ON", .letter = U'☑', .stand_in = 'Y', .dots.rows = { 0, 31, 31, 31, 31, 31 } },
	{ "CHECKBOX_GRAY", .letter = U'▣', .stand_in = 'o',
	  .dots.rows = { 0, 31, 17, 21, 17, 31 } },
	{ "BLOCK_FILLED", .letter = LETTER_FULL_BLOCK },
	{ "ARROW_LEFT", .letter = U'←' },
	{ "ARROW_RIGHT", .letter = U'→' },
	{ "SELECTOR_AT_LEFT", .ascii = ">", .picture = U'▶' },
	{ "SELECTOR_AT_RIGHT", .ascii = "<", .picture = U'◀' },
	{ "ELLIPSIS", .ascii = "_", .picture = U'…' },
	{ "STOP", .ascii = "[]", .picture = U'⏹' },
	{ "PAUSE", .ascii = "||", .picture = U'⏸' },
	{ "PLAY", .ascii = "> ", .picture = U'▶' },
	{ "PLAYR", .ascii = "< ", .picture = U'◀' },
	{ "FF", .ascii = ">>", .picture = U'⏩' },
	{ "FR", .ascii = "<<", .picture = U'⏪' },
	{ "NEXT", .ascii = ">|", .picture = U'⏭' },
	{ "PREV", .ascii = "|<", .picture = U'⏮' },
	{ "REC", .ascii = "()", .picture = U'●' },
};

const struct icon *icon_find(const char *name)
{
	for (size_t i = 0; i < COUNT_OF(icons); i++)
		if (strcasecmp(name, icons[i].name) == 0)
			return &icons[i];
	return NULL;
}
