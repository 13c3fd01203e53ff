#include "client/width.h"

#include <string.h>

/* Each between colons, as text names it. A process talks to one daemon. */
static char glyph_names[GLYPHS_MAX][GLYPH_NAME_MAX + sizeof("::")];
static size_t glyph_count;

void width_learn_glyphs(struct server *server, const char *text)
{
	struct words words;

	if (!server->has_script_commands || strchr(text, ':') == strrchr(text, ':'))
		return;
	glyph_count = 0;
	server_send(server, "glyph_list");
	while (server_read_reply(server, &words) == EXIT_OK && words.count)
		if (words.count > 1 && glyph_count < GLYPHS_MAX)
			snprintf(glyph_names[glyph_count++], sizeof(*glyph_names),
				 ":%s:", words.word[1]);
}

/* The bytes of the glyph or the character that the text starts with. */
static size_t first_size(const struct server *server, const char *text, bool *is_glyph)
{
	const bool is_utf8 = encoding_may_be_utf8(server->encoding);
	size_t size = 1;

	*is_glyph = true;
	for (size_t i = 0; *text == ':' && i < glyph_count; i++)
		if (strncmp(text, glyph_names[i], strlen(glyph_names[i])) == 0)
			return strlen(glyph_names[i]);
	*is_glyph = false;
	while (is_utf8 && text_continues_utf8((uint8_t)text[size]))
		size++;
	return size;
}

size_t width_of(const struct server *server, const char *text, size_t size)
{
	static letter_t letters[TEXT_SIZE];
	char plain[TEXT_SIZE];
	size_t length = 0;
	bool is_glyph;

	for (size_t at = 0, step; at < MIN(size, sizeof(plain) - 1); at += step) {
		step = first_size(server, text + at, &is_glyph);
		step = is_glyph ? step : 1;
		plain[length++] = text[at];
	}
	plain[length] = '\0';
	return text_decode(plain, server->encoding, letters, length);
}

size_t width_fit(const struct server *server, const char *text, size_t cells)
{
	size_t size = 0;
	bool is_glyph;

	for (size_t next; text[size]; size = next) {
		next = size + first_size(server, text + size, &is_glyph);
		if (width_of(server, text, next) > cells)
			break;
	}
	return size;
}
