#include "driver/serial/packet.h"

#include <string.h>

enum { HEADER_SIZE = 2, CRC_POLYNOMIAL = 0x8408 };

enum finding { FOUND_NOTHING, FOUND_BEGINNING, FOUND_PACKET };

/* The checksum is CRC-16/X-25. */
static unsigned crc(const uint8_t *bytes, size_t size)
{
	unsigned sum = UINT16_MAX;

	for (size_t i = 0; i < size; i++) {
		sum ^= bytes[i];
		for (unsigned bit = 0; bit < 8; bit++)
			sum = sum >> 1 ^ (sum & 1 ? CRC_POLYNOMIAL : 0);
	}
	return sum ^ UINT16_MAX;
}

size_t packet_encode(const struct packet *packet, uint8_t bytes[PACKET_SIZE_MAX])
{
	const size_t size = HEADER_SIZE + packet->length;

	bytes[0] = packet->type;
	bytes[1] = packet->length;
	memcpy(&bytes[HEADER_SIZE], packet->data, packet->length);

	const unsigned sum = crc(bytes, size);

	bytes[size] = (uint8_t)sum;
	bytes[size + 1] = (uint8_t)(sum >> 8);
	return size + 2;
}

static enum finding look_at(const uint8_t *bytes, size_t size)
{
	if (size >= HEADER_SIZE && bytes[1] > PACKET_DATA_MAX)
		return FOUND_NOTHING;
	if (size < HEADER_SIZE || size < (size_t)bytes[1] + PACKET_OVERHEAD)
		return FOUND_BEGINNING;

	const uint8_t *sum = &bytes[HEADER_SIZE + bytes[1]];

	return crc(bytes, (size_t)(sum - bytes)) == (sum[0] | (unsigned)sum[1] << 8)
		       ? FOUND_PACKET
		       : FOUND_NOTHING;
}

static void discard(struct packet_reader *reader, size_t count)
{
	reader->size -= count;
	memmove(reader->bytes, &reader->bytes[count], reader->size);
}

/* Noise can look like the beginning of a long packet, so the search goes on for a whole packet. */
bool packet_take(struct packet_reader *reader, struct packet *packet)
{
	size_t noise = 0;

	for (size_t at = 0; at < reader->size; at++) {
		const uint8_t *bytes = &reader->bytes[at];
		const enum finding finding = look_at(bytes, reader->size - at);

		if (finding == FOUND_PACKET) {
			*packet = (struct packet){ .type = bytes[0], .length = bytes[1] };
			memcpy(packet->data, &bytes[HEADER_SIZE], packet->length);
			reader->dropped += at;
			discard(reader, at + packet->length + PACKET_OVERHEAD);
			return true;
		}
		if (finding == FOUND_NOTHING && noise == at)
			noise++;
	}
	reader->dropped += noise;
	discard(reader, noise);
	return false;
}
