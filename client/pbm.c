#include "client/pbm.h"

#include <ctype.h>
#include <string.h>

enum { SIDE_MAX = 65535 };

static const char too_short[] = "it ends before its last dot";

struct pbm_reader {
	const uint8_t *at, *end;
};

static void skip_comment(struct pbm_reader *in)
{
	if (in->at < in->end && *in->at == '#')
		while (in->at < in->end && *in->at != '\n' && *in->at != '\r')
			in->at++;
}

static void skip_blanks(struct pbm_reader *in)
{
	for (skip_comment(in); in->at < in->end && isspace(*in->at); skip_comment(in))
		in->at++;
}

/* Reads the width or the height. Returns 0 if there is no valid number. */
static unsigned read_side(struct pbm_reader *in)
{
	unsigned side = 0;

	for (skip_blanks(in); in->at < in->end && isdigit(*in->at); in->at++) {
		side = side * 10 + (unsigned)(*in->at - '0');
		if (side > SIDE_MAX)
			return 0;
	}
	return side;
}

static const char *read_plain(struct pbm *picture, struct pbm_reader *in)
{
	for (unsigned y = 0; y < picture->height; y++) {
		for (unsigned x = 0; x < picture->width; x++, in->at++) {
			skip_blanks(in);
			if (in->at == in->end)
				return too_short;
			if (*in->at != '0' && *in->at != '1')
				return "its dots must be 0 or 1";
			if (y < PBM_HEIGHT_MAX && x < PBM_WIDTH_MAX)
				picture->black[y][x] = *in->at == '1';
		}
	}
	return NULL;
}

static const char *read_raw(struct pbm *picture, struct pbm_reader *in)
{
	const size_t stride = (picture->width + 7) / 8, size = stride * picture->height;

	skip_comment(in);
	if ((size_t)(in->end - in->at) <= size)
		return too_short;
	/*
	 * One blank ends the header. If the file's size shows that it is a CRLF, skip both bytes.
	 */
	if ((size_t)(in->end - in->at) == size + 2 && memcmp(in->at, "\r\n", 2) == 0)
		in->at++;
	if (!isspace(*in->at++))
		return "a blank must follow its height";
	for (unsigned y = 0; y < picture->height && y < PBM_HEIGHT_MAX; y++)
		for (unsigned x = 0; x < picture->width && x < PBM_WIDTH_MAX; x++)
			picture->black[y][x] = in->at[y * stride + x / 8] >> (7 - x % 8) & 1;
	return NULL;
}

const char *pbm_parse(struct pbm *picture, const uint8_t *bytes, size_t size)
{
	const size_t mark = size >= 3 && memcmp(bytes, "\xef\xbb\xbf", 3) == 0 ? 3 : 0;

	memset(picture, 0, sizeof(*picture));
	if (size >= 2 && (memcmp(bytes, "\xff\xfe", 2) == 0 || memcmp(bytes, "\xfe\xff", 2) == 0))
		return "it was saved as UTF-16; save it as ASCII";
	if (size < mark + 2 || bytes[mark] != 'P' ||
	    (bytes[mark + 1] != '1' && bytes[mark + 1] != '4'))
		return "it does not begin with P1 or P4; convert it, as with `convert FILE "
		       "-background white -flatten pbm:-`";

	struct pbm_reader in = { bytes + mark + 2, bytes + size };

	picture->width = read_side(&in);
	picture->height = picture->width ? read_side(&in) : 0;
	if (!picture->height)
		return "its width and height must be numbers from 1 to 65535";
	return bytes[mark + 1] == '1' ? read_plain(picture, &in) : read_raw(picture, &in);
}
