#include "client/input.h"

#include "common/clock.h"

#include <ctype.h>
#include <errno.h>
#include <poll.h>
#include <string.h>
#include <uchar.h>
#include <unistd.h>

enum { ESCAPE = 0x1b, DELETE = 0x7f, CHUNK_SIZE = 65536 };

/* Text that is called Latin-1 is usually Windows-1252, which has these letters from 0x80 on. */
static const char16_t windows_1252[] = u"€ ‚ƒ„…†‡ˆ‰Š‹Œ Ž  ‘’“”•–—˜™š›œ žŸ";

static letter_t from_latin1(char byte)
{
	const size_t index = (size_t)(uint8_t)byte - 0x80;
	letter_t letter = ' ';

	if (index < COUNT_OF(windows_1252) - 1)
		return windows_1252[index];
	text_decode((const char[]){ byte, '\0' }, ENCODING_LATIN1, &letter, 1);
	return letter;
}

/* The locale is judged by its name, because a locale that ssh passes on is often not installed. */
static bool is_locale_utf8(void)
{
	static const char *const variables[] = { "LC_ALL", "LC_CTYPE", "LANG" };

	for (size_t i = 0; i < COUNT_OF(variables); i++) {
		const char *name = getenv(variables[i]);

		if (name && *name)
			return strcasestr(name, "utf-8") || strcasestr(name, "utf8");
	}
	return false;
}

/*
 * Returns the size of the truncated UTF-8 letter at `at`, or 0 if the bytes make sense as Latin-1
 * or do not end a word. So "BeyoncÃ" and "21Â" count as truncated, but "café", "IRMÃ" and "5 Å" do
 * not.
 */
static size_t cut_letter_size(const uint8_t *at, uint8_t before)
{
	const bool is_capital = *at >= 0xc2 && *at <= 0xde && *at != 0xd7;
	/* Â, â and ðŸ begin the usual signs and emoji in UTF-8, and end no word in Latin-1. */
	const bool ends_no_word = *at == 0xc2 || *at == 0xe2 || (*at == 0xf0 && at[1] == 0x9f);
	/* Ã, Î, Ï, Ð, ã and ð begin common letters in UTF-8, and none is a word by itself. */
	const bool is_no_word = strchr("\xc3\xce\xcf\xd0\xe3\xf0", *at);
	size_t size = 1;

	while (text_continues_utf8(at[size]))
		size++;
	if (isalpha(at[size]))
		return 0;
	if (ends_no_word || (islower(before) && is_capital) || (!isalpha(before) && is_no_word))
		return size;
	return 0;
}

/*
 * Copies the line without the truncated letters that `cut -b` leaves. Returns false if the line has
 * any other bytes beyond ASCII.
 */
static bool drop_cut_letters(const char *line, char ascii[TEXT_SIZE])
{
	size_t length = 0;

	for (const uint8_t *at = (const uint8_t *)line; *at;) {
		if (isascii(*at)) {
			ascii[length++] = (char)*at++;
			continue;
		}

		const size_t size = cut_letter_size(at, length ? (uint8_t)ascii[length - 1] : 0);

		if (!size)
			return false;
		at += size;
	}
	ascii[length] = '\0';
	return true;
}

static void deliver(struct input *input, enum line_end end)
{
	char utf8[TEXT_SIZE] = "";
	size_t length = 0;

	input->line[input->length] = '\0';
	input->partial_since_us = 0;
	if (input->encoding != ENCODING_AUTO || text_looks_like_utf8(input->line)) {
		input->deliver(input->context, input->line, end);
		return;
	}
	if (is_locale_utf8() && drop_cut_letters(input->line, utf8)) {
		input->deliver(input->context, utf8, end);
		return;
	}
	for (const char *byte = input->line; *byte; byte++) {
		if (length + LETTER_UTF8_SIZE > sizeof(utf8)) {
			input->deliver(input->context, utf8, LINE_TOO_LONG);
			length = 0;
		}
		length += letter_to_utf8(from_latin1(*byte), utf8 + length);
	}
	input->deliver(input->context, utf8, end);
}

