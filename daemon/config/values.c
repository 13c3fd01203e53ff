#include "config/values.h"

#include "common/values.h"

#include <ctype.h>
#include <errno.h>
#include <limits.h>
#include <math.h>
#include <string.h>

const struct named_value value_switch_words[] = {
	{ "no", 0 }, { "yes", 1 }, { "off", 0 }, { "on", 1 }, { "false", 0 }, { "true", 1 },
	{ "n", 0 },  { "y", 1 },   { "0", 0 },	 { "1", 1 },  { 0 },
};

const struct named_value *named_value_find(const struct named_value *values, const char *word)
{
	for (; values && values->name; values++)
		if (strcasecmp(values->name, word) == 0)
			return values;
	return NULL;
}

bool value_is_among(const char *word, const char *const *list)
{
	while (*list && strcasecmp(*list, word) != 0)
		list++;
	return *list;
}

bool value_is_off(const char *text)
{
	return value_is_among(text, (const char *[]){ "off", "no", "false", "none", NULL });
}

bool field_is_zero(struct field field)
{
	const unsigned char *bytes = field.at;

	for (size_t i = 0; i < field.size; i++)
		if (bytes[i])
			return false;
	return true;
}

void field_set_number(struct field field, unsigned number)
{
	if (field.size == sizeof(bool))
		*(bool *)field.at = number;
	else
		*(unsigned *)field.at = number;
}

bool value_parse_choice(struct value *value)
{
	const struct value_type *type = value->type;
	const struct named_value *alias = named_value_find(type->aliases, value->word.text);
	struct spelling spelling = { .typed = value->word.text };

	for (unsigned i = 0; i < type->name_count; i++) {
		if (alias ? alias->value == i : strcasecmp(type->names[i], value->word.text) == 0) {
			field_set_number(value->field, i);
			return true;
		}
		spelling_offer(&spelling, type->names[i]);
	}
	value->advice = spelling_advice(&spelling);
	return false;
}

void value_print_choice(const struct value *value, FILE *out)
{
	const struct field field = value->field;
	const unsigned n = field.size == sizeof(bool) ? *(bool *)field.at : *(unsigned *)field.at;

	fputs(value->type->names[n], out);
}

static const char *const switch_names[] = { "no", "yes" };
const struct value_type switch_type = { CHOICE(switch_names), .aliases = value_switch_words };

bool value_read_unsigned(const char *text, unsigned most, unsigned *number)
{
	char *end;

	errno = 0;

	const unsigned long value = strtoul(text, &end, strncasecmp(text, "0x", 2) ? 10 : 16);

	if (!isdigit((unsigned char)*text) || *end || errno || value > most)
		return false;
	*number = (unsigned)value;
	return true;
}

/* Returns a number or a time in the unit of the type's field, or -1 if the text is neither. */
static double read_quantity(const struct value_type *type, const char *text)
{
	char *end;
	const double amount = strtod(text, &end);
	const struct named_value *unit = named_value_find(type->units, end + strspn(end, " "));
	int64_t time_us;
	unsigned whole;

	if (!type->units && !type->unit_us)
		return value_read_unsigned(text, UINT_MAX, &whole) ? whole : -1.0;
	if (end == text || end > text + strspn(text, ".0123456789"))
		return -1;
	if (type->units)
		return unit ? amount * unit->value : -1;
	return duration_parse(text, type->bare_unit_us, &time_us)
		       ? (double)time_us / (double)type->unit_us
		       : -1;
}

bool value_parse_number(struct value *value)
{
	const struct value_type *type = value->type;
	const char *text = value->word.text;
	const bool off = type->may_be_off && (value_is_off(text) || strcmp(text, "0") == 0);
	const double number = off ? 0 : round(read_quantity(type, text));

	if (!off && (number < type->least || number > type->most))
		return false;
	*(unsigned *)value->field.at = (unsigned)number;
	return true;
}

void value_print_number(const struct value *value, FILE *out)
{
	const unsigned number = *(const unsigned *)value->field.at;

	if (value->type->may_be_off && !number)
		fputs("off", out);
	else if (value->type->unit_us)
		duration_print(number * value->type->unit_us, out);
	else
		fprintf(out, "%u", number);
}

bool field_set_text(struct field field, const char *text)
{
	const size_t length = strlen(text);

	if (length >= field.size)
		return false;
	memset(mempcpy(field.at, text, length), 0, field.size - length);
	return true;
}

