/* Reads the ids, nodes and serial ports of USB devices from sysfs. */
#include "bus/usb.h"

#include "common/file.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>

#define DEVICES_FOLDER "/sys/bus/usb/devices"

/* Returns 0 if there is no such file. */
static unsigned read_number(const char *port, const char *name, int base)
{
	unsigned long number = 0;

	file_read_number(message_format(DEVICES_FOLDER "/%s/%s", port, name).text, base, &number);
	return (unsigned)number;
}

void usb_list(void (*visit)(const struct usb_device *device, void *context), void *context)
{
	struct dirent **entries = NULL;
	const int count = scandir(DEVICES_FOLDER, &entries, NULL, alphasort);

	for (int i = 0; i < count; i++) {
		const char *port = entries[i]->d_name;
		const struct usb_device device = { port, read_number(port, "idVendor", 16),
						   read_number(port, "idProduct", 16) };

		if (device.vendor)
			visit(&device, context);
		free(entries[i]);
	}
	free(entries);
}

struct message usb_node(const struct usb_device *device)
{
	return message_format("/dev/bus/usb/%03u/%03u", read_number(device->port, "busnum", 10),
			      read_number(device->port, "devnum", 10));
}

/* A ttyUSB is in the folder of the first interface, and a ttyACM in a folder "tty" within it. */
struct message usb_serial_port(const struct usb_device *device)
{
	static const char *const subfolders[] = { "", "/tty" };
	struct message path = { "" };

	for (size_t i = 0; i < COUNT_OF(subfolders); i++) {
		struct dirent **entries = NULL;
		const struct message folder =
			message_format(DEVICES_FOLDER "/%s:1.0%s", device->port, subfolders[i]);
		const int count = scandir(folder.text, &entries, NULL, NULL);

		for (int j = 0; j < count; j++) {
			const char *name = entries[j]->d_name;

			if (strncmp(name, "tty", strlen("tty")) == 0 && strcmp(name, "tty") != 0)
				path = message_format("/dev/%s", name);
			free(entries[j]);
		}
		free(entries);
	}
	return path;
}
