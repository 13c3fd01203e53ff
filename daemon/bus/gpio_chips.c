/* Finds GPIO chips by path, name, label or number, and their lines by name or offset. */
#include "bus/gpio.h"

#include "base/log.h"

#include <dirent.h>
#include <errno.h>
#include <string.h>

static const char *where_to_look(const struct bus *bus)
{
	return bus->is_probing ? "The GPIO chips are listed above"
			       : "`glyphd --probe` lists the GPIO chips";
}

/* Returns true to stop the search. */
typedef bool visit_fn(const char *path, void *context);

static int is_chip(const struct dirent *entry)
{
	return !strncmp(entry->d_name, "gpiochip", strlen("gpiochip"));
}

/* Returns the number of chips. */
static int visit_chips(visit_fn *visit, void *context)
{
	struct dirent **entries = NULL;
	const int count = scandir("/dev", &entries, is_chip, versionsort);
	bool stopped = false;

	for (int i = 0; i < count; i++) {
		char path[PATH_SIZE];

		snprintf(path, sizeof(path), "/dev/%.*s", NAME_SIZE, entries[i]->d_name);
		stopped = stopped || visit(path, context);
		free(entries[i]);
	}
	free((void *)entries);
	return MAX(count, 0);
}

struct chip_search {
	const char *name;
	struct gpio_chip *chip;
	/* These tell of the last node that could not be opened. */
	char path[PATH_SIZE];
	int error;
};

static bool try_path(const char *path, struct chip_search *search)
{
	search->chip->handle = gpio_chip_open(path, &search->chip->info);
	/* Prefer to report a refused chip over a missing one. */
	if (!search->chip->handle && (!search->error || errno != ENOENT)) {
		search->error = errno;
		snprintf(search->path, sizeof(search->path), "%s", path);
	}
	return search->chip->handle;
}

static bool try_name_or_label(const char *path, void *context)
{
	struct chip_search *search = context;
	struct gpio_chip *chip = search->chip;

	if (!try_path(path, search))
		return false;
	/* A bare number is the N of gpiochipN. */
	if (!strcmp(chip->info.name, search->name) || !strcmp(chip->info.label, search->name) ||
	    !strcmp(path + strlen("/dev/gpiochip"), search->name))
		return true;
	gpio_chip_close(chip->handle);
	chip->handle = NULL;
	return false;
}

/* Opens the first chip that exists in a comma-separated list of paths, names and labels. */
static bool open_first(struct bus *bus, struct gpio_chip *chip)
{
	struct chip_search search = { .chip = chip };
	char list[PATH_SIZE], *rest = list;

	snprintf(list, sizeof(list), "%s", chip->wanted);
	for (char *item; !chip->handle && (item = strsep(&rest, ","));) {
		for (size_t end = strlen(item); end && item[end - 1] == ' ';)
			item[--end] = '\0';
		search.name = item + strspn(item, " ");
		if (strchr(search.name, '/'))
			try_path(search.name, &search);
		else
			visit_chips(try_name_or_label, &search);
	}
	if (chip->handle)
		log_notice("using the GPIO chip %s (%s)", chip->info.name, chip->info.label);
	else if (search.error)
		device_explain(bus, search.path, search.error, where_to_look(bus));
	else
		bus_fail(bus, ENOENT, "no GPIO chip has the name or label %s. %s", chip->wanted,
			 where_to_look(bus));
	return chip->handle;
}

static const struct gpio_chip *find_chip(struct bus *bus, struct gpio_chips *chips,
					 const char *wanted)
{
	struct gpio_chip chip = { 0 };

	for (size_t i = 0; i < chips->count; i++)
		if (!strcmp(chips->chips[i].wanted, wanted))
			return &chips->chips[i];
	if (chips->count == GPIO_CHIPS_MAX) {
		bus_fail(bus, E2BIG, "the pins lie on more than %d GPIO chips", GPIO_CHIPS_MAX);
		return NULL;
	}
	snprintf(chip.wanted, sizeof(chip.wanted), "%s", wanted);
	if (!open_first(bus, &chip))
		return NULL;
	chips->chips[chips->count] = chip;
	return &chips->chips[chips->count++];
}

bool gpio_chips_locate(struct bus *bus, struct gpio_chips *chips, const struct pin *pin,
		       const char *use, struct gpio_line *line)
{
	const struct gpio_chip *chip =
		find_chip(bus, chips, *pin->chip ? pin->chip : bus->settings->device);
	struct gpio_line_info info;

	if (!chip)
		return false;
	*line = (struct gpio_line){ chip, *pin->line ? 0 : pin->number };
	for (; line->offset < chip->info.line_count; line->offset++) {
		if (!gpio_line_describe(chip->handle, line->offset, &info)) {
			bus_fail(bus, errno, "cannot ask %s about line %u: %s", chip->info.name,
				 line->offset, strerror(errno));
			return false;
		}
		if (*pin->line && strcmp(pin->line, info.name) != 0)
			continue;
		if (info.used)
			bus_fail(bus, EBUSY,
				 "line %u of %s, wanted for %s, is held by %s. Stop that program, "
				 "disable that interface or overlay, or move the wire",
				 line->offset, chip->info.name, use,
				 *info.consumer ? info.consumer : "the kernel");
		return !info.used;
	}
	if (*pin->line)
		bus_fail(bus, ENOENT,
			 "%s has no line named %s, wanted for %s. `gpioinfo` lists them",
			 chip->info.name, pin->line, use);
	else
		bus_fail(bus, ENOENT, "%s has no line %u, wanted for %s: it has %u lines. %s",
			 chip->info.name, pin->number, use, chip->info.line_count,
			 where_to_look(bus));
	return false;
}

void gpio_chips_close(struct gpio_chips *chips)
{
	while (chips->count)
		gpio_chip_close(chips->chips[--chips->count].handle);
}

static bool names_chip(const struct bus_settings *settings, const char *name)
{
	for (size_t role = 0; role < PIN_COUNT; role++)
		if (!strcmp(settings->pins[role].chip, name))
			return true;
	for (size_t key = 0; key < settings->key_count; key++)
		if (!strcmp(settings->keys[key].pin.chip, name))
			return true;
	return !strcmp(settings->device, name);
}

void gpio_chips_prune(struct gpio_chips *chips, const struct bus_settings *settings)
{
	for (size_t i = chips->count; i--;) {
		if (names_chip(settings, chips->chips[i].wanted))
			continue;
		gpio_chip_close(chips->chips[i].handle);
		chips->chips[i] = chips->chips[--chips->count];
	}
}

static bool print_chip(const char *path, void *context)
{
	FILE *out = context;
	struct gpio_chip_info info;
	struct gpio_line_info line;
	struct gpiod_chip *chip = gpio_chip_open(path, &info);
	char shown[4 * GPIO_NAME_SIZE];

	if (!chip) {
		fprintf(out, "  %s  %s\n", path, strerror(errno));
		return false;
	}
	fprintf(out, "  %s  %s, %u lines\n", path, printable(shown, sizeof(shown), info.label),
		info.line_count);
	for (unsigned offset = 0; offset < info.line_count; offset++)
		if (gpio_line_describe(chip, offset, &line) && line.used)
			fprintf(out, "    line %u is held by %s\n", offset,
				*line.consumer ? printable(shown, sizeof(shown), line.consumer)
					       : "the kernel");
	gpio_chip_close(chip);
	return false;
}

void gpio_chips_list(FILE *out)
{
	fputs("GPIO chips:\n", out);
	if (!visit_chips(print_chip, out))
		fputs("  none\n", out);
}
