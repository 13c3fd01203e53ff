/* Finds displays on USB by their ids, and asks which display is on a serial port. */

#include "setup/steps.h"

#include "bus/usb.h"

#include <limits.h>
#include <string.h>

enum { FTDI = 0x0403, FOUND_MAX = 16 };

#define CRYSTALFONTZ(model)                                                                        \
	"CrystalFontz CFA" model, .controller = "cfa" model, .bus = BUS_SERIAL, .has_size = true

/* These are the displays that can be on a port, with their USB ids where those are known. */
static const struct port_display {
	const char *description, *controller;
	enum bus_id bus;
	struct {
		unsigned vendor, first_product, last_product;
	} ids;
	bool shares_ids; /* many other devices have the same ids */
	bool has_twin;	 /* the same maker's VFD may have these ids too */
	bool has_size;	 /* the size is known, and need not be asked */
} displays[] = {
	/* clang-format off */
	{ "Matrix Orbital LCD", .controller = "matrix-orbital", .bus = BUS_SERIAL,
	  .ids = { 0x1b3d, 0, UINT16_MAX }, .has_twin = true },
	{ "Matrix Orbital VFD", .controller = "matrix-orbital-vfd", .bus = BUS_SERIAL },
	{ "Adafruit USB + serial backpack", .controller = "adafruit-usb", .bus = BUS_SERIAL,
	  .ids = { 0x239a, 1, 1 } },
	{ "SURE Electronics (LCD Smartie)", .controller = "sure", .bus = BUS_SERIAL,
	  .ids = { 0x10c4, 0xea60, 0xea60 }, .shares_ids = true },
	{ CRYSTALFONTZ("533") },
	{ CRYSTALFONTZ("631"), .ids = { FTDI, 0xfc0c, 0xfc0c } },
	{ CRYSTALFONTZ("633"), .ids = { FTDI, 0xfc0b, 0xfc0b } },
	{ CRYSTALFONTZ("635"), .ids = { FTDI, 0xfc0d, 0xfc0d } },
	{ "EZIO front panel of a firewall", .controller = "hd44780", .bus = BUS_EZIO,
	  .has_size = true },
	{ "HD44780 on a plain serial backpack", .controller = "hd44780", .bus = BUS_LCDSERIALIZER },
	/* These two are found by their ids alone. */
	{ "Matrix Orbital LCD", .controller = "matrix-orbital", .bus = BUS_SERIAL,
	  .ids = { FTDI, 0xfa00, 0xfa06 }, .has_twin = true },
	{ "LCD2USB", .controller = "hd44780", .bus = BUS_LCD2USB,
	  .ids = { LCD2USB_VENDOR, LCD2USB_PRODUCT, LCD2USB_PRODUCT } },
	/* clang-format on */
};

enum { OFFERED_COUNT = COUNT_OF(displays) - 2 };

struct port_list {
	struct found_port {
		const struct port_display *display;
		struct message device;
	} found[FOUND_MAX];
	size_t count;
};

static void add_if_likely(const struct usb_device *device, void *context)
{
	struct port_list *list = context;

	for (size_t i = 0; i < COUNT_OF(displays) && list->count < FOUND_MAX; i++) {
		const struct port_display *display = &displays[i];

		if (device->vendor != display->ids.vendor ||
		    device->product < display->ids.first_product ||
		    device->product > display->ids.last_product)
			continue;

		const struct message path = display->bus == BUS_LCD2USB
						    ? message_format("%s", device->port)
						    : usb_serial_port(device);

		if (*path.text)
			list->found[list->count++] = (struct found_port){ display, path };
	}
}

static enum port_choice choose(struct trial *trial, const struct port_display *display)
{
	trial->candidate = (struct candidate){ .controller = display->controller,
					       .bus = display->bus,
					       .has_size = display->has_size };
	return PORT_CHOSEN;
}

/* The display that the USB ids suggest, if any, comes first. */
static enum port_choice ask_which_display(struct trial *trial, const struct port_display *guess)
{
	const struct port_display *menu[OFFERED_COUNT];
	size_t count = 0, index;

	if (guess)
		menu[count++] = guess;
	for (size_t i = 0; i < OFFERED_COUNT; i++)
		if (!guess || strcmp(displays[i].description, guess->description) != 0)
			menu[count++] = &displays[i];
	ask_tell("A serial port does not tell what is on it. It may be one of these:");
	for (size_t i = 0; i < count; i++)
		ask_tell("  %2zu  %-35s controller = %s, type = %s", i + 1, menu[i]->description,
			 menu[i]->controller, bus_types[menu[i]->bus].name);
	if (ask_has_terminal())
		return ask_which(count, &index) ? choose(trial, menu[index]) : PORT_FAILED;
	ask_tell("There is no terminal to ask which it is, so nothing was sent. Run glyphd --setup "
		 "in one, or write those two settings yourself: see glyphd.conf(5).");
	return PORT_FAILED;
}

static enum port_choice choose_by_ids(struct trial *trial, const struct port_display *display)
{
	if (display->shares_ids || (display->has_twin && ask_has_terminal()))
		return ask_which_display(trial, display);
	if (display->has_twin)
		ask_tell("It is taken as an LCD. For a VFD, put controller = matrix-orbital-vfd in "
			 "the file.");
	return choose(trial, display);
}

static enum port_choice ask_about_each(struct trial *trial, const struct port_list *list)
{
	if (!list->count)
		return PORT_NONE;
	ask_tell("On USB:");
	for (const struct found_port *port = list->found; port < list->found + list->count; port++)
		ask_tell("  %-14s %s%s", port->device.text, port->display->description,
			 port->display->shares_ids ? ", or any other device with the same USB chip"
						   : "");
	if (!ask_has_terminal())
		ask_tell("To set one up, name it, as in: glyphd --setup --device %s",
			 list->found->device.text);
	for (const struct found_port *port = list->found;
	     ask_has_terminal() && port < list->found + list->count; port++) {
		if (ask_yes(false, message_format("Is %s the display?", port->device.text).text)) {
			field_set_text(FIELD(trial->location.device), port->device.text);
			return choose_by_ids(trial, port->display);
		}
	}
	return PORT_NONE;
}

enum port_choice ports_choose(struct trial *trial)
{
	const char *named = trial->location.device;
	struct port_list list = { 0 };
	char resolved[PATH_MAX];
	const char *device = realpath(named, resolved) ? resolved : named;

	usb_list(add_if_likely, &list);
	if (!*named)
		return trial->location.address ? PORT_NONE : ask_about_each(trial, &list);
	for (const struct found_port *port = list.found; port < list.found + list.count; port++)
		if (strcmp(port->device.text, named) == 0 || strcmp(port->device.text, device) == 0)
			return choose_by_ids(trial, port->display);
	if (strstr(device, "/dev/tty") == device || strstr(device, "/dev/pts/") == device ||
	    strstr(device, "/dev/serial") == device)
		return ask_which_display(trial, NULL);
	return PORT_NONE;
}

bool ports_choose_again(struct trial *trial)
{
	return trial->candidate.bus == BUS_LCD2USB || ask_which_display(trial, NULL) == PORT_CHOSEN;
}
