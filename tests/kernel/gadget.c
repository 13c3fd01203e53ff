/*
 * The device's side of an LCD2USB, on FunctionFS. It prints each request as a line "wire setup
 * HEX", and reports its first key as down while the file /key exists.
 */
#include <fcntl.h>
#include <linux/usb/functionfs.h>
#include <poll.h>
#include <stdio.h>
#include <unistd.h>

enum { REQUEST_KEYS = 0x88, REQUEST_CONTROLLERS = 0x90 };

#define INTERFACE                                                                                  \
	{                                                                                          \
		sizeof(struct usb_interface_descriptor), USB_DT_INTERFACE,                         \
			.bInterfaceClass = USB_CLASS_VENDOR_SPEC                                   \
	}

static const struct __attribute__((packed)) {
	__u32 magic, length, flags, counts[2];
	struct usb_interface_descriptor full_speed, high_speed;
} descriptors = { FUNCTIONFS_DESCRIPTORS_MAGIC_V2,
		  sizeof(descriptors),
		  FUNCTIONFS_HAS_FS_DESC | FUNCTIONFS_HAS_HS_DESC | FUNCTIONFS_ALL_CTRL_RECIP,
		  { 1, 1 },
		  INTERFACE,
		  INTERFACE };

static const struct usb_functionfs_strings_head no_strings = { .magic = FUNCTIONFS_STRINGS_MAGIC,
							       .length = sizeof(no_strings) };

static ssize_t answer(int fd, const struct usb_ctrlrequest *request)
{
	const unsigned char *bytes = (const unsigned char *)request;
	const unsigned char keys[2] = { access("/key", F_OK) == 0 };
	const unsigned char one_controller[2] = { 1 };

	if (request->bRequest == REQUEST_KEYS)
		return write(fd, keys, sizeof(keys));
	if (request->bRequest == REQUEST_CONTROLLERS)
		return write(fd, one_controller, sizeof(one_controller));
	fputs("wire setup ", stdout);
	for (size_t i = 0; i < sizeof(*request); i++)
		printf("%02x", bytes[i]);
	puts("");
	fflush(stdout);
	/* Reading nothing acknowledges it. */
	return read(fd, NULL, 0);
}

int main(void)
{
	const int fd = open("/functionfs/ep0", O_RDWR);
	struct usb_functionfs_event event;

	if (write(fd, &descriptors, sizeof(descriptors)) < 0 ||
	    write(fd, &no_strings, sizeof(no_strings)) < 0) {
		perror("gadget");
		return 1;
	}
	/* A read that waits would hold a lock that unplugging needs. */
	while (poll(&(struct pollfd){ .fd = fd, .events = POLLIN }, 1, -1) > 0)
		if (read(fd, &event, sizeof(event)) > 0 && event.type == FUNCTIONFS_SETUP)
			answer(fd, &event.u.setup);
	return 0;
}
