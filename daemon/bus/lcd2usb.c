/* Till Harbaum's LCD2USB. It has only control transfers, whose value and index carry the bytes. */
#include "base/log.h"
#include "bus/ops.h"
#include "bus/usb.h"
#include "bus/wear_limit.h"
#include "common/clock.h"

#include <errno.h>
#include <linux/usb/ch9.h>
#include <linux/usbdevice_fs.h>
#include <string.h>
#include <sys/ioctl.h>

enum {
	REQUEST_COMMANDS = 0x20,
	REQUEST_DATA = 0x40,
	REQUEST_CONTRAST = 0x60,
	REQUEST_BRIGHTNESS = 0x68,
	REQUEST_KEYS = 0x88,
	REQUEST_CONTROLLERS = 0x90,
	CHIPS_SHIFT = 3,
	BATCH_MAX = 4,
	TIMEOUT_MS = 500,
	TRANSFER_NS = 1000000, /* one USB frame */
};

struct lcd2usb {
	struct bus bus;
	struct message node;
	uint8_t controllers; /* bit n: the firmware found controller n */
};

static struct lcd2usb *lcd2usb_of(struct bus *bus)
{
	return CONTAINER_OF(bus, struct lcd2usb, bus);
}

static void fail_as_absent(struct bus *bus)
{
	const bool is_named = strcmp(bus->settings->device, ANY_USB_PORT) != 0;

	bus_fail(bus, ENODEV,
		 "there is no LCD2USB%s%s. Plug it in; `glyphd --setup` lists those that are there",
		 is_named ? " at USB port " : "", is_named ? bus->settings->device : "");
	device_close(bus);
}

static void note_if_ours(const struct usb_device *device, void *context)
{
	struct lcd2usb *adapter = context;
	const char *wanted = adapter->bus.settings->device;

	if (device->vendor == LCD2USB_VENDOR && device->product == LCD2USB_PRODUCT &&
	    !*adapter->node.text &&
	    (strcmp(wanted, ANY_USB_PORT) == 0 || strcmp(wanted, device->port) == 0))
		adapter->node = usb_node(device);
}

static void lcd2usb_open(struct bus *bus)
{
	struct lcd2usb *adapter = lcd2usb_of(bus);
	unsigned interface = 0;

	bus->step_ns = bus->settings->batches ? TRANSFER_NS / BATCH_MAX : TRANSFER_NS;
	bus->byte_steps = 0;
	/* A turn wastes the rest of a batch of data and of a batch of commands. */
	bus->turn_steps = bus->settings->batches ? BATCH_MAX : 0;
	adapter->node = (struct message){ "" };
	usb_list(note_if_ours, adapter);
	device_open(bus, adapter->node.text, "");
	if (bus->error == ENOENT || bus->error == ENODEV) {
		bus->error = 0;
		fail_as_absent(bus);
	} else if (!bus->error &&
		   device_control(bus, USBDEVFS_CLAIMINTERFACE, (uintptr_t)&interface) &&
		   errno == EBUSY) {
		bus_fail(bus, EBUSY,
			 "another program holds the LCD2USB. Stop it; `sudo fuser -v %s` names it",
			 adapter->node.text);
	}
}

/* Makes one control transfer. reply has room for two bytes, or is NULL if none is expected. */
static void request(struct bus *bus, unsigned code, uint32_t bytes, void *reply)
{
	const struct usbdevfs_ctrltransfer transfer = {
		.bRequestType = USB_TYPE_VENDOR | (reply ? USB_DIR_IN : USB_DIR_OUT),
		.bRequest = (uint8_t)code,
		.wValue = (uint16_t)bytes,
		.wIndex = (uint16_t)(bytes >> 16),
		.wLength = reply ? 2 : 0,
		.timeout = TIMEOUT_MS,
		.data = reply,
	};

	if (bus->error || device_control(bus, USBDEVFS_CONTROL, (uintptr_t)&transfer) >= 0)
		return;
	if (errno == ENODEV || errno == ESHUTDOWN)
		fail_as_absent(bus);
	else
		bus_fail(bus, errno,
			 "the LCD2USB does not answer: %s. Try another cable or port, or [bus] "
			 "batch = no",
			 strerror(errno));
}

