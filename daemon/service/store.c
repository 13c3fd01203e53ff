#include "service/store.h"

#include "base/problem.h"
#include "base/timer.h"
#include "protocol/state.h"
#include "scene/kept.h"
#include "service/file_writer.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/magic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>

enum {
	/* Long enough to gather a burst of changes, short enough to be on disk within 100 ms. */
	GATHER_US = 25000,
	REST_FACTOR = 4,
	/* To spare an SD card, a disk gets a few saves at once, and then one in each interval. */
	DISK_BURST_SAVES = 5,
	DISK_INTERVAL_US = 5000000,
	RETRY_US = 2000000,
	FILE_BYTES_MAX = 64 * 1024 * 1024,
	SIBLING_SIZE = PATH_SIZE + 32,
};

struct store {
	char path[PATH_SIZE];
	struct scene *scene;
	void (*on_change)(void *context);
	void *context;
	int lock_fd;
	const char *unusable; /* why the path can never work; or NULL */
	bool loaded;
	bool has_failed; /* so the next save must be made even with no change, to show recovery */
	char aside_reason[ERROR_SIZE]; /* if not empty, the file must be set aside before a save */
	bool on_disk;		       /* and not in memory, as under /run */
	uint64_t saved_fingerprint;    /* 0 if it is not known */
	struct event *timer;
	int64_t rests_until_us; /* so that saving a huge scene leaves most of the time to clients */
	int64_t burst_refills_us;
	struct file_writer *writer; /* NULL until there is something to save */
};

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

	if (text && ferror(file)) {
		free(text);
		text = NULL;
	}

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

/* False, with errno set, if a file is there that cannot be read just now. */
static bool load(struct store *store)
{
	struct scene *scene = store->scene;
	const bool had_kept = kept_any(scene);
	size_t size = 0;
	char *text = read_whole(store->path, &size);

	if (!text && errno == EFBIG)
		strcpy(store->aside_reason, "it is not a state file");
	if (!text)
		return errno == ENOENT || errno == EFBIG;
	scene->now_us = clock_now_us();

	const bool has_size = state_is_for_size(text, scene);
	const bool whole = state_decode(scene, text, size, clock_wall_ms(), store->aside_reason);

	free(text);
	/* If the file says all that would be saved, do not write it again. */
	if (whole && !had_kept && has_size)
		store->saved_fingerprint = state_fingerprint(scene);
	scene->kept_changed = kept_any(scene);
	return true;
}

/* Two daemons on one file would each overwrite the other's screens. False with errno set. */
static bool lock(struct store *store)
{
	char name[SIBLING_SIZE];
	struct statfs file_system;
	struct stat status;

	if (store->lock_fd >= 0 && fstat(store->lock_fd, &status) == 0 && status.st_nlink)
		return true;
	/* The lock has gone with its folder, and so has the file. */
	if (store->lock_fd >= 0) {
		close(store->lock_fd);
		store->saved_fingerprint = 0;
	}
	snprintf(name, sizeof(name), "%s.lock", store->path);
	store->lock_fd = open(name, O_RDONLY | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0644);
	if (store->lock_fd >= 0 && flock(store->lock_fd, LOCK_EX | LOCK_NB)) {
		close(store->lock_fd);
		store->lock_fd = -1;
		errno = EWOULDBLOCK;
	}
	if (store->lock_fd < 0)
		return false;
	store->on_disk = fstatfs(store->lock_fd, &file_system) || file_system.f_type != TMPFS_MAGIC;
	return true;
}

/* Do whatever must come before a save. False after reporting what failed. */
static bool prepare(struct store *store)
{
	int error = lock(store) ? 0 : errno;

	const bool had_failed = store->has_failed;

	store->has_failed = true;
	if (!store->loaded && !load(store)) {
		problem_begin(
			PROBLEM_STATE, LEVEL_WARNING,
			"cannot keep screens in %s: %s. Nothing is loaded or saved until it can "
			"be read; check its permissions and its disk",
			store->path, strerror(errno));
		return false;
	}
	store->loaded = true;
	if (!error && *store->aside_reason && !set_aside(store->path, store->aside_reason) &&
	    errno != ENOENT)
		error = errno;
	if (error) {
		file_writer_report(store->path, error, LEVEL_ERROR);
		return false;
	}
	*store->aside_reason = '\0';
	store->has_failed = false;
	if (had_failed)
		store->saved_fingerprint = 0;
	return true;
}

