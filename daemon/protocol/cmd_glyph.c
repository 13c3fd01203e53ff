/* Commands that define glyphs, and that ask which letters can be drawn. */
#include "common/values.h"
#include "glyph/typeface.h"
#include "protocol/handlers.h"
#include "scene/glyphs.h"

#include <string.h>

static const char name_bytes[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-";

/* Returns the one letter that the word consists of, or 0 if it is anything else. */
static letter_t only_letter(const char *word)
{
	letter_t letters[2];

	if (text_decode(word, ENCODING_AUTO, letters, COUNT_OF(letters)) != 1 ||
	    (letters[0] & LETTER_RAW))
		return 0;
	return letters[0];
}

/*
 * Returns the name under which a glyph is stored, or NULL if the word is not a valid name. A letter
 * outside ASCII is stored as UTF-8, which is how the letters of a text are looked up.
 */
static const char *normal_name(const char *word, char utf8[LETTER_UTF8_SIZE])
{
	const size_t length = strlen(word);

	if (length && length <= GLYPH_NAME_MAX && strspn(word, name_bytes) == length)
		return word;
	if (only_letter(word) < 0x80)
		return NULL;
	letter_to_utf8(only_letter(word), utf8);
	return utf8;
}

static enum outcome define(struct call *call, struct client *owner)
{
	char utf8[LETTER_UTF8_SIZE];
	const char *name = normal_name(call->args[0], utf8);
	letter_t stand_in = name == utf8 ? only_letter(utf8) : '?';
	struct dots dots;

	if (!name)
		return reply_error(
			call->session,
			"Invalid glyph name: give up to %d letters, digits, _ or -, or one "
			"character outside ASCII",
			GLYPH_NAME_MAX);
	if (strlen(call->args[1]) != DOTS_HEX_LENGTH || !value_dots(call->args[1], &dots))
		return reply_error(call->session,
				   "Invalid rows: give 16 hex digits, each pair from 00 to 1f");
	if (call->count > 2)
		stand_in = only_letter(call->args[2]);
	if (!stand_in)
		return reply_error(call->session, "Invalid stand-in: give one character");
	return reply_refusal(call->session, glyphs_set(owner, name, &dots, stand_in));
}

static enum outcome undefine(struct call *call, struct client *owner)
{
	char utf8[LETTER_UTF8_SIZE];
	const char *name = normal_name(call->args[0], utf8);

	if (!name || !glyphs_remove(owner, name))
		return reply_error(call->session, "No glyph named \"%.40s\"", call->args[0]);
	return SUCCEEDED;
}

enum outcome cmd_glyph_set(struct call *call)
{
	return define(call, call->client);
}

enum outcome cmd_glyph_keep(struct call *call)
{
	return define(call, &call->scene->kept);
}

enum outcome cmd_glyph_del(struct call *call)
{
	return undefine(call, call->client);
}

enum outcome cmd_glyph_forget(struct call *call)
{
	return undefine(call, &call->scene->kept);
}

static void list_glyph(struct index_entry *entry, void *session)
{
	const struct glyph *glyph = CONTAINER_OF(entry, struct glyph, entry);
	char hex[DOTS_HEX_LENGTH + 1], stand_in[LETTER_UTF8_SIZE];

	value_write_dots(hex, &glyph->dots);
	letter_to_utf8(glyph->stand_in, stand_in);
	reply_words(session, (const char *[]){ "glyph", glyph->name, hex, stand_in, NULL });
}

enum outcome cmd_glyph_list(struct call *call)
{
	index_each(&call->scene->kept.glyphs, list_glyph, call->session);
	return SUCCEEDED;
}

/* Names the first letter that this display can show only as large text. */
enum outcome cmd_text_check(struct call *call)
{
	const bool has_low_cells = call->scene->display.grid.cell_height == CELL_HEIGHT;
	letter_t letters[LINE_SIZE];
	const size_t count =
		text_decode(call->args[0], call->session->encoding, letters, LINE_SIZE);
	char name[LETTER_UTF8_SIZE];

	for (size_t i = 0; has_low_cells && i < count; i++) {
		if (letters[i] & LETTER_RAW ||
		    !typeface_measure((struct font){ .size = FONT_8 }, letters[i], NULL).lacks_size)
			continue;
		letter_to_utf8(letters[i], name);
		if (glyphs_find(call->client, name))
			continue;
		reply_words(call->session, (const char *[]){ "needs_large", name, NULL });
		break;
	}
	return SUCCEEDED;
}
