/* An IPv4 or IPv6 address, with every field at its full width. */
#include "menu/editor_kind.h"

#include <arpa/inet.h>
#include <stdlib.h>
#include <string.h>

enum { FIELDS_MAX = 8 };

static const struct ip_family {
	size_t field_count, digits;
	unsigned base, field_max;
	char separator;
} v4 = { 4, 3, 10, 255, '.' }, v6 = { 8, 4, 16, 0xffff, ':' };

static const struct ip_family *family_of(const struct menu_item *item)
{
	return item->v6 ? &v6 : &v4;
}

/* Missing fields are 0. False if one is too large; it is then the largest. */
static bool read_fields(const struct ip_family *family, const char *text,
			unsigned fields[FIELDS_MAX])
{
	uint16_t words[FIELDS_MAX];
	const bool standard = family == &v6 && inet_pton(AF_INET6, text, words) == 1;
	bool in_range = true;

	for (size_t i = 0; i < family->field_count; i++) {
		char *end;
		const unsigned long field = strtoul(text, &end, (int)family->base);

		fields[i] = standard ? ntohs(words[i]) : (unsigned)MIN(field, family->field_max);
		in_range &= standard || field <= family->field_max;
		text = end + (*end == family->separator);
	}
	return in_range;
}

static void write_fields(const struct ip_family *family, const unsigned fields[FIELDS_MAX],
			 size_t digits, char text[INET6_ADDRSTRLEN])
{
	char *end = text;

	for (size_t i = 0; i < family->field_count; i++) {
		end += snprintf(end, family->digits + 1, family == &v6 ? "%0*x" : "%0*u",
				(int)digits, fields[i]);
		*end++ = family->separator;
	}
	end[-1] = '\0';
}

static void show_fields(struct editor *editor, const struct ip_family *family,
			const unsigned fields[FIELDS_MAX])
{
	char text[INET6_ADDRSTRLEN] = "";

	write_fields(family, fields, family->digits, text);
	editor_load_ascii(editor, text);
}

static bool edited_fields(const struct editor *editor, const struct ip_family *family,
			  unsigned fields[FIELDS_MAX])
{
	char text[INET6_ADDRSTRLEN];

	editor_ascii(editor, text);
	return read_fields(family, text, fields);
}

static void load(struct editor *editor, const struct menu_item *item)
{
	unsigned fields[FIELDS_MAX];

	read_fields(family_of(item), item->text->source, fields);
	show_fields(editor, family_of(item), fields);
}

static size_t capacity(const struct menu_item *item)
{
	return family_of(item)->field_count * (family_of(item)->digits + 1) - 1;
}

static void cycle(struct editor *editor, const struct menu_item *item, bool up)
{
	const struct ip_family *family = family_of(item);
	unsigned fields[FIELDS_MAX] = { 0 }, weight = 1;
	unsigned *field = &fields[editor->position / (family->digits + 1)];

	edited_fields(editor, family, fields);
	for (size_t digit = editor->position % (family->digits + 1) + 1; digit < family->digits;
	     digit++)
		weight *= family->base;
	if (up)
		*field = *field + weight > family->field_max ? 0 : *field + weight;
	else
		*field = *field < weight ? family->field_max : *field - weight;
	show_fields(editor, family, fields);
}

static bool accepts(const struct editor *editor, const struct menu_item *item, letter_t letter)
{
	(void)editor;
	return letter && letter < 0x80 &&
	       strchr(item->v6 ? "0123456789abcdefABCDEF" : "0123456789", (int)letter);
}

static const char *store(const struct editor *editor, struct menu_item *item)
{
	unsigned fields[FIELDS_MAX];
	char text[INET6_ADDRSTRLEN];

	if (!edited_fields(editor, family_of(item), fields))
		return "Invalid Address";
	write_fields(family_of(item), fields, 1, text);
	if (!string_replace(&item->text, item->owner->account, text, ENCODING_UTF8))
		return "Out of memory";
	return NULL;
}

const struct editor_kind ip_editor = {
	load, capacity, cycle, accepts, store, .fixed_length = true
};
