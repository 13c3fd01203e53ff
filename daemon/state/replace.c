#include "state/replace.h"

#include "common/message.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdlib.h>
#include <unistd.h>

static bool write_all(int fd, const char *text, size_t size)
{
	for (ssize_t written = 0; size; text += written, size -= (size_t)written)
		if ((written = write(fd, text, size)) < 0)
			return false;
	return fsync(fd) == 0;
}

static void *run(void *context)
{
	struct replacement *replacement = context;
	struct message temporary = message_format("%s.new", replacement->path);

	unlink(temporary.text);

	int fd = open(temporary.text, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
	const bool done = fd >= 0 && write_all(fd, replacement->text, replacement->size) &&
			  rename(temporary.text, replacement->path) == 0;

	replacement->error = done ? 0 : errno;
	if (fd >= 0)
		close(fd);
	unlink(temporary.text);
	fd = open(dirname(temporary.text), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	if (fd >= 0) {
		fsync(fd);
		close(fd);
	}
	return NULL;
}

static int end(struct replacement *replacement, int error)
{
	free(replacement->text);
	replacement->text = NULL;
	return error;
}

int replace_start(struct replacement *replacement)
{
	const int error = thread_start(&replacement->thread, run, replacement);

	return error ? end(replacement, error) : 0;
}

int replace_finish(struct replacement *replacement, bool wait)
{
	if (!replacement->text)
		return 0;
	if ((wait ? pthread_join : pthread_tryjoin_np)(replacement->thread, NULL))
		return EINPROGRESS;
	return end(replacement, replacement->error);
}
