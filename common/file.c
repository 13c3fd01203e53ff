#include "common/file.h"

#include "common/text.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { FIRST_ROOM = 1024, NUMBER_TEXT_MAX = 32 };

/* Returns 0 or an errno. */
static int read_all(int fd, size_t size_max, char **bytes, size_t *size)
{
	for (size_t room = 0; *size <= size_max;) {
		if (*size == room) {
			room = MAX(2 * room, FIRST_ROOM);

			char *larger = realloc(*bytes, room + 1);

			if (!larger)
				return ENOMEM;
			*bytes = larger;
		}

		const ssize_t count = read(fd, *bytes + *size, room - *size);

		if (count <= 0) {
			(*bytes)[*size] = '\0';
			return count ? errno : 0;
		}
		*size += (size_t)count;
	}
	return EFBIG;
}

char *file_read(const char *path, size_t size_max, size_t *size)
{
	const int fd = path ? open(path, O_RDONLY | O_CLOEXEC) : STDIN_FILENO;
	char *bytes = NULL;

	*size = 0;
	if (fd < 0)
		return NULL;

	const int error = read_all(fd, size_max, &bytes, size);

	close(fd);
	if (error)
		free(bytes);
	errno = error;
	return error ? NULL : bytes;
}

bool file_read_number(const char *path, int base, unsigned long *number)
{
	size_t size;
	char *text = file_read(path, NUMBER_TEXT_MAX, &size);

	if (!text)
		return false;
	*number = strtoul(text, NULL, base);
	free(text);
	return true;
}

char *file_decode(const uint8_t *bytes, size_t size, size_t *length)
{
	struct utf16 decoder;
	const bool is_utf16 = utf16_detect(&decoder, bytes, size);
	/* Two bytes of UTF-16 make at most three of UTF-8. */
	uint8_t *text = calloc(1, size + size / 2 + UTF8_SIZE_MAX);

	*length = 0;
	for (size_t i = 0; text && i < size; i++) {
		text[*length] = is_utf16 ? 0 : bytes[i];
		*length += is_utf16 ? utf16_decode(&decoder, bytes[i], text + *length) : 1;
	}
	return (char *)text;
}

char *file_take_line(char **cursor)
{
	char *line = *cursor, *end = line + strcspn(line, "\r\n");

	*cursor = end + (strncmp(end, "\r\n", 2) == 0 ? 2 : strnlen(end, 1));
	*end = '\0';
	return line;
}

/* Copying from a web page brings no-break spaces, and joining files brings byte order marks. */
static const char *const blanks[] = { " ", "\t", "\f", "\v", "\u00a0", "\ufeff" };

static size_t blank_length(const char *text)
{
	for (size_t i = 0; i < COUNT_OF(blanks); i++)
		if (strncmp(text, blanks[i], strlen(blanks[i])) == 0)
			return strlen(blanks[i]);
	return 0;
}

char *file_trim(char *text)
{
	while (blank_length(text))
		text += blank_length(text);

	char *end = text;

	for (char *at = text; *at;) {
		const size_t blank = blank_length(at);

		at += blank ? blank : 1;
		if (!blank)
			end = at;
	}
	*end = '\0';
	return text;
}

bool file_close(FILE *file)
{
	const bool failed = ferror(file);

	return fclose(file) == 0 && !failed;
}
