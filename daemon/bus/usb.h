/* The USB devices that are plugged in, as sysfs lists them. This sends them nothing. */
#pragma once

#include "common/message.h"

enum { LCD2USB_VENDOR = 0x0403, LCD2USB_PRODUCT = 0xc630 };

struct usb_device {
	const char *port; /* such as 1-1.2; it stays the same when the device is plugged in again */
	unsigned vendor, product;
};

/* Calls visit for each device, in the order of their ports. */
void usb_list(void (*visit)(const struct usb_device *device, void *context), void *context);

/* Returns the path of the device's node in /dev/bus/usb. */
struct message usb_node(const struct usb_device *device);

/* Returns the path of the device's serial port, which is empty if it has none. */
struct message usb_serial_port(const struct usb_device *device);
