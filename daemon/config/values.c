#include "config/values.h"

#include "base/spelling.h"

#include <ctype.h>
#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

enum { COLS_MIN = 8 };

static const char digits[] = "0123456789";

const struct meaning switch_words[] = {
	{ "no", 0 }, { "yes", 1 }, { "off", 0 }, { "on", 1 }, { "false", 0 }, { "true", 1 },
	{ "n", 0 },  { "y", 1 },   { "0", 0 },	 { "1", 1 },  { 0 },
};

const struct meaning *meaning_of(const struct meaning *meanings, const char *word)
{
	for (; meanings && meanings->name; meanings++)
		if (strcasecmp(meanings->name, word) == 0)
			return meanings;
	return NULL;
}

bool is_off(const char *text)
{
	return strcasecmp(text, "off") == 0 || strcasecmp(text, "no") == 0 ||
	       strcasecmp(text, "false") == 0 || strcasecmp(text, "none") == 0;
}

bool field_is_zero(struct field field)
{
	const unsigned char *bytes = field.at;

	for (size_t i = 0; i < field.size; i++)
		if (bytes[i])
			return false;
	return true;
}

/* A field that holds a number is a bool, or else an enum or integer as wide as an unsigned. */
static bool store_number(struct field field, unsigned number)
{
	if (field.size == sizeof(bool))
		*(bool *)field.at = number;
	else
		memcpy(field.at, &number, sizeof(number));
	return true;
}

static unsigned load_number(struct field field)
{
	unsigned number;

	if (field.size == sizeof(bool))
		return *(const bool *)field.at;
	memcpy(&number, field.at, sizeof(number));
	return number;
}

bool parse_choice(const struct value_type *type, struct word word, struct field field,
		  struct message *advice)
{
	const struct meaning *alias = meaning_of(type->aliases, word.text);
	struct spelling spelling = { .typed = word.text };

	if (alias)
		return store_number(field, alias->value);
	for (unsigned i = 0; i < type->name_count; i++) {
		if (strcasecmp(type->names[i], word.text) == 0)
			return store_number(field, i);
		spelling_offer(&spelling, type->names[i]);
	}
	*advice = spelling_advice(&spelling);
	return false;
}

void print_choice(const struct value_type *type, struct field field, size_t index, FILE *out)
{
	(void)index;
	fputs(type->names[load_number(field)], out);
}

bool read_unsigned(const char *text, unsigned most, unsigned *number)
{
	char *end;

	errno = 0;

	const unsigned long value = strtoul(text, &end, strncasecmp(text, "0x", 2) ? 10 : 16);

	if (!isdigit((unsigned char)*text) || *end || errno || value > most)
		return false;
	*number = (unsigned)value;
	return true;
}

/* A decimal number, then perhaps a unit. */
static bool read_quantity(const char *text, const struct meaning *units, unsigned *number)
{
	char *end;
	const double amount = strtod(text, &end);
	const struct meaning *unit = meaning_of(units, end + strspn(end, " "));

	if (end == text || end > text + strspn(text, ".0123456789") || !unit ||
	    amount * unit->value >= UINT_MAX)
		return false;
	*number = (unsigned)(amount * unit->value +
			     0.5); // NOLINT(bugprone-incorrect-roundings): not negative
	return true;
}

bool parse_number(const struct value_type *type, struct word word, struct field field,
		  struct message *advice)
{
	unsigned number;

	(void)advice;
	if (type->may_be_off && (is_off(word.text) || strcmp(word.text, "0") == 0))
		return store_number(field, 0);
	if (type->units ? !read_quantity(word.text, type->units, &number)
			: !read_unsigned(word.text, UINT_MAX, &number))
		return false;
	return number >= type->least && number <= type->most && store_number(field, number);
}

void print_number(const struct value_type *type, struct field field, size_t index, FILE *out)
{
	const unsigned number = load_number(field);
	const struct meaning *unit = type->units;

	(void)index;
	while (unit && number % unit->value)
		unit++;
	if (type->may_be_off && !number)
		fputs("off", out);
	else
		fprintf(out, "%u%s", unit ? number / unit->value : number, unit ? unit->name : "");
}

static const char *const switch_names[] = { "no", "yes" };
const struct value_type switch_type = { CHOICE(switch_names), .aliases = switch_words };

bool store_text(struct field field, const char *text)
{
	const size_t length = strlen(text);

	if (length >= field.size)
		return false;
	memset(mempcpy(field.at, text, length), 0, field.size - length);
	return true;
}

static bool parse_text(const struct value_type *type, struct word word, struct field field,
		       struct message *advice)
{
	if (store_text(field, type->may_be_off && is_off(word.text) ? "" : word.text))
		return true;
	message_add(advice, "expected at most %zu bytes", field.size - 1);
	return false;
}

static void print_text(const struct value_type *type, struct field field, size_t index, FILE *out)
{
	const char *text = field.at;

	(void)index;
	print_value(type->may_be_off && !*text ? "off" : text, out);
}

const struct value_type text_type = { .parse = parse_text, .print = print_text };
const struct value_type path_type = { .parse = parse_text,
				      .print = print_text,
				      .may_be_off = true };

/* Clients tell keys' names apart by letter case, but "enter" can only mean Enter. */
static const char *usual_key_name(const char *name)
{
	static const char *const usual[] = { "Escape", "Enter", "Up", "Down", "Left", "Right" };

	for (size_t i = 0; i < COUNT_OF(usual); i++)
		if (strcasecmp(usual[i], name) == 0)
			return usual[i];
	return strcasecmp(name, "off") == 0 ? "" : name;
}

