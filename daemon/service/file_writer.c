#include "service/file_writer.h"

#include "base/problem.h"
#include "base/thread.h"
#include "config/hardware.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { FILE_MODE = 0600, RETRY_S = 2 };

struct file_writer {
	char path[PATH_SIZE];
	pthread_t thread;
	pthread_mutex_t lock;
	pthread_cond_t wake;
	char *text; /* waiting to be written, or NULL */
	size_t size;
	bool stopping;
};

void file_writer_report(const char *path, int error, enum log_level level)
{
	problem_begin(
		PROBLEM_STATE, level,
		"cannot save kept screens to %s: %s. Nothing is saved until that works; check "
		"that the folder exists, and its free space and permissions",
		path, strerror(error));
}

static bool write_all(int fd, const char *text, size_t size)
{
	while (size) {
		const ssize_t written = write(fd, text, size);

		if (written < 0 && errno != EINTR)
			return false;
		text += MAX(0, written);
		size -= (size_t)MAX(0, written);
	}
	return fsync(fd) == 0;
}

static void sync_folder(const char *path)
{
	char copy[PATH_SIZE];

	snprintf(copy, sizeof(copy), "%s", path);

	const int fd = open(dirname(copy), O_RDONLY | O_DIRECTORY | O_CLOEXEC);

	if (fd >= 0) {
		fsync(fd);
		close(fd);
	}
}

static bool replace(const char *path, const char *text, size_t size)
{
	char draft[PATH_SIZE + sizeof(".new")];

	snprintf(draft, sizeof(draft), "%s.new", path);
	unlink(draft);

	const int fd = open(draft, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, FILE_MODE);
	const bool done = fd >= 0 && write_all(fd, text, size) && rename(draft, path) == 0;

	if (done) {
		sync_folder(path);
		problem_end(PROBLEM_STATE, "kept screens are being saved again");
	} else {
		file_writer_report(path, errno, LEVEL_ERROR);
	}
	if (fd >= 0)
		close(fd);
	if (!done)
		unlink(draft);
	return done;
}

/* Called and returning with the lock held. What failed is tried again unless there is newer. */
static void write_waiting(struct file_writer *writer)
{
	char *text = writer->text;
	const size_t size = writer->size;
	const bool last_chance = writer->stopping;
	struct timespec retry_at;

	writer->text = NULL;
	pthread_mutex_unlock(&writer->lock);

	const bool done = replace(writer->path, text, size);

	pthread_mutex_lock(&writer->lock);
	if (!done && last_chance)
		log_error("the last changes to kept screens were not saved to %s", writer->path);
	if (done || writer->text || last_chance) {
		free(text);
		return;
	}
	writer->text = text;
	writer->size = size;
	clock_gettime(CLOCK_REALTIME, &retry_at);
	retry_at.tv_sec += RETRY_S;
	if (!writer->stopping)
		pthread_cond_timedwait(&writer->wake, &writer->lock, &retry_at);
}

static void *run(void *context)
{
	struct file_writer *writer = context;

	pthread_mutex_lock(&writer->lock);
	while (writer->text || !writer->stopping) {
		if (writer->text)
			write_waiting(writer);
		else
			pthread_cond_wait(&writer->wake, &writer->lock);
	}
	pthread_mutex_unlock(&writer->lock);
	return NULL;
}

struct file_writer *file_writer_start(const char *path)
{
	struct file_writer *writer = malloc(sizeof(*writer));

	if (!writer)
		return NULL;
	*writer = (struct file_writer){ .lock = PTHREAD_MUTEX_INITIALIZER,
					.wake = PTHREAD_COND_INITIALIZER };
	snprintf(writer->path, sizeof(writer->path), "%s", path);
	if (thread_start(&writer->thread, run, writer) == 0)
		return writer;
	free(writer);
	return NULL;
}

void file_writer_submit(struct file_writer *writer, char *text, size_t size)
{
	pthread_mutex_lock(&writer->lock);
	free(writer->text);
	writer->text = text;
	writer->size = size;
	pthread_cond_signal(&writer->wake);
	pthread_mutex_unlock(&writer->lock);
}

void file_writer_stop(struct file_writer *writer)
{
	if (!writer)
		return;
	pthread_mutex_lock(&writer->lock);
	writer->stopping = true;
	pthread_cond_signal(&writer->wake);
	pthread_mutex_unlock(&writer->lock);
	pthread_join(writer->thread, NULL);
	free(writer);
}
