/* What a CrystalFontz sends. The first byte says in what pieces the rest arrives. */
#include "fuzz.h"

#include "driver/serial/packet.h"

/* Returns the size of the packets taken, each of which must stand in the input as it is encoded. */
static size_t take_all(struct packet_reader *reader, const uint8_t *input, size_t size)
{
	uint8_t encoded[PACKET_SIZE_MAX];
	struct packet packet;
	size_t taken = 0;

	while (packet_take(reader, &packet)) {
		REQUIRE(packet.length <= PACKET_DATA_MAX);

		const size_t length = packet_encode(&packet, encoded);

		REQUIRE(memmem(input, size, encoded, length));
		taken += length;
	}
	REQUIRE(reader->size < PACKET_SIZE_MAX);
	return taken;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
	struct packet_reader reader = { 0 };
	size_t taken = 0;

	for (size_t at = 1, piece; at < size; at += piece) {
		piece = MIN(MIN(1U + bytes[0], size - at), sizeof(reader.bytes) - reader.size);
		memcpy(&reader.bytes[reader.size], &bytes[at], piece);
		reader.size += piece;
		taken += take_all(&reader, bytes, size);
		REQUIRE(taken + reader.dropped + reader.size == at - 1 + piece);
	}

	/* Whatever came before, a packet that follows is found, or has completed another. */
	reader.size +=
		packet_encode(&(struct packet){ 0x80, 1, { 1 } }, &reader.bytes[reader.size]);
	REQUIRE(packet_take(&reader, &(struct packet){ 0 }));
	return 0;
}