void print_key_name(const char *name, FILE *out)
{
	const char *at = name;

	while (isalnum((unsigned char)*at) || *at == '_')
		at++;
	if (*at || strcmp(usual_key_name(name), name) != 0)
		print_quoted(name, true, out);
	else
		fputs(*name ? name : "off", out);
}

static bool parse_key_name(const struct value_type *type, struct word word, struct field field,
			   struct message *advice)
{
	if (!word.quoted)
		word.text = usual_key_name(word.text);
	return parse_text(type, word, field, advice);
}

static void print_key_field(const struct value_type *type, struct field field, size_t index,
			    FILE *out)
{
	(void)type, (void)index;
	print_key_name(field.at, out);
}

const struct value_type key_name_type = { .parse = parse_key_name, .print = print_key_field };

bool banner_add(struct banner *banner, const char *text, enum encoding encoding)
{
	letter_t letters[COLS_MAX];
	const size_t count = text_decode(text, encoding, letters, COLS_MAX);
	size_t used = 0;

	if (banner->count == ROWS_MAX)
		return false;
	for (size_t i = 0; i < count && used + LETTER_UTF8_SIZE <= BANNER_SIZE; i++) {
		/* Control bytes stand for ROM codes, which UTF-8 cannot hold. */
		const letter_t letter = letters[i] & LETTER_RAW ? '?' : letters[i];

		used += letter_to_utf8(letter, banner->lines[banner->count] + used);
	}
	banner->count++;
	return true;
}

static bool parse_banner(const struct value_type *type, struct word word, struct field field,
			 struct message *advice)
{
	(void)type, (void)advice;
	return banner_add(field.at, word.text, ENCODING_AUTO);
}

static void print_banner(const struct value_type *type, struct field field, size_t index, FILE *out)
{
	const struct banner *banner = field.at;

	(void)type;
	print_quoted(banner->lines[index], false, out);
}

static size_t count_banner(struct field field)
{
	const struct banner *banner = field.at;

	return banner->count;
}

const struct value_type banner_type = {
	.parse = parse_banner,
	.print = print_banner,
	.count = count_banner,
	.adds_up = true,
	.expected = "at most 4 lines",
};

static bool parse_size(const struct value_type *type, struct word word, struct field field,
		       struct message *advice)
{
	struct display_settings *display = CONTAINER_OF(field.at, struct display_settings, cols);
	char *end;
	const unsigned long cols = strtoul(word.text, &end, 10);
	const char *rest = end + strspn(end, " xX*\u00d7");
	unsigned rows;

	(void)type;
	if (!isdigit((unsigned char)*word.text) || !read_unsigned(rest, COLS_MAX, &rows))
		return false;
	if (cols >= COLS_MIN && cols <= COLS_MAX && (rows == 1 || rows == 2 || rows == ROWS_MAX)) {
		display->cols = (unsigned)cols;
		display->rows = rows;
		return true;
	}
	if (cols <= ROWS_MAX && rows >= COLS_MIN)
		message_add(advice, "columns come first: did you mean \"%ux%lu\"?", rows, cols);
	return false;
}

static void print_size(const struct value_type *type, struct field field, size_t index, FILE *out)
{
	const struct display_settings *display =
		CONTAINER_OF(field.at, struct display_settings, cols);

	(void)type, (void)index;
	fprintf(out, "%ux%u", display->cols, display->rows);
}

const struct value_type size_type = {
	.parse = parse_size,
	.print = print_size,
	.expected = "8 to 40 columns by 1, 2 or 4 rows, such as 16x2 or 20x4",
};

static bool parse_pin(const struct value_type *type, struct word word, struct field field,
		      struct message *advice)
{
	const char *text = word.text + strspn(word.text, "! "), *colon = strrchr(text, ':');
	const char *line = colon ? colon + 1 : text;
	struct pin pin;

	(void)type, (void)advice;
	memset(&pin, 0, sizeof(pin));
	pin.wired = true;
	pin.active_low = word.text[0] == '!';
	if (colon == text || line - text > NAME_SIZE)
		return false;
	if (colon)
		memcpy(pin.chip, text, (size_t)(colon - text));

	const bool is_name = line[strspn(line, digits)] && strchr("+-", *line) == NULL &&
			     strncasecmp(line, "0x", 2) != 0;

	if (is_name ? !store_text(FIELD(pin.line), line)
		    : !read_unsigned(line, UINT16_MAX, &pin.number))
		return false;
	memcpy(field.at, &pin, sizeof(pin));
	return true;
}

static void print_pin(const struct value_type *type, struct field field, size_t index, FILE *out)
{
	const struct pin *pin = field.at;
	struct message text = { 0 };

	(void)type, (void)index;
	message_add(&text, "%s%s%s%s", pin->active_low ? "!" : "", pin->chip, *pin->chip ? ":" : "",
		    pin->line);
	if (!*pin->line)
		message_add(&text, "%u", pin->number);
	print_value(text.text, out);
}

const struct value_type pin_type = {
	.parse = parse_pin,
	.print = print_pin,
	.expected = "a number or a line's name, such as 17, GPIO17 or gpiochip1:5, with ! before "
		    "it for active low",
};