/* Firmware that refuses or ignores this request is trusted to have found every controller. */
static void lcd2usb_reset(struct bus *bus)
{
	uint8_t reply[2] = { UINT8_MAX };

	request(bus, REQUEST_CONTROLLERS, 0, reply);
	if (bus->error == EPIPE)
		bus->error = 0;
	lcd2usb_of(bus)->controllers = reply[0];
	if (!bus->error)
		problem_end(PROBLEM_WIRING, NULL);
}

static void check_controllers(struct bus *bus, unsigned needed)
{
	const unsigned found = lcd2usb_of(bus)->controllers;

	if (bus->miswired || !(needed & ~found))
		return;
	bus->miswired = true;
	problem_begin(PROBLEM_WIRING, LEVEL_WARNING,
		      "the LCD2USB found %s. Then unplug it and plug it in again",
		      found & 1 ? "no second controller. Check [display] size and the pin E2"
				: "no module. Check the module's connector and solder joints");
}

/* The firmware starts the module, and waits for its busy flag. */
static size_t lcd2usb_send(struct bus *bus, const struct transfer *first, size_t count)
{
	const unsigned kind = transfer_is_data(first) ? REQUEST_DATA : REQUEST_COMMANDS;
	const size_t batch_max = MIN(count, bus->settings->batches ? BATCH_MAX : 1);
	unsigned length = 0;
	uint32_t bytes = 0;

	check_controllers(bus, first->chips);
	for (; length < batch_max && first[length].kind == first->kind &&
	       first[length].chips == first->chips;
	     length++)
		bytes |= (uint32_t)first[length].value << 8 * length;
	if (first->kind != TRANSFER_STROBE)
		request(bus, kind | (unsigned)first->chips << CHIPS_SHIFT | (length - 1), bytes,
			NULL);
	return length;
}

static unsigned level_of(unsigned percent)
{
	return percent * UINT8_MAX / 100;
}

/* The adapter saves contrast and brightness, and brightness is its only switch for the light. */
static void lcd2usb_set_levels(struct bus *bus, struct levels levels)
{
	const int64_t now_ns = clock_now_ns();
	const bool is_lit = levels.lit_percent && levels.brightness_percent == levels.lit_percent;
	unsigned contrast = level_of(levels.contrast_percent);
	unsigned brightness = level_of(levels.lit_percent);
	unsigned light = is_lit ? LIGHT_IS_ON : level_of(levels.brightness_percent);

	if (wear_limit_claim(bus, SETTING_CONTRAST, &contrast, now_ns))
		request(bus, REQUEST_CONTRAST, contrast, NULL);

	const bool switches = wear_limit_claim(bus, SETTING_LIGHT, &light, now_ns);
	const bool dims = is_lit && wear_limit_claim(bus, SETTING_BRIGHTNESS, &brightness, now_ns);

	if (switches || dims)
		request(bus, REQUEST_BRIGHTNESS, is_lit ? brightness : light, NULL);
}

static uint32_t lcd2usb_read_keys(struct bus *bus)
{
	uint8_t reply[2] = { 0 };

	request(bus, REQUEST_KEYS, 0, reply);
	return bus_keys_from_numbers(bus, reply[0]);
}

const struct bus_ops lcd2usb_ops = {
	.size = sizeof(struct lcd2usb),
	.wakes_panel = true,
	.key_period_ns = 40 * NS_PER_MS,
	.open = lcd2usb_open,
	.reset = lcd2usb_reset,
	.set_levels = lcd2usb_set_levels,
	.read_keys = lcd2usb_read_keys,
	.transfers = { .is_four_bit = true, .send = lcd2usb_send },
};
