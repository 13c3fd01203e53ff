#include "input/inputs.h"

#include "base/log.h"
#include "common/clock.h"
#include "common/file.h"
#include "common/message.h"
#include "config/input_keys.h"

#include <ctype.h>
#include <errno.h>
#include <fnmatch.h>
#include <glob.h>
#include <libevdev/libevdev.h>
#include <stdlib.h>
#include <string.h>

#define SEARCH_PERIOD_US US_PER_S
#define CLASS_FOLDER "/sys/class/input/"

struct input_search {
	struct inputs *inputs;
	struct message names;	/* of all devices, for the warning */
	struct message missing; /* the patterns that matched nothing */
	struct message problem;
	size_t matches;
};

/* These names let a keyboard, a remote, a numeric keypad or a knob work the menus. */
static const struct named_value menu_keys[] = {
	{ "Escape", KEY_ESC },	       { "Escape", KEY_BACK },	    { "Escape", KEY_EXIT },
	{ "Escape", KEY_MENU },	       { "Escape", KEY_BACKSPACE }, { "Enter", KEY_KPENTER },
	{ "Enter", KEY_OK },	       { "Enter", KEY_SELECT },	    { "Up", KEY_KPMINUS },
	{ "Down", KEY_KPPLUS },	       { "Left", KEY_KPSLASH },	    { "Right", KEY_KPASTERISK },
	{ "Up", INPUT_ANTICLOCKWISE }, { "Down", INPUT_CLOCKWISE },
};

/* KEY_VOLUMEUP is Volumeup, and both KEY_KP1 and KEY_NUMERIC_1 are 1. */
static struct message name_from_kernel(unsigned code)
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

/* Returns the key's configured name, or else its default name. An empty name means no key. */
static struct message name_of_key(const struct input_settings *settings, unsigned code)
{
	for (size_t i = 0; i < settings->name_count; i++)
		if (settings->names[i].code == code)
			return message_format("%s", settings->names[i].name);
	if (!settings->default_names)
		return (struct message){ "" };
	for (size_t i = 0; i < COUNT_OF(menu_keys); i++)
		if (menu_keys[i].value == code)
			return message_format("%s", menu_keys[i].name);
	return name_from_kernel(code);
}

static void on_press(void *context, unsigned code)
{
	const struct inputs *inputs = context;
	const struct message name = name_of_key(&inputs->settings, code);

	if (*name.text)
		inputs->on_key(inputs->context, name.text);
}

static void close_sources(struct inputs *inputs, bool all)
{
	for (struct input_source *source = LIST_FIRST(&inputs->sources), *next; source;
	     source = next) {
		next = LIST_NEXT(source, link);
		if (all || source->fd < 0) {
			LIST_REMOVE(source, link);
			input_source_close(source);
		}
	}
}

static bool is_open(const struct inputs *inputs, const char *path)
{
	const struct input_source *source;
	struct stat status;

	if (stat(path, &status) != 0)
		return false;
	LIST_FOREACH(source, &inputs->sources, link)
		if (source->device == status.st_dev && source->inode == status.st_ino)
			return true;
	return false;
}

static const char *cure_for(int error)
{
	if (error == EACCES || error == EPERM)
		return "Add the daemon's user to the group input, and start it again";
	if (error == EBUSY)
		return "Another program holds it; stop that one";
	return "[input] device must be an event device, such as /dev/input/event0";
}

static void open_source(struct input_search *search, const char *path)
{
	struct inputs *inputs = search->inputs;

	search->matches++;
	if (is_open(inputs, path))
		return;

	struct input_source *source =
		input_source_open(path, inputs->settings.grab, &inputs->listener);

	if (source)
		LIST_INSERT_HEAD(&inputs->sources, source, link);
	else
		search->problem = message_format("cannot read keys from %s: %s. %s", path,
						 strerror(errno), cure_for(errno));
}

/* The name is read from sysfs, so that a device that was not asked for is never opened. */
static void open_if_named(struct input_search *search, const char *folder, const char *pattern)
{
	size_t size;
	char *name = file_read(message_format("%s/device/name", folder).text, PATH_SIZE, &size);

	if (!name)
		return;
	name[strcspn(name, "\n")] = '\0';
	if (strcmp(pattern, name) == 0 || fnmatch(pattern, name, 0) == 0)
		open_source(search,
			    message_format("/dev/input/%s", folder + strlen(CLASS_FOLDER)).text);
	message_list(&search->names, name);
	free(name);
}

static void look_for(struct input_search *search, const char *pattern)
{
	const bool is_path = *pattern == '/';
	glob_t found = { 0 };

	search->matches = 0;
	if (!is_path)
		search->names = (struct message){ "" };
	glob(is_path ? pattern : CLASS_FOLDER "event*", 0, NULL, &found);
	for (size_t i = 0; i < found.gl_pathc; i++) {
		if (is_path)
			open_source(search, found.gl_pathv[i]);
		else
			open_if_named(search, found.gl_pathv[i], pattern);
	}
	globfree(&found);
	if (!search->matches)
		message_list(&search->missing, message_format("\"%s\"", pattern).text);
}

static void on_search(void *context)
{
	struct input_search search = { .inputs = context };
	const struct input_settings *settings = &search.inputs->settings;

	close_sources(search.inputs, false);
	for (size_t i = 0; i < settings->device_count; i++)
		look_for(&search, settings->devices[i]);
	if (*search.missing.text)
		problem_begin(PROBLEM_INPUT, LEVEL_WARNING,
			      "there is no input device %s. Plug it in, load its overlay, or "
			      "correct [input] device%s%s%s%s",
			      search.missing.text, *search.names.text ? "; there are: " : "",
			      search.names.text, *search.problem.text ? ". Also, " : "",
			      search.problem.text);
	else if (*search.problem.text)
		problem_begin(PROBLEM_INPUT, LEVEL_WARNING, "%s", search.problem.text);
	else
		problem_end(PROBLEM_INPUT,
			    settings->device_count ? "the input devices work now" : NULL);
	timer_set(&search.inputs->search,
		  settings->device_count ? clock_now_us() + SEARCH_PERIOD_US : NEVER);
}

void inputs_init(struct inputs *inputs, struct event_base *base,
		 void (*on_key)(void *context, const char *name), void *context)
{
	*inputs = (struct inputs){ .listener = { base, on_press, inputs },
				   .on_key = on_key,
				   .context = context };
	timer_init(&inputs->search, base, on_search, inputs);
}

void inputs_configure(struct inputs *inputs, const struct input_settings *settings)
{
	/* Devices are reopened only if they must be, since privileges may have been dropped. */
	if (settings->grab != inputs->settings.grab ||
	    memcmp(settings->devices, inputs->settings.devices, sizeof(settings->devices)) != 0)
		close_sources(inputs, true);
	inputs->settings = *settings;
	on_search(inputs);
}

void inputs_stop(struct inputs *inputs)
{
	timer_stop(&inputs->search);
	close_sources(inputs, true);
}