static bool parse_text(struct value *value)
{
	const char *text = value->word.text;

	message_add(&value->advice, "expected at most %zu bytes", value->field.size - 1);
	return field_set_text(value->field,
			      value->type->may_be_off && value_is_off(text) ? "" : text);
}

static void print_text(const struct value *value, FILE *out)
{
	const char *text = value->field.at;

	quoting_print_if_needed(value->type->may_be_off && !*text ? "off" : text, out);
}

const struct value_type text_type = { parse_text, .print = print_text };
const struct value_type path_type = { parse_text, print_text, .may_be_off = true };

/* Clients tell keys' names apart by letter case, but "enter" can only mean Enter. */
const char *value_usual_key_name(const char *name)
{
	for (size_t i = 0; i < USUAL_KEY_COUNT; i++)
		if (strcasecmp(usual_key_names[i], name) == 0)
			return usual_key_names[i];
	return strcasecmp(name, "off") == 0 ? "" : name;
}

void value_print_key_name(const char *name, FILE *out)
{
	const char *at = name;

	while (isalnum((unsigned char)*at) || *at == '_')
		at++;
	if (*at || strcmp(value_usual_key_name(name), name) != 0)
		quoting_print(name, true, out);
	else
		fputs(*name ? name : "off", out);
}

static bool parse_key_name(struct value *value)
{
	if (!value->word.quoted)
		value->word.text = value_usual_key_name(value->word.text);
	return parse_text(value);
}

static void print_key_field(const struct value *value, FILE *out)
{
	value_print_key_name(value->field.at, out);
}

const struct value_type key_name_type = { parse_key_name, .print = print_key_field };

bool value_add_banner_line(struct banner *banner, const char *text, enum encoding encoding)
{
	letter_t letters[COLS_MAX];
	const size_t count = text_decode(text, encoding, letters, COLS_MAX);
	size_t used = 0;

	if (banner->count == BANNER_LINES_MAX)
		return false;
	for (size_t i = 0; i < count && used + LETTER_UTF8_SIZE <= BANNER_SIZE; i++) {
		/* Control bytes stand for ROM codes, which UTF-8 cannot hold. */
		const letter_t letter = letters[i] & LETTER_RAW ? '?' : letters[i];

		used += letter_to_utf8(letter, banner->lines[banner->count] + used);
	}
	banner->count++;
	return true;
}

static bool parse_banner(struct value *value)
{
	return value_add_banner_line(value->field.at, value->word.text, ENCODING_AUTO);
}

static void print_banner(const struct value *value, FILE *out)
{
	quoting_print(((const struct banner *)value->field.at)->lines[value->index], false, out);
}

static size_t count_banner(struct field field)
{
	return ((const struct banner *)field.at)->count;
}

const struct value_type banner_type = { parse_banner, print_banner, count_banner, .adds_up = true,
					.expected = "at most 8 lines" };

static bool parse_pin(struct value *value)
{
	const struct word word = value->word;
	const char *text = word.text + strspn(word.text, "! "), *colon = strrchr(text, ':');
	const char *line = colon ? colon + 1 : text;
	struct pin pin;

	memset(&pin, 0, sizeof(pin));
	pin.wired = true;
	pin.active_low = word.text[0] == '!';
	if (colon == text || line - text > NAME_SIZE)
		return false;
	if (colon)
		memcpy(pin.chip, text, (size_t)(colon - text));

	const bool is_name = line[strspn(line, "0123456789")] && strchr("+-", *line) == NULL &&
			     strncasecmp(line, "0x", 2) != 0;

	if (is_name ? !field_set_text(FIELD(pin.line), line)
		    : !value_read_unsigned(line, UINT16_MAX, &pin.number))
		return false;
	memcpy(value->field.at, &pin, sizeof(pin));
	return true;
}

static void print_pin(const struct value *value, FILE *out)
{
	const struct pin *pin = value->field.at;
	struct message text = { 0 };
	message_add(&text, "%s%s%s%s", pin->active_low ? "!" : "", pin->chip, *pin->chip ? ":" : "",
		    pin->line);
	if (!*pin->line)
		message_add(&text, "%u", pin->number);
	quoting_print_if_needed(text.text, out);
}

const struct value_type pin_type = {
	.parse = parse_pin,
	.print = print_pin,
	.expected = "a number or a line's name, such as 17, GPIO17 or gpiochip1:5, with ! before "
		    "it for active low",
};