static void end_line(struct input *input, enum line_end end)
{
	deliver(input, end);
	input->length = 0;
	input->returned = input->rewritten = false;
	input->escape = ESCAPE_NONE;
}

static void add_byte(struct input *input, char byte)
{
	if (input->returned)
		input->length = 0;
	input->returned = false;
	/* Break between characters, so that both parts are still UTF-8. */
	if (input->length + (text_continues_utf8((uint8_t)byte) ? 1 : UTF8_SIZE_MAX) >=
	    sizeof(input->line))
		end_line(input, LINE_TOO_LONG);
	input->line[input->length++] = byte;
	if (!input->partial_since_us)
		input->partial_since_us = clock_now_us();
}

static void erase_character(struct input *input)
{
	input->line[input->length] = '\0';

	const bool utf8 = text_looks_like_utf8(input->line);

	while (input->length && text_continues_utf8((uint8_t)input->line[--input->length]) && utf8)
		continue;
}

/* This follows ECMA-48. A control string, such as a window title, ends at a bell or at ESC \. */
static enum escape next_escape(enum escape state, uint8_t byte)
{
	if (byte == ESCAPE)
		return ESCAPE_BEGUN;
	if (state == ESCAPE_STRING)
		return byte == '\a' ? ESCAPE_NONE : state;
	if (state == ESCAPE_CSI)
		return byte < '@' ? state : ESCAPE_NONE;
	if (state == ESCAPE_BEGUN && byte == '[')
		return ESCAPE_CSI;
	if (state == ESCAPE_BEGUN && byte && strchr("]PX^_", byte))
		return ESCAPE_STRING;
	return byte < '0' ? ESCAPE_TAIL : ESCAPE_NONE;
}

/* Obeys the sequences with which progress meters move back over their line. */
static void apply_csi(struct input *input, uint8_t command)
{
	const unsigned count = MAX(input->parameter, 1);

	if (command == 'G' || command == 'K' || command == 'D')
		input->rewritten = true;
	if ((command == 'G' && count == 1) || (command == 'K' && input->parameter) ||
	    (command == 'D' && count >= input->length))
		input->returned = true;
	else if (command == 'G')
		input->length = MIN(input->length, count - 1);
	else if (command == 'D')
		for (unsigned i = 0; i < count; i++)
			erase_character(input);
}

static void take_escape_byte(struct input *input, uint8_t byte)
{
	if (input->escape != ESCAPE_CSI)
		input->parameter = 0;
	else if (byte >= '0' && byte <= '9')
		input->parameter = MIN(input->parameter * 10 + byte - '0', TEXT_SIZE);
	else
		apply_csi(input, byte);
	input->escape = next_escape(input->escape, byte);
}

static void take_byte(struct input *input, uint8_t byte)
{
	const bool is_rom_code = input->encoding == ENCODING_RAW && byte >= 0x10;

	if (byte == '\n')
		end_line(input, LINE_ENDED);
	else if (!is_rom_code && (byte == ESCAPE || input->escape != ESCAPE_NONE))
		take_escape_byte(input, byte);
	else if (byte == '\r')
		input->returned = input->rewritten = true;
	else if (byte == '\b')
		erase_character(input);
	else if (byte == '\t')
		add_byte(input, ' ');
	else if (is_rom_code || (byte >= ' ' && byte != DELETE))
		add_byte(input, (char)byte);
}

static void take_input_byte(struct input *input, uint8_t byte)
{
	uint8_t utf8[UTF8_SIZE_MAX] = { byte };
	const size_t size = input->form == FORM_UTF16 ? utf16_decode(&input->utf16, byte, utf8) : 1;

	for (size_t i = 0; i < size; i++)
		take_byte(input, utf8[i]);
}

/* Tells UTF-16 from other input by the first bytes. Returns the size of a UTF-8 byte-order mark. */
static size_t detect_form(struct input *input, const uint8_t *bytes, size_t count)
{
	const bool is_unicode = encoding_may_be_utf8(input->encoding);

	input->form =
		is_unicode && utf16_detect(&input->utf16, bytes, count) ? FORM_UTF16 : FORM_BYTES;
	return is_unicode && count >= 3 && memcmp(bytes, "\xef\xbb\xbf", 3) == 0 ? 3 : 0;
}

