#include "config/input_keys.h"

#include <libevdev/libevdev.h>
#include <string.h>

static const struct named_value knob_steps[] = {
	{ "clockwise", INPUT_CLOCKWISE },
	{ "anticlockwise", INPUT_ANTICLOCKWISE },
	{ 0 },
};

/* Takes the text up to the next comma, trimmed. An item that is too long comes back empty. */
static struct message take_item(const char **text)
{
	const char *start = *text + strspn(*text, " \t");
	size_t length = strcspn(start, ",");

	*text = start + length + (start[length] == ',');
	while (length && strchr(" \t", start[length - 1]))
		length--;
	return message_format("%.*s", length < PATH_SIZE ? (int)length : 0, start);
}

/* In quotes, a comma is part of the name. */
static bool parse_devices(struct value *value)
{
	struct input_settings *input =
		CONTAINER_OF(value->field.at, struct input_settings, devices);

	for (const char *rest = value->word.text; *rest;) {
		const struct message item = take_item(&rest);
		const char *device = value->word.quoted ? value->word.text : item.text;

		if (!*device || input->device_count == INPUT_DEVICES_MAX ||
		    !field_set_text(FIELD(input->devices[input->device_count]), device))
			return false;
		input->device_count++;
		if (value->word.quoted)
			break;
	}
	return true;
}

static void print_device(const struct value *value, FILE *out)
{
	const char(*devices)[PATH_SIZE] = (const char(*)[PATH_SIZE])value->field.at;

	quoting_print(devices[value->index], false, out);
}

static size_t count_devices(struct field field)
{
	return CONTAINER_OF(field.at, struct input_settings, devices)->device_count;
}

const struct value_type input_devices_type = {
	parse_devices, print_device, count_devices, .adds_up = true,
	.expected = "at most 8 names or paths, such as gpio-keys, button@* or /dev/input/event0"
};

static bool read_code(const char *text, unsigned *code)
{
	const struct named_value *step = named_value_find(knob_steps, text);
	const int named = step ? (int)step->value : libevdev_event_code_from_name(EV_KEY, text);

	*code = (unsigned)named;
	return named >= 0 || value_read_unsigned(text, KEY_MAX, code);
}

static bool parse_name(struct value *value)
{
	struct input_settings *input = CONTAINER_OF(value->field.at, struct input_settings, names);
	struct input_name entry = { 0 };
	const char *name = value->word.text;

	if (!*name)
		return true;
	if (input->name_count == INPUT_NAMES_MAX || !read_code(take_item(&name).text, &entry.code))
		return false;
	name += strspn(name, " \t");
	if (!*name || !key_name_type.parse(&(struct value){
			      &key_name_type, FIELD(entry.name),
			      .word = { name, value->word.quoted && !value_is_off(name) } }))
		return false;
	input->names[input->name_count++] = entry;
	return true;
}

static void print_name(const struct value *value, FILE *out)
{
	const struct input_name *entry = (const struct input_name *)value->field.at + value->index;
	const char *code = entry->code >= INPUT_CLOCKWISE
				   ? knob_steps[entry->code - INPUT_CLOCKWISE].name
				   : libevdev_event_code_get_name(EV_KEY, entry->code);
	struct message text = code ? message_format("%s", code) : message_format("%u", entry->code);

	message_add(&text, ", %s", *entry->name ? entry->name : "off");
	quoting_print(text.text, false, out);
}

static size_t count_names(struct field field)
{
	return CONTAINER_OF(field.at, struct input_settings, names)->name_count;
}

const struct value_type input_names_type = {
	parse_name, print_name, count_names, .adds_up = true,
	.expected = "a code and a name, such as \"KEY_VOLUMEUP, Up\", \"115, Up\" or \"clockwise, "
		    "Right\", at most 64 times"
};
