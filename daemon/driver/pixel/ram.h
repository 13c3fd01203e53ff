/* What we know of a controller's RAM, and the cheapest transfers that make it show a picture. */
#pragma once

#include "bus/ops.h"
#include "common/frame.h"

enum { PAGE_COUNT = 8, PAGE_HEIGHT = 8 };

/* The list has room for a byte and an address for each column of each page, which is ample. */
struct transfer_list {
	size_t count;
	struct transfer transfers[2 * PAGE_COUNT * PIXELS_WIDTH_MAX];
};

/* This is where the next data goes. In page addressing, only left and top count. */
struct ram_pointer {
	bool is_known;
	bool in_window;		      /* this is always known */
	int left, right, top, bottom; /* all included */
};

struct pixel_ram {
	/* The driver sets these once. */
	int width, height, column_offset; /* of the glass */
	bool has_windows;
	unsigned message_cost; /* of going from commands to data or back, in bytes */

	struct pixels held;
	uint8_t unknown[PIXELS_WIDTH_MAX]; /* bit n: page n of this column */
	int start_line;
	struct ram_pointer pointer;
};

void transfer_list_add(struct transfer_list *list, enum transfer_kind kind, unsigned value);

/*
 * Adds the transfers that show the picture, and updates ram. Bytes that are unknown and in view are
 * written too.
 */
void pixel_ram_show(struct pixel_ram *ram, const struct pixels *picture,
		    struct transfer_list *list);
