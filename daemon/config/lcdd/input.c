#include "config/input_keys.h"
#include "config/lcdd/driver.h"

#include <stdlib.h>

static bool add_name(struct input_settings *input, const char *text)
{
	return input_names_type.parse(
		&(struct value){ &input_names_type, FIELD(input->names), .word = { text, true } });
}

/* The code is in C's notation. */
static void read_key(const struct lcdd_section *driver, const struct entry *entry)
{
	char *rest;
	const long code = strtol(entry->value.text, &rest, 0);

	if (rest == entry->value.text ||
	    !add_name(&driver->draft->settings.input, message_format("%ld%s", code, rest).text))
		lcdd_warn_ignored(driver, entry,
				  "expected a key's code and a name, such as 28,Enter");
}

void lcdd_read_input(const struct lcdd_section *driver)
{
	static const char *const usual_keys[] = {
		"1,Escape", "28,Enter", "96,Enter", "105,Left", "106,Right", "103,Up", "108,Down",
	};
	struct input_settings *input = &driver->draft->settings.input;
	const struct entry *device = lcdd_find(driver, "Device"), *key = lcdd_find(driver, "key");

	draft_set(driver->draft, &input_devices_type, FIELD(input->devices),
		  (struct origin){ "Device", device ? device->line : 0 },
		  (struct word){ device ? device->value.text : "/dev/input/event0", true });
	input->default_names = false;
	for (size_t i = 0; !key && i < COUNT_OF(usual_keys); i++)
		add_name(input, usual_keys[i]);
	for (; key; key = document_next(driver->document, key))
		read_key(driver, key);
}
