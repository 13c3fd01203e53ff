#include "common/utf16.h"

#include <utf8proc.h>

enum { HIGH_SURROGATE = 0xd800, LOW_SURROGATE = 0xdc00, SURROGATE_BITS = 0x3ff };

bool utf16_detect(struct utf16 *decoder, const uint8_t *bytes, size_t count)
{
	const unsigned mark = count >= 2 ? (unsigned)bytes[0] << 8 | bytes[1] : 0;

	*decoder = (struct utf16){ .big_endian = mark == 0xfeff || (count >= 4 && !bytes[0] &&
								    bytes[1] && !bytes[2]) };
	return decoder->big_endian || mark == 0xfffe ||
	       (count >= 4 && bytes[0] && !bytes[1] && !bytes[3]);
}

size_t utf16_decode(struct utf16 *decoder, uint8_t byte, uint8_t utf8[UTF8_SIZE_MAX])
{
	const uint32_t first = decoder->first_byte, high = decoder->high_surrogate;
	uint32_t point = decoder->big_endian ? first << 8 | byte : (uint32_t)byte << 8 | first;

	decoder->first_byte = byte;
	decoder->has_first_byte = !decoder->has_first_byte;
	if (decoder->has_first_byte)
		return 0;
	decoder->high_surrogate = (point & ~(uint32_t)SURROGATE_BITS) == HIGH_SURROGATE ? point : 0;
	if (decoder->high_surrogate || point == U'\ufeff')
		return 0;
	if ((point & ~(uint32_t)SURROGATE_BITS) == LOW_SURROGATE)
		point = high ? 0x10000 + ((high & SURROGATE_BITS) << 10 | (point & SURROGATE_BITS))
			     : U'\ufffd';
	return (size_t)utf8proc_encode_char((int32_t)point, utf8);
}
