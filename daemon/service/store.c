#include "service/store.h"

#include "base/timer.h"
#include "protocol/state.h"
#include "scene/kept.h"
#include "service/file_writer.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
	/* Long enough to gather a burst of changes, short enough to be on disk within 100 ms. */
	GATHER_US = 25000,
	REST_FACTOR = 4,
	RETRY_US = 1000000,
	FILE_BYTES_MAX = 64 * 1024 * 1024,
	SIBLING_SIZE = PATH_SIZE + 32,
};

struct store {
	char path[PATH_SIZE];
	struct scene *scene;
	int lock_fd;
	struct event *timer;
	int64_t rest_us; /* so that saving a huge scene leaves most of the time to clients */
	struct file_writer *writer; /* NULL until there is something to save */
};

static bool save(struct store *store)
{
	struct scene *scene = store->scene;
	size_t size;

	if (!store->writer)
		store->writer = file_writer_start(store->path);
	scene->now_us = clock_now_us();

	char *text = store->writer ? state_encode(scene, clock_wall_ms(), &size) : NULL;

	store->rest_us = REST_FACTOR * (clock_now_us() - scene->now_us);
	if (!text) {
		log_error("cannot save kept screens to %s: out of memory", store->path);
		return false;
	}
	file_writer_submit(store->writer, text, size);
	scene->kept_changed = false;
	return true;
}

static void on_timer(evutil_socket_t fd, short what, void *context)
{
	struct store *store = context;

	(void)fd, (void)what;
	if (!save(store))
		timer_set(store->timer, clock_now_us() + RETRY_US);
}

void store_poke(struct store *store)
{
	if (store && store->scene->kept_changed && !evtimer_pending(store->timer, NULL))
		timer_set(store->timer, clock_now_us() + MAX(GATHER_US, store->rest_us));
}

/* Terminated, for the caller to free; or NULL with errno set. */
static char *read_whole(const char *path, size_t *size)
{
	FILE *file = fopen(path, "re");
	struct stat status;
	char *text = NULL;

	if (!file)
		return NULL;
	errno = EFBIG;
	if (fstat(fileno(file), &status) == 0 && status.st_size <= FILE_BYTES_MAX)
		text = calloc(1, (size_t)status.st_size + 1);
	if (text)
		*size = fread(text, 1, (size_t)status.st_size, file);

	const int error = errno;

	fclose(file);
	errno = error;
	return text;
}

/* Under a name that nothing has yet. False with errno set. */
static bool set_aside(const char *path, const char *problem)
{
	char aside[SIBLING_SIZE];
	unsigned number = 0;

	do
		snprintf(aside, sizeof(aside), "%s.aside-%u", path, ++number);
	while (access(aside, F_OK) == 0);
	if (rename(path, aside))
		return false;
	log_warning("cannot take kept screens from %s: %s; the file is now %s", path, problem,
		    aside);
	return true;
}

/* False, with errno set, if a file is there that must not be overwritten. */
static bool load(struct store *store)
{
	struct scene *scene = store->scene;
	char problem[ERROR_SIZE];
	size_t size = 0;

	if (kept_any(scene))
		return access(store->path, F_OK) ||
		       set_aside(store->path, "those in use are newer");

	char *text = read_whole(store->path, &size);

	if (!text)
		return errno == ENOENT ||
		       (errno != ENOMEM && set_aside(store->path, strerror(errno)));
	scene->now_us = clock_now_us();

	const bool whole = state_decode(scene, text, size, clock_wall_ms(), problem);

	free(text);
	scene->kept_changed = !whole && kept_any(scene);
	return whole || set_aside(store->path, problem);
}

/* Two daemons on one file would each overwrite the other's screens. */
static bool lock(struct store *store)
{
	char name[SIBLING_SIZE];

	snprintf(name, sizeof(name), "%s.lock", store->path);
	store->lock_fd = open(name, O_RDONLY | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0644);
	return store->lock_fd >= 0 && flock(store->lock_fd, LOCK_EX | LOCK_NB) == 0;
}

/* Such as a folder or /dev/null, which must be neither set aside nor replaced. */
static bool is_special(const char *path)
{
	struct stat status;

	return stat(path, &status) == 0 && !S_ISREG(status.st_mode);
}

static void destroy(struct store *store)
{
	file_writer_stop(store->writer);
	event_release(store->timer);
	if (store->lock_fd >= 0)
		close(store->lock_fd);
	free(store);
}

struct store *store_open(struct event_base *base, struct scene *scene, const char *path,
			 enum log_level failure_level)
{
	struct store *store = malloc(sizeof(*store));
	const bool special = is_special(path);

	if (store) {
		*store = (struct store){ .scene = scene, .lock_fd = -1 };
		snprintf(store->path, sizeof(store->path), "%s", path);
		store->timer = evtimer_new(base, on_timer, store);
	}
	if (!special && store && store->timer && lock(store) && load(store))
		return store;
	log_at(failure_level,
	       "cannot keep screens in %s: %s; set [server] state to a file that this user may "
	       "write, or to off",
	       path,
	       special		      ? "it is not a plain file"
	       : errno == EWOULDBLOCK ? "another glyphd uses it"
				      : strerror(errno));
	if (store)
		destroy(store);
	return NULL;
}

void store_close(struct store *store)
{
	if (!store)
		return;
	if (store->scene->kept_changed)
		save(store);
	destroy(store);
}
