#include "input/key_names.h"

#include "config/input_keys.h"

#include <ctype.h>
#include <libevdev/libevdev.h>
#include <string.h>

/* So that a keyboard, a remote, a numeric keypad and a knob can each work the menus. */
static const struct named_value menu_keys[] = {
	{ "Escape", KEY_ESC },	       { "Escape", KEY_BACK },	    { "Escape", KEY_EXIT },
	{ "Escape", KEY_MENU },	       { "Escape", KEY_BACKSPACE }, { "Enter", KEY_KPENTER },
	{ "Enter", KEY_OK },	       { "Enter", KEY_SELECT },	    { "Up", KEY_KPMINUS },
	{ "Down", KEY_KPPLUS },	       { "Left", KEY_KPSLASH },	    { "Right", KEY_KPASTERISK },
	{ "Up", INPUT_ANTICLOCKWISE }, { "Down", INPUT_CLOCKWISE },
};

/* KEY_VOLUMEUP is Volumeup, and both KEY_KP1 and KEY_NUMERIC_1 are 1. */
static struct message name_after_kernel(unsigned code)
{
	static const char *const prefixes[] = { "KEY_KP", "KEY_NUMERIC_", "KEY_" };
	const char *symbol = libevdev_event_code_get_name(EV_KEY, code);
	struct message name = symbol ? message_format("%s", symbol) : message_format("Key%u", code);

	for (size_t i = 0; symbol && i < COUNT_OF(prefixes); i++)
		if (strncmp(symbol, prefixes[i], strlen(prefixes[i])) == 0) {
			name = message_format("%s", symbol + strlen(prefixes[i]));
			break;
		}
	for (char *letter = name.text + 1; *letter; letter++)
		*letter = (char)tolower((unsigned char)*letter);
	return name;
}

struct message key_names_find(const struct input_settings *settings, unsigned code)
{
	for (size_t i = 0; i < settings->name_count; i++)
		if (settings->names[i].code == code)
			return message_format("%s", settings->names[i].name);
	if (!settings->default_names)
		return (struct message){ "" };
	for (size_t i = 0; i < COUNT_OF(menu_keys); i++)
		if (menu_keys[i].value == code)
			return message_format("%s", menu_keys[i].name);
	return name_after_kernel(code);
}
