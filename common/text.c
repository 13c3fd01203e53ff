#include "common/text.h"

#include <string.h>
#include <uchar.h>
#include <utf8proc.h>

enum {
	ASCII_END = 0x80,
	CGRAM_CODES_END = 0x10,
	C1_CONTROLS_END = 0xa0,

	MARK_SHIFT = 21,
	MARK_MASK = 0x7f,
	/* A letter has room for the diacritical marks and the two voicing marks of kana. */
	DIACRITICS_FIRST = 0x300,
	DIACRITICS_COUNT = 0x70,
	VOICING_FIRST = 0x3099,
	VOICING_COUNT = 2,

	/* Code points beyond these cannot change what a cell shows. */
	CLUSTER_POINTS_MAX = 8,
	DECOMPOSITION_MAX = 4,
};

const char *const encoding_names[ENCODING_COUNT] = {
	"auto",	  "utf-8",	"latin-1",  "raw",	   "koi8-r",
	"cp1251", "iso-8859-5", "auto-raw", "auto-ks0073",
};

/* These tables start at 0x80, except ISO 8859-5 at 0xA0. A soft hyphen is shown as a hyphen. */
static const char16_t koi8_r[] = u"─│┌┐└┘├┤┬┴┼▀▄█▌▐░▒▓⌠■∙√≈≤≥\u00a0⌡°²·÷"
				 u"═║╒ё╓╔╕╖╗╘╙╚╛╜╝╞╟╠╡Ё╢╣╤╥╦╧╨╩╪╫╬©"
				 u"юабцдефгхийклмнопярстужвьызшэщчъ"
				 u"ЮАБЦДЕФГХИЙКЛМНОПЯРСТУЖВЬЫЗШЭЩЧЪ";
static const char16_t cp1251[] = u"ЂЃ‚ѓ„…†‡€‰Љ‹ЊЌЋЏђ‘’“”•–—\ufffd™љ›њќћџ"
				 u"\u00a0ЎўЈ¤Ґ¦§Ё©Є«¬-®Ї°±Ііґµ¶·ё№є»јЅѕї"
				 u"АБВГДЕЖЗИЙКЛМНОПРСТУФХЦЧШЩЪЫЬЭЮЯ"
				 u"абвгдежзийклмнопрстуфхцчшщъыьэюя";
static const char16_t iso8859_5[] = u"\u00a0ЁЂЃЄЅІЇЈЉЊЋЌ-ЎЏАБВГДЕЖЗИЙКЛМНОП"
				    u"РСТУФХЦЧШЩЪЫЬЭЮЯабвгдежзийклмноп"
				    u"рстуфхцчшщъыьэюя№ёђѓєѕіїјљњћќ§ўџ";

/* The codes that LCDd was seen to send for 0x80-0x9F, with CharMap=ea_ks0073. */
static const uint8_t ks0073_symbols[C1_CONTROLS_END - ASCII_END] = {
	0x10, 0x11, 0x12, 0x13, 0x14, 0x15, 0x16, 0x17, 0x18, 0x19, 0x1a,
	0x1b, 0x1c, 0x8c, 0x8d, 0x8e, 0x8f, 0x90, 0x91, 0x92, 0x93, 0x94,
	0x95, 0x96, 0x97, 0xb4, 0xb5, 0xb6, 0xbb, 0xcf, 0xde, 0xe0,
};

uint32_t letter_base(letter_t letter)
{
	return letter & ((UINT32_C(1) << MARK_SHIFT) - 1);
}

uint32_t letter_mark(letter_t letter)
{
	const uint32_t number = letter >> MARK_SHIFT & MARK_MASK;

	if (number > DIACRITICS_COUNT)
		return VOICING_FIRST + number - DIACRITICS_COUNT - 1;
	return number ? DIACRITICS_FIRST + number - 1 : 0;
}

static letter_t with_mark(uint32_t base, uint32_t mark)
{
	if (mark - DIACRITICS_FIRST < DIACRITICS_COUNT)
		return base | (mark - DIACRITICS_FIRST + 1) << MARK_SHIFT;
	if (mark - VOICING_FIRST < VOICING_COUNT)
		return base | (mark - VOICING_FIRST + DIACRITICS_COUNT + 1) << MARK_SHIFT;
	return base;
}

size_t letter_to_utf8(letter_t letter, char utf8[LETTER_UTF8_SIZE])
{
	utf8proc_uint8_t *out = (utf8proc_uint8_t *)utf8;
	utf8proc_ssize_t length = utf8proc_encode_char((int32_t)letter_base(letter), out);

	if (letter_mark(letter))
		length += utf8proc_encode_char((int32_t)letter_mark(letter), out + length);
	utf8[length] = '\0';
	return (size_t)length;
}

