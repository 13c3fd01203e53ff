#include "glyph/substitute.h"

#include <utf8proc.h>

enum { NEGATING_STROKE = 0x338 };

struct substitute {
	letter_t letter, replacement;
};

static const struct substitute look_alikes[] = {
#include "look_alikes.inc"
};

static const struct substitute stand_ins[] = {
#include "stand_ins.inc"
};

size_t letter_parts(letter_t letter, uint32_t parts[LETTER_PARTS_MAX])
{
	const utf8proc_ssize_t room = LETTER_PARTS_MAX - 1;
	utf8proc_ssize_t count = utf8proc_decompose_char(
		(int32_t)letter_base(letter), (int32_t *)parts, room, UTF8PROC_DECOMPOSE, NULL);

	if (count < 1 || count > room) {
		parts[0] = letter_base(letter);
		count = 1;
	}
	if (letter_mark(letter))
		parts[count++] = letter_mark(letter);
	return (size_t)count;
}

/* Returns the single code point of which the letter is a variant, as ² is of 2, or else 0. */
static letter_t plain_form(letter_t letter)
{
	int32_t plain;
	const utf8proc_ssize_t count = utf8proc_decompose_char(
		(int32_t)letter, &plain, 1, UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT, NULL);

	return count == 1 && (letter_t)plain != letter ? (letter_t)plain : 0;
}

letter_t look_alike_of(letter_t letter)
{
	const struct substitute *listed = LETTER_FIND(look_alikes, letter);
	const utf8proc_property_t *property = utf8proc_get_property((int32_t)letter);

	if (listed)
		return listed->replacement;
	if (property->category == UTF8PROC_CATEGORY_ZS && letter != ' ')
		return ' ';
	if (property->decomp_type == UTF8PROC_DECOMP_TYPE_WIDE ||
	    property->decomp_type == UTF8PROC_DECOMP_TYPE_NARROW ||
	    property->decomp_type == UTF8PROC_DECOMP_TYPE_FONT)
		return plain_form(letter);
	return 0;
}

letter_t stand_in_of(letter_t letter)
{
	const struct substitute *listed = LETTER_FIND(stand_ins, letter);
	uint32_t parts[LETTER_PARTS_MAX];

	if (listed)
		return listed->replacement;
	if (letter >= U'ぁ' && letter <= U'ゖ')
		return letter + (U'ァ' - U'ぁ');

	const size_t count = letter_parts(letter, parts);

	/* A sign such as ≠ would say the opposite without its stroke. */
	if (parts[count - 1] == NEGATING_STROKE)
		return '?';
	if (count > 1)
		return letter_mark(letter) ? letter_base(letter) : parts[0];

	letter_t plainer = look_alike_of(letter);

	if (!plainer)
		plainer = plain_form(letter);
	return plainer ? plainer : '?';
}
