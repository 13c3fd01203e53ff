/* Finds a temperature sensor in sysfs. */
#include "client/system/sources.h"
#include "common/file.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>

static const struct sensor_class {
	const char *folder, *name_file, *value_file;
	bool is_usually_processor;
} classes[] = {
	{ "/sys/class/thermal", "type", "temp", .is_usually_processor = true },
	{ "/sys/class/hwmon", "name", "temp1_input", .is_usually_processor = false },
};

/* Returns the first line of a sysfs file, which the caller frees, or NULL. */
static char *read_attribute(const char *folder, const char *file)
{
	const struct message path = message_format("%s/%s", folder, file);
	size_t size;
	char *text = file_read(path.text, sizeof(path.text), &size);

	return strsep(&text, "\n");
}

/* A SATA drive such as sda, and an NVMe drive such as nvme0n1, are listed in different places. */
static bool is_on_drive(const char *folder, const char *drive)
{
	unsigned long major;

	return file_read_number(message_format("%s/device/block/%s/dev", folder, drive).text, 10,
				&major) ||
	       file_read_number(message_format("%s/device/%s/dev", folder, drive).text, 10, &major);
}

/* Ranks a sensor by how well it matches the wanted name. A sensor of rank 0 is never used. */
static int rank_of(const struct sensor_class *sensors, const char *folder, const char *name,
		   const char *wanted)
{
	static const char *const processors[] = { "cpu", "soc", "x86_pkg_temp", "coretemp",
						  "k10temp" };

	if (*wanted)
		return strcmp(name, wanted) == 0 || is_on_drive(folder, wanted);
	for (size_t i = 0; i < COUNT_OF(processors); i++)
		if (strcasestr(name, processors[i]))
			return 2;
	return sensors->is_usually_processor;
}

struct message temperature_find_sensor(const char *name)
{
	const char *hash = strchr(name, '#');
	const struct message wanted = message_format("%.*s", (int)strcspn(name, "#"), name);
	const long wanted_number = hash ? strtol(hash + 1, NULL, 10) : 0;
	struct message best = { "" };
	long number = 0;
	int best_rank = 0;

	for (size_t kind = 0; kind < COUNT_OF(classes); kind++) {
		const struct sensor_class *sensors = &classes[kind];
		struct dirent **entries = NULL;
		const int count = scandir(sensors->folder, &entries, NULL, versionsort);

		for (int i = 0; i < count; i++) {
			const struct message folder =
				message_format("%s/%s", sensors->folder, entries[i]->d_name);
			char *found = read_attribute(folder.text, sensors->name_file);
			int rank = found ? rank_of(sensors, folder.text, found, wanted.text) : 0;

			if (rank && hash && ++number != wanted_number)
				rank = 0;

			/* A zone that is switched off fails when it is read. */
			char *value = rank > best_rank
					      ? read_attribute(folder.text, sensors->value_file)
					      : NULL;

			if (value) {
				best_rank = rank;
				best = message_format("%s/%s", folder.text, sensors->value_file);
			}
			free(value);
			free(found);
			free(entries[i]);
		}
		free((void *)entries);
	}
	return best;
}
