/* CrystalFontz's packets: a type, a length, the data and a CRC. They have no start byte. */
#pragma once

#include "common/util.h"

enum {
	PACKET_DATA_MAX = 22,
	PACKET_OVERHEAD = 4,
	PACKET_SIZE_MAX = PACKET_DATA_MAX + PACKET_OVERHEAD
};

struct packet {
	uint8_t type, length, data[PACKET_DATA_MAX];
};

/* A reader starts as zeros. Its owner appends the bytes that arrive. */
struct packet_reader {
	uint8_t bytes[4 * PACKET_SIZE_MAX];
	size_t size;
	size_t dropped; /* bytes that were part of no packet */
};

/* Returns the number of bytes. */
size_t packet_encode(const struct packet *packet, uint8_t bytes[PACKET_SIZE_MAX]);

/* Takes the first whole packet. If there is none, returns false and keeps less than a packet. */
bool packet_take(struct packet_reader *reader, struct packet *packet);