/* A CGRAM code becomes a space, because it would show whichever glyph happens to be loaded. */
static letter_t from_rom_code(uint8_t code)
{
	return code < CGRAM_CODES_END ? ' ' : LETTER_RAW | code;
}

static letter_t from_ascii(uint8_t byte)
{
	if (byte >= ' ' && byte <= '~')
		return byte;
	if (byte == 0x1a)
		return U'→';
	return byte == 0x1b ? U'←' : from_rom_code(byte);
}

static letter_t from_byte(uint8_t byte, enum encoding encoding)
{
	if (encoding == ENCODING_RAW ||
	    (encoding == ENCODING_AUTO_RAW && (byte < ' ' || byte > '~')))
		return from_rom_code(byte);
	if (byte < ASCII_END)
		return from_ascii(byte);
	if (encoding == ENCODING_KOI8_R)
		return koi8_r[byte - ASCII_END];
	if (encoding == ENCODING_CP1251)
		return cp1251[byte - ASCII_END];
	if (byte < C1_CONTROLS_END && encoding == ENCODING_AUTO_KS0073)
		return from_rom_code(ks0073_symbols[byte - ASCII_END]);
	if (byte < C1_CONTROLS_END)
		return from_rom_code(byte);
	if (encoding == ENCODING_ISO8859_5)
		return iso8859_5[byte - C1_CONTROLS_END];
	if (byte == 0xad) /* the soft hyphen */
		return '-';
	return byte == 0xff ? LETTER_FULL_BLOCK : byte;
}

/* Returns the length of the code point at bytes, or a negative number if it is not UTF-8. */
static utf8proc_ssize_t peek_point(const uint8_t *bytes, int32_t *point)
{
	return utf8proc_iterate(bytes, (utf8proc_ssize_t)strnlen((const char *)bytes, 4), point);
}

/* Counts of what a string holds beyond ASCII, from which its encoding is guessed. */
struct utf8_counts {
	size_t letters, bad_bytes;
	bool is_lead[UINT8_MAX + 1]; /* this byte begins one of the letters */
};

static struct utf8_counts count_utf8(const char *bytes)
{
	struct utf8_counts counts = { 0 };

	for (const uint8_t *at = (const uint8_t *)bytes; *at;) {
		int32_t point;
		const utf8proc_ssize_t length = *at < ASCII_END ? 1 : peek_point(at, &point);

		counts.letters += length > 1;
		counts.bad_bytes += length < 0;
		counts.is_lead[*at] |= length > 1;
		at += MAX(length, 1);
	}
	return counts;
}

bool text_is_utf8(const char *bytes)
{
	return !count_utf8(bytes).bad_bytes;
}

static bool counts_suggest_utf8(const struct utf8_counts *counts)
{
	/*
	 * Latin-1 can be valid UTF-8 by chance, as "ß«" is. But Latin-1 text hardly ever has a
	 * symbol right after one of these bytes, which begin the common letters and symbols of
	 * UTF-8.
	 */
	static const uint8_t sure_leads[] = { 0xc2, 0xc3, 0xc4, 0xc5, 0xce, 0xcf,
					      0xd0, 0xe2, 0xe3, 0xef, 0xf0 };

	for (size_t i = 0; i < COUNT_OF(sure_leads); i++)
		if (counts->is_lead[sure_leads[i]])
			return true;
	return !counts->bad_bytes || counts->letters > counts->bad_bytes;
}

bool text_looks_like_utf8(const char *bytes)
{
	const struct utf8_counts counts = count_utf8(bytes);

	return counts_suggest_utf8(&counts);
}

/* Moves past bad UTF-8. Returns 0 for the remains of a cut letter, or a stray byte's letter. */
static letter_t take_bad_bytes(const uint8_t **cursor, bool at_start,
			       const struct utf8_counts *counts, enum encoding encoding)
{
	const uint8_t byte = *(*cursor)++, next = **cursor;
	const bool is_lead = byte >= 0xc2 && byte <= 0xf4;
	const bool was_cut =
		is_lead ? !next || text_continues_utf8(next) || counts->is_lead[byte]
			: text_continues_utf8(byte) && (at_start || byte < C1_CONTROLS_END);

	if (!was_cut)
		return from_byte(byte, encoding);
	while (text_continues_utf8(**cursor))
		++*cursor;
	return 0;
}

/* Unicode joins these marks to the preceding kana, but ROMs and terminals give them a cell. */
static bool is_halfwidth_voicing_mark(int32_t point)
{
	return point == 0xff9e || point == 0xff9f;
}

static bool is_invisible(int32_t point)
{
	const utf8proc_property_t *property = utf8proc_get_property(point);

	return property->ignorable || property->category == UTF8PROC_CATEGORY_CF;
}