static bool save(struct store *store)
{
	struct scene *scene = store->scene;
	size_t size;

	if (!prepare(store))
		return false;
	scene->now_us = clock_now_us();

	const uint64_t fingerprint = state_fingerprint(scene);

	if (!fingerprint || fingerprint != store->saved_fingerprint) {
		if (!store->writer)
			store->writer = file_writer_start(store->path);

		char *text = store->writer ? state_encode(scene, clock_wall_ms(), &size) : NULL;

		if (!text) {
			file_writer_report(store->path, ENOMEM, LEVEL_ERROR);
			return false;
		}
		file_writer_submit(store->writer, text, size);
		store->saved_fingerprint = fingerprint;
		if (store->on_disk)
			store->burst_refills_us =
				MAX(store->burst_refills_us, scene->now_us) + DISK_INTERVAL_US;
	}
	store->rests_until_us = clock_now_us() + REST_FACTOR * (clock_now_us() - scene->now_us);
	scene->kept_changed = false;
	return true;
}

static void on_timer(evutil_socket_t fd, short what, void *context)
{
	struct store *store = context;

	(void)fd, (void)what;
	if (!save(store))
		timer_set(store->timer, clock_now_us() + RETRY_US);
	store->on_change(store->context);
}

void store_poke(struct store *store)
{
	if (!store || store->unusable || !store->scene->kept_changed ||
	    evtimer_pending(store->timer, NULL))
		return;

	const int64_t allowed_us =
		store->burst_refills_us - (int64_t)(DISK_BURST_SAVES - 1) * DISK_INTERVAL_US;
	const int64_t gathered_us = clock_now_us() + GATHER_US;

	timer_set(store->timer, MAX(gathered_us, MAX(store->rests_until_us, allowed_us)));
}

/* NULL if the path may work, now or later. */
static const char *why_unusable(struct store *store)
{
	struct stat status;

	/* Such as a folder or /dev/null, which must be neither set aside nor replaced. */
	if (stat(store->path, &status) == 0 && !S_ISREG(status.st_mode))
		return "it is not a plain file";
	if (lock(store))
		return NULL;
	if (errno == EWOULDBLOCK)
		return "another glyphd uses it";
	return errno == ENOENT || errno == ENOTDIR ? strerror(errno) : NULL;
}

static void destroy(struct store *store)
{
	file_writer_stop(store->writer);
	event_release(store->timer);
	if (store->lock_fd >= 0)
		close(store->lock_fd);
	free(store);
}

#define UNUSABLE_FORMAT                                                                            \
	"cannot keep screens in %s: %s. Nothing is saved; set [server] state to a file that this " \
	"user may write, or to off"

struct store *store_open(struct event_base *base, struct scene *scene, const char *path,
			 bool required, void (*on_change)(void *context), void *context)
{
	struct store *store = malloc(sizeof(*store));

	if (store) {
		*store = (struct store){
			.scene = scene, .lock_fd = -1, .on_change = on_change, .context = context
		};
		snprintf(store->path, sizeof(store->path), "%s", path);
		store->timer = evtimer_new(base, on_timer, store);
		store->unusable = store->timer ? why_unusable(store) : NULL;
	}
	if (store && store->timer && !(required && store->unusable))
		return store;
	log_error(UNUSABLE_FORMAT, path,
		  store && store->timer ? store->unusable : strerror(ENOMEM));
	if (store)
		destroy(store);
	return NULL;
}

void store_start(struct store *store)
{
	if (store->unusable) {
		problem_begin(PROBLEM_STATE, LEVEL_WARNING, UNUSABLE_FORMAT, store->path,
			      store->unusable);
		return;
	}
	if (kept_any(store->scene)) {
		strcpy(store->aside_reason, "those in use are newer");
		store->loaded = store->scene->kept_changed = true;
	}
	if (!prepare(store))
		timer_set(store->timer, clock_now_us() + RETRY_US);
}

void store_close(struct store *store)
{
	if (!store)
		return;

	const bool is_missing = kept_any(store->scene) && access(store->path, F_OK) != 0;

	if (is_missing)
		store->saved_fingerprint = 0;
	if (!store->unusable && (store->scene->kept_changed || is_missing) && !save(store))
		log_error("the last changes to kept screens were not saved to %s", store->path);
	destroy(store);
}
