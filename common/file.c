#include "common/file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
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

bool file_close(FILE *file)
{
	const bool failed = ferror(file);

	return fclose(file) == 0 && !failed;
}
