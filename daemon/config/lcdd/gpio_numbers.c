/* Resolves the old system-wide GPIO numbers, which only sysfs still knows. */
#include "config/lcdd/section.h"

#include "common/file.h"

#include <glob.h>
#include <limits.h>
#include <string.h>

static bool read_attribute(const char *chip, const char *name, char text[NAME_SIZE])
{
	size_t size;
	char *contents = file_read(message_format("%s/%s", chip, name).text, NAME_SIZE - 1, &size);

	snprintf(text, NAME_SIZE, "%s", contents ? contents : "");
	text[strcspn(text, "\n")] = '\0';
	free(contents);
	return *text;
}

static bool read_number(const char *chip, const char *name, unsigned *number)
{
	char text[NAME_SIZE];

	return read_attribute(chip, name, text) && value_read_unsigned(text, INT_MAX, number);
}

/* The caller releases found with globfree(), even if nothing was found. */
static void find_chips(const char *folder, const char *below, glob_t *found)
{
	if (glob(message_format("%s/%sgpiochip*", folder, below).text, 0, NULL, found) != 0)
		found->gl_pathc = 0;
}

/* A label outlasts a change in the order of chips, so it is preferred where it is unique. */
static bool name_chip(const glob_t *chips, const char *chip, struct pin *pin)
{
	char label[NAME_SIZE], other[NAME_SIZE];
	size_t same_label_count = 0;
	glob_t devices = { 0 };

	if (read_attribute(chip, "label", label) && *label && !strchr(label, ','))
		for (size_t i = 0; i < chips->gl_pathc; i++)
			same_label_count += read_attribute(chips->gl_pathv[i], "label", other) &&
					    strcmp(label, other) == 0;
	if (same_label_count == 1)
		return field_set_text(FIELD(pin->chip), label);

	find_chips(chip, "device/", &devices);

	const bool named = devices.gl_pathc == 1 &&
			   field_set_text(FIELD(pin->chip), basename(devices.gl_pathv[0]));

	globfree(&devices);
	return named;
}

bool gpio_number_resolve(const char *gpio_class, unsigned number, struct pin *pin)
{
	glob_t chips = { 0 };
	bool resolved = false;

	find_chips(gpio_class ? gpio_class : "/sys/class/gpio", "", &chips);
	for (size_t i = 0; i < chips.gl_pathc && !resolved; i++) {
		const char *chip = chips.gl_pathv[i];
		unsigned base, count;

		resolved = read_number(chip, "base", &base) && read_number(chip, "ngpio", &count) &&
			   number >= base && number - base < count && name_chip(&chips, chip, pin);
		if (resolved)
			pin->number = number - base;
	}
	globfree(&chips);
	return resolved;
}