/* Moves past one grapheme cluster, and keeps its first visible code points as UTF-8. */
static size_t take_cluster(const uint8_t **cursor, uint8_t kept[4 * CLUSTER_POINTS_MAX])
{
	size_t size = 0, points = 0;
	int32_t previous = -1, state = 0;

	while (**cursor) {
		int32_t point;
		const utf8proc_ssize_t length = peek_point(*cursor, &point);

		if (length < 0)
			point = U'\ufffd';
		if (previous >= 0 && (is_halfwidth_voicing_mark(point) ||
				      utf8proc_grapheme_break_stateful(previous, point, &state)))
			break;
		if (!is_invisible(point) && points++ < CLUSTER_POINTS_MAX)
			size += (size_t)utf8proc_encode_char(point, kept + size);
		*cursor += MAX(length, 1);
		previous = point;
	}
	return size;
}

/*
 * Returns the letter for a cluster that starts with this code point. Code points that could combine
 * with a neighbouring cell's letter are replaced.
 */
static letter_t base_letter_of(int32_t point)
{
	const utf8proc_property_t *property = utf8proc_get_property(point);

	if (point < ASCII_END)
		return from_ascii((uint8_t)point);
	/* U+FFFE and U+FFFF are not characters, and XML forbids them. */
	if ((point & 0xfffe) == 0xfffe)
		return U'\ufffd';
	switch (property->boundclass) {
	case UTF8PROC_BOUNDCLASS_OTHER:
	case UTF8PROC_BOUNDCLASS_EXTENDED_PICTOGRAPHIC:
	case UTF8PROC_BOUNDCLASS_LV:
	case UTF8PROC_BOUNDCLASS_LVT:
		return (letter_t)point;
	case UTF8PROC_BOUNDCLASS_CONTROL:
		return ' ';
	case UTF8PROC_BOUNDCLASS_REGIONAL_INDICATOR:
		return U'⚑';
	default:
		return is_halfwidth_voicing_mark(point) ? (letter_t)point : U'\ufffd';
	}
}

/* Moves past one cluster and returns its letter, or 0 if the cluster is invisible. */
static letter_t take_letter(const uint8_t **cursor)
{
	const utf8proc_option_t form_c = UTF8PROC_STABLE | UTF8PROC_COMPOSE;
	uint8_t cluster[4 * CLUSTER_POINTS_MAX];
	int32_t points[DECOMPOSITION_MAX * CLUSTER_POINTS_MAX];
	const size_t size = take_cluster(cursor, cluster);
	utf8proc_ssize_t count = utf8proc_decompose(cluster, (utf8proc_ssize_t)size, points,
						    COUNT_OF(points), form_c);

	if (count <= 0 || (size_t)count > COUNT_OF(points))
		return 0;
	count = utf8proc_normalize_utf32(points, count, form_c);

	const letter_t base = base_letter_of(points[0]);

	return count > 1 && base == (letter_t)points[0] ? with_mark(base, (uint32_t)points[1])
							: base;
}

size_t text_decode(const char *bytes, enum encoding encoding, letter_t *letters, size_t room)
{
	const struct utf8_counts counts = count_utf8(encoding_is_auto(encoding) ? bytes : "");
	const bool is_utf8 = encoding_may_be_utf8(encoding) && counts_suggest_utf8(&counts);
	const uint8_t *at = (const uint8_t *)bytes;
	size_t count = 0;

	while (*at && count < room) {
		int32_t point;

		/*
		 * An ASCII byte is a whole letter unless a mark follows. A control byte always is.
		 */
		if (!is_utf8 || at[0] < ' ' || (at[0] | at[1]) < ASCII_END)
			letters[count] = from_byte(*at++, encoding);
		else if (counts.bad_bytes && peek_point(at, &point) < 0)
			letters[count] = take_bad_bytes(&at, at == (const uint8_t *)bytes, &counts,
							encoding);
		else
			letters[count] = take_letter(&at);
		count += letters[count] != 0;
	}
	return count;
}

int letter_compare(const void *a, const void *b)
{
	return (*(const letter_t *)a > *(const letter_t *)b) -
	       (*(const letter_t *)a < *(const letter_t *)b);
}

enum { HIGH_SURROGATE = 0xd800, LOW_SURROGATE = 0xdc00, SURROGATE_BITS = 0x3ff };

bool utf16_detect(struct utf16 *decoder, const uint8_t *bytes, size_t count)
{
	const unsigned mark = count >= 2 ? (unsigned)bytes[0] << 8 | bytes[1] : 0;
	const bool big_ascii = count >= 4 && !bytes[0] && bytes[1] && !bytes[2];
	const bool little_ascii = count >= 4 && bytes[0] && !bytes[1] && !bytes[3];

	*decoder = (struct utf16){ .big_endian = mark == 0xfeff || big_ascii };
	return decoder->big_endian || mark == 0xfffe || little_ascii;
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
