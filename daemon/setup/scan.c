/* Finds the I2C bus and the address of a display, and has the user confirm them. */

#include "setup/steps.h"

#include "bus/i2c.h"

#include <errno.h>
#include <unistd.h>

enum { BUS_NUMBERS = 256, FOUND_MAX = 32 };

#define ELSEWHERE                                                                                  \
	"For a display on a serial port, name that with --device. For one on GPIO or SPI, see "    \
	"glyphd.conf(5)."

struct scan {
	struct bus_settings *wanted;
	unsigned bus_count;
	size_t count;
	struct {
		struct message device;
		unsigned address;
	} found[FOUND_MAX];
};

static void scan_bus(struct scan *scan, const char *device)
{
	struct bus_settings settings = { .address = scan->wanted->address };
	struct bus bus = { .settings = &settings, .fd = -1, .is_probing = true };
	const bool is_named = *scan->wanted->device;
	bool answers[I2C_ADDRESS_COUNT] = { 0 };

	/* A chip that the user has named in full may be probed with a control byte. */
	bus.i2c.is_to_controller = is_named;
	field_set_text(FIELD(settings.device), device);
	i2c_list_displays(&bus, stderr, answers);
	scan->bus_count += bus.error != ENOENT;
	if (bus.error && (is_named || bus.error == EPROTO || (bus.fd < 0 && bus.error != ENOENT)))
		ask_tell("Problem: %s.%s", bus.problem,
			 bus.error == EACCES ? " For now, run glyphd --setup with sudo." : "");
	device_close(&bus);
	/* Displays mostly have the higher addresses. At 0x20 is often a HAT's fan or relay chip. */
	for (unsigned address = I2C_ADDRESS_MAX; address > 0 && scan->count < FOUND_MAX;
	     address--) {
		if (answers[address] && (!settings.address || address == settings.address)) {
			scan->found[scan->count].device = message_format("%s", device);
			scan->found[scan->count++].address = address;
		}
	}
}

/* The same chips switch relays and fans, so the user must say which one may be written to. */
static bool ask_which_address(const struct scan *scan)
{
	struct bus_settings *wanted = scan->wanted;
	const bool is_named = *wanted->device && wanted->address;

	if (!is_named && !ask_has_terminal()) {
		ask_tell("There is no terminal to ask which of these is the display. Name it, as "
			 "in:");
		for (size_t i = 0; i < scan->count; i++)
			ask_tell("  glyphd --setup --device %s --address 0x%02x",
				 scan->found[i].device.text, scan->found[i].address);
		return false;
	}
	if (!is_named)
		ask_tell("Setup will write to the chip that you confirm. If that one runs relays "
			 "or a fan, they will switch.");
	for (size_t i = 0; i < scan->count; i++) {
		const struct message question =
			message_format("Is 0x%02x on %s the display?", scan->found[i].address,
				       scan->found[i].device.text);

		if (is_named || ask_yes(false, question.text)) {
			wanted->address = scan->found[i].address;
			return field_set_text(FIELD(wanted->device), scan->found[i].device.text);
		}
	}
	ask_tell("Nothing was written. To find the display's address, unplug it and see which one "
		 "goes. " ELSEWHERE);
	return false;
}

bool scan_locate(struct bus_settings *location)
{
	struct scan scan = { .wanted = location };

	if (*location->device)
		scan_bus(&scan, location->device);
	for (unsigned number = 0; !*location->device && number < BUS_NUMBERS; number++)
		scan_bus(&scan, message_format("/dev/i2c-%u", number).text);
	if (scan.count)
		return ask_which_address(&scan);
	if (!*location->device && !scan.bus_count)
		ask_tell("I2C is off: there is no /dev/i2c-N. %s.", i2c_how_to_enable);
	else if (!*location->device && access("/dev/i2c-1", F_OK) != 0)
		ask_tell("No display answers, and a Raspberry Pi's header would be /dev/i2c-1. %s.",
			 i2c_how_to_enable);
	else if (scan.bus_count && !(*location->device && location->address))
		ask_tell("No display was found. Check its four wires: ground, power, SDA and SCL.");
	if (!*location->device)
		ask_tell(ELSEWHERE);
	return false;
}