bool input_read(struct input *input)
{
	static uint8_t chunk[CHUNK_SIZE];
	const ssize_t count = read(STDIN_FILENO, chunk, sizeof(chunk));

	if (count < 0 && errno != EAGAIN && errno != EINTR)
		cli_fail(EXIT_USAGE, "cannot read standard input: %s", strerror(errno));
	if (count < 0) {
		poll(&(struct pollfd){ .fd = STDIN_FILENO, .events = POLLIN }, 1, -1);
		return true;
	}
	if (count == 0) {
		if (input->length)
			end_line(input, LINE_ENDED);
		return false;
	}

	size_t at = input->form == FORM_UNKNOWN ? detect_form(input, chunk, (size_t)count) : 0;

	for (; at < (size_t)count; at++)
		take_input_byte(input, chunk[at]);
	if (input->rewritten && input->length)
		input_deliver_partial(input);
	return true;
}

/* Returns how many bytes at the end of the line begin a UTF-8 letter without finishing it. */
static size_t unfinished_size(const struct input *input)
{
	for (size_t size = 1; size < UTF8_SIZE_MAX && size <= input->length; size++) {
		const uint8_t byte = (uint8_t)input->line[input->length - size];
		const size_t needed = byte >= 0xf0 ? 4 : byte >= 0xe0 ? 3 : byte >= 0xc0 ? 2 : 1;

		if (!text_continues_utf8(byte))
			return size < needed ? size : 0;
	}
	return 0;
}

void input_deliver_partial(struct input *input)
{
	const size_t length = input->length;
	const size_t shown =
		length - (encoding_may_be_utf8(input->encoding) ? unfinished_size(input) : 0);
	const char held_back = input->line[shown];

	input->length = shown;
	deliver(input, LINE_SO_FAR);
	input->line[shown] = held_back;
	input->length = length;
}

static void take_argument(struct input *input, const char *argument, bool split_at_newlines)
{
	for (const char *byte = argument; *byte; byte++) {
		if (*byte == '\n' && !byte[1])
			break;
		if (*byte == '\n' && !split_at_newlines) {
			input->returned = false;
			add_byte(input, ' ');
		} else {
			take_byte(input, (uint8_t)*byte);
		}
	}
	end_line(input, LINE_ENDED);
}

static void keep_first_part(void *line, const char *text, enum line_end end)
{
	(void)end;
	if (!*(char *)line)
		snprintf(line, TEXT_SIZE, "%s", text);
}

void input_clean(char line[TEXT_SIZE], const char *argument, enum encoding encoding)
{
	struct input input = { .encoding = encoding, .deliver = keep_first_part, .context = line };

	*line = '\0';
	take_argument(&input, argument, false);
}

static void add_line(void *context, const char *text, enum line_end end)
{
	struct lines *lines = context;

	if (end == LINE_SO_FAR)
		return;

	const bool is_rest = lines->in_long_line;

	lines->in_long_line = end == LINE_TOO_LONG;
	if (is_rest)
		return;
	if (lines->count == lines->most) {
		lines->overflowed |= *text != '\0';
		return;
	}
	snprintf(lines->text[lines->count++], TEXT_SIZE, "%s", text);
	if (end == LINE_TOO_LONG)
		cli_note("line %zu is cut at about %d bytes", lines->count, TEXT_SIZE);
}

struct lines *input_gather_lines(const struct args *args, enum encoding encoding, size_t most,
				 bool split_at_newlines)
{
	static struct lines lines;
	struct input input = { .encoding = encoding, .deliver = add_line, .context = &lines };

	lines.most = MIN(most, LINES_MAX);
	for (size_t i = 0; i < args->operand_count; i++)
		take_argument(&input, args->operands[i], split_at_newlines);
	while (!args->operand_count && !lines.overflowed && input_read(&input))
		continue;
	return &lines;
}
