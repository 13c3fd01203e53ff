#include "common/message.h"

#include <ctype.h>
#include <string.h>
#include <utf8proc.h>

struct message message_format(const char *format, ...)
{
	struct message message;

	FORMAT_INTO(message.text, format);
	return message;
}

void message_add(struct message *message, const char *format, ...)
{
	const size_t used = strlen(message->text);
	va_list args;

	va_start(args, format);
	vsnprintf(message->text + used, sizeof(message->text) - used, format, args);
	va_end(args);
}

void message_list(struct message *message, const char *item)
{
	message_add(message, "%s%s", message->text[0] ? ", " : "", item);
	if (strlen(message->text) == sizeof(message->text) - 1)
		memcpy(&message->text[sizeof(message->text) - sizeof("...")], "...", sizeof("..."));
}

enum { COMPARED_MAX = 24 };

static bool same_letter(char a, char b)
{
	return tolower((unsigned char)a) == tolower((unsigned char)b);
}

/* Counts the letters that must be added, dropped, changed or swapped to turn a into b. */
static size_t edit_distance(const char *a, const char *b)
{
	const size_t rows = strnlen(a, COMPARED_MAX), cols = strnlen(b, COMPARED_MAX);
	size_t cost[COMPARED_MAX + 1][COMPARED_MAX + 1] = { 0 };

	for (size_t i = 0; i <= rows; i++)
		cost[i][0] = i;
	for (size_t j = 0; j <= cols; j++)
		cost[0][j] = j;
	for (size_t i = 1; i <= rows; i++)
		for (size_t j = 1; j <= cols; j++) {
			size_t least = cost[i - 1][j - 1] + !same_letter(a[i - 1], b[j - 1]);

			least = MIN(least, MIN(cost[i - 1][j], cost[i][j - 1]) + 1);
			if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
			    same_letter(a[i - 2], b[j - 1]))
				least = MIN(least, cost[i - 2][j - 2] + 1);
			cost[i][j] = least;
		}
	return cost[rows][cols];
}

static const char *next_digit(const char *text)
{
	return text + strcspn(text, "0123456789");
}

static bool same_digits(const char *a, const char *b)
{
	for (a = next_digit(a), b = next_digit(b); *a && *a == *b;) {
		a = next_digit(a + 1);
		b = next_digit(b + 1);
	}
	return *a == *b;
}

/*
 * Different digits name a different chip or size: sh1107 is not a misspelling of sh1106. Only a
 * single digit that was left out, added or swapped with its neighbour counts as a typing mistake.
 */
static bool is_another_model(const char *typed, const char *valid, size_t distance)
{
	size_t changed_places = 0;

	for (size_t i = 0; typed[i] && valid[i]; i++)
		changed_places += !same_letter(typed[i], valid[i]);

	const bool replaces_a_letter = strlen(typed) == strlen(valid) && changed_places == 1;

	return *next_digit(typed) && !same_digits(typed, valid) &&
	       (distance > 1 || replaces_a_letter);
}

/* Returns whether typed is the part of valid before a dash, as sh1106 is of sh1106-128x64. */
static bool is_first_part(const char *typed, const char *valid)
{
	return strncasecmp(typed, valid, strlen(typed)) == 0 && valid[strlen(typed)] == '-';
}

void spelling_offer(struct spelling *spelling, const char *valid)
{
	const char *typed = spelling->typed;
	const size_t distance = is_first_part(typed, valid) ? 1 : edit_distance(typed, valid);
	const size_t longer = MAX(strnlen(typed, COMPARED_MAX), strlen(valid));

	message_list(&spelling->offered, valid);
	if (2 * distance > longer || is_another_model(typed, valid, distance))
		return;
	if (!spelling->nearest || distance < spelling->distance) {
		spelling->nearest = valid;
		spelling->distance = distance;
	}
}

struct message spelling_advice(const struct spelling *spelling)
{
	if (spelling->nearest)
		return message_format("did you mean \"%s\"?", spelling->nearest);
	return message_format("%sexpected one of: %s",
			      *next_digit(spelling->typed) ? "it is not supported; " : "",
			      spelling->offered.text);
}

enum { LONGEST_PIECE = sizeof("\\xff") };

static bool is_printable(int32_t point)
{
	const utf8proc_category_t category = utf8proc_category(point);

	return category != UTF8PROC_CATEGORY_CC && category != UTF8PROC_CATEGORY_CF &&
	       category != UTF8PROC_CATEGORY_ZL && category != UTF8PROC_CATEGORY_ZP &&
	       (point & 0xfffe) != 0xfffe;
}

char *printable(char *out, size_t room, const char *text)
{
	size_t used = 0;

	while (*text && used + LONGEST_PIECE <= room) {
		utf8proc_int32_t point;
		const utf8proc_ssize_t size = utf8proc_iterate(
			(const utf8proc_uint8_t *)text, (utf8proc_ssize_t)strnlen(text, 4), &point);

		if (size > 0 && is_printable(point)) {
			memcpy(out + used, text, (size_t)size);
			used += (size_t)size;
			text += size;
		} else {
			used += (size_t)snprintf(out + used, LONGEST_PIECE, "\\x%02x",
						 (uint8_t)*text++);
		}
	}
	out[used] = '\0';
	return out;
}
