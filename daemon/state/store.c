/* Decides when to load and save the state file, and writes it without delaying clients. */
#include "state/store.h"

#include "base/log.h"
#include "base/thread.h"
#include "base/timer.h"
#include "common/file.h"
#include "common/message.h"
#include "scene/kept.h"
#include "state/format.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <linux/magic.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>

/* A new text for the state file, which a thread is writing. */
struct replacement {
	const char *path;
	char *text; /* from malloc; NULL when no replacement is under way */
	size_t size;
	pthread_t thread;
	int error; /* an errno, or 0 */
};

static bool write_all(int fd, const char *text, size_t size)
{
	for (ssize_t written = 0; size; text += written, size -= (size_t)written)
		if ((written = write(fd, text, size)) < 0)
			return false;
	return fsync(fd) == 0;
}

/* Runs on its own thread, so that a slow SD card delays no client. It is atomic and durable. */
static void *replace_file(void *context)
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

enum {
	/* This wait gathers a burst of changes, and still has them on disk within 100 ms. */
	GATHER_US = 25000,
	/* After a save, clients get this many times as long as encoding the scene took. */
	PAUSE_FACTOR = 4,
	/* To spare an SD card, a disk gets a few saves at once, and then one in each interval. */
	DISK_BURST_SAVES = 5,
	DISK_INTERVAL_US = 5000000,
	RETRY_US = 2000000,
	FILE_BYTES_MAX = 64 * 1024 * 1024,
};

struct store {
	char path[PATH_SIZE];
	struct scene *scene;
	void (*on_change)(void *context);
	void *context;
	int lock_fd;
	const char *unusable; /* why the path can never work, or NULL */
	bool loaded;
	char aside_reason[ERROR_SIZE]; /* if not empty, the file must be set aside before a save */
	bool on_disk;		       /* false on a tmpfs, such as /run */
	uint64_t saved_fingerprint;    /* 0 if it is not known */
	struct timer timer;
	int64_t not_before_us;	  /* the earliest time for the next save */
	int64_t burst_refills_us; /* when a whole burst of saves is allowed again */
	struct replacement replacement;
};

/* Logs a failed save and arranges another try. Always returns false. */
static bool report_failure(struct store *store, int error)
{
	store->saved_fingerprint = 0;
	store->not_before_us = clock_now_us() + RETRY_US;
	store->scene->kept_changed = true;
	problem_begin(PROBLEM_STATE, LEVEL_ERROR,
		      "cannot save kept screens to %s: %s. Nothing is saved until that works; "
		      "check that the folder exists, and its free space and permissions",
		      store->path, strerror(error));
	return false;
}

/* Renames the file to the first free PATH.aside-N. Returns false, with errno set, on failure. */
static bool set_aside(const char *path, const char *problem)
{
	struct message aside;
	unsigned number = 0;

	do
		aside = message_format("%s.aside-%u", path, ++number);
	while (access(aside.text, F_OK) == 0);
	if (rename(path, aside.text))
		return false;
	log_warning("cannot load kept screens from %s: %s; the file is now %s", path, problem,
		    aside.text);
	return true;
}

/* Returns false, with errno set, if the file exists but cannot be read just now. */
static bool load(struct store *store)
{
	struct scene *scene = store->scene;
	const bool had_kept = kept_any(scene);
	size_t size = 0;
	char *text = file_read(store->path, FILE_BYTES_MAX, &size);

	if (!text && errno == EFBIG)
		strcpy(store->aside_reason, "it is not a state file");
	if (!text)
		return errno == ENOENT || errno == EFBIG;
	scene->now_us = clock_now_us();

	const bool whole = state_decode(scene, text, size, clock_wall_ms(), store->aside_reason);

	free(text);
	/* If the file says all that would be saved, do not write it again. */
	if (whole && !had_kept)
		store->saved_fingerprint = state_fingerprint(scene);
	scene->kept_changed = kept_any(scene);
	return true;
}

/* Takes a lock, so that two daemons cannot share the file. Returns false with errno set. */
static bool lock(struct store *store)
{
	struct statfs file_system;
	struct stat status;

	if (store->lock_fd >= 0 && fstat(store->lock_fd, &status) == 0 && status.st_nlink)
		return true;
	/* The lock file was removed, probably with its folder and the state file. */
	if (store->lock_fd >= 0) {
		close(store->lock_fd);
		store->saved_fingerprint = 0;
	}
	store->lock_fd = open(message_format("%s.lock", store->path).text,
			      O_RDONLY | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0644);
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

/* Locks, loads and sets aside the file, as far as is still needed. Returns false after logging. */
static bool prepare(struct store *store)
{
	int error = lock(store) ? 0 : errno;

	if (!store->loaded && !load(store)) {
		problem_begin(
			PROBLEM_STATE, LEVEL_WARNING,
			"cannot keep screens in %s: %s. Nothing is loaded or saved until it can "
			"be read; check its permissions and its disk",
			store->path, strerror(errno));
		store->not_before_us = clock_now_us() + RETRY_US;
		return false;
	}
	store->loaded = true;
	if (!error && *store->aside_reason && !set_aside(store->path, store->aside_reason) &&
	    errno != ENOENT)
		error = errno;
	if (error)
		return report_failure(store, error);
	*store->aside_reason = '\0';
	/* After a problem, save even with no change, to show that it has ended. */
	if (*problem_get(PROBLEM_STATE).text)
		store->saved_fingerprint = 0;
	return true;
}

/* Frees the text and reports how the save went. Returns false if error is not 0. */
static bool end_save(struct store *store, int error)
{
	free(store->replacement.text);
	store->replacement.text = NULL;
	if (error)
		return report_failure(store, error);
	problem_end(PROBLEM_STATE, "kept screens are being saved again");
	return true;
}

static bool save(struct store *store)
{
	struct scene *scene = store->scene;
	struct replacement *replacement = &store->replacement;

	if (!prepare(store))
		return false;
	scene->now_us = clock_now_us();

	const uint64_t fingerprint = state_fingerprint(scene);

	if (!fingerprint || fingerprint != store->saved_fingerprint) {
		replacement->text = state_encode(scene, clock_wall_ms(), &replacement->size);

		const int error = replacement->text ? thread_start(&replacement->thread,
								   replace_file, replacement)
						    : ENOMEM;

		if (error)
			return end_save(store, error);
		store->saved_fingerprint = fingerprint;
		if (store->on_disk)
			store->burst_refills_us =
				MAX(store->burst_refills_us, scene->now_us) + DISK_INTERVAL_US;
	}
	store->not_before_us = clock_now_us() + PAUSE_FACTOR * (clock_now_us() - scene->now_us);
	scene->kept_changed = false;
	return true;
}

/* Waits for any save that is under way. Returns false if it failed. */
static bool wait_for_save(struct store *store)
{
	if (!store->replacement.text)
		return true;
	pthread_join(store->replacement.thread, NULL);
	return end_save(store, store->replacement.error);
}

/* Returns the earliest time for the next save, or NEVER if there is nothing to save. */
static int64_t save_allowed_us(const struct store *store)
{
	if (store->loaded && !store->scene->kept_changed)
		return NEVER;
	return MAX(store->not_before_us,
		   store->burst_refills_us - (int64_t)(DISK_BURST_SAVES - 1) * DISK_INTERVAL_US);
}

static void on_timer(void *context)
{
	struct store *store = context;

	if (store->replacement.text && pthread_tryjoin_np(store->replacement.thread, NULL) == 0)
		end_save(store, store->replacement.error);
	if (!store->replacement.text && clock_now_us() >= save_allowed_us(store))
		save(store);
	store->on_change(store->context);
}

void store_schedule_save(struct store *store)
{
	if (!store || store->unusable || timer_is_set(&store->timer))
		return;

	const int64_t gathered_us = clock_now_us() + GATHER_US;

	timer_set(&store->timer,
		  store->replacement.text ? gathered_us : MAX(gathered_us, save_allowed_us(store)));
}

/* Tries to take the lock. Returns why the path can never work, or NULL if it may, now or later. */
static const char *probe_path(struct store *store)
{
	struct stat status;

	/* A folder or a device such as /dev/null must be neither set aside nor replaced. */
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
	timer_stop(&store->timer);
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
		store->replacement.path = store->path;
		snprintf(store->path, sizeof(store->path), "%s", path);
		timer_init(&store->timer, base, on_timer, store);
		store->unusable = probe_path(store);
	}
	if (store && !(required && store->unusable))
		return store;
	log_error(UNUSABLE_FORMAT, path, store ? store->unusable : strerror(ENOMEM));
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
		strcpy(store->aside_reason, "glyphd already has newer kept screens");
		store->loaded = store->scene->kept_changed = true;
	}
	prepare(store);
}

void store_close(struct store *store)
{
	if (!store)
		return;
	wait_for_save(store);

	const bool is_missing = kept_any(store->scene) && access(store->path, F_OK) != 0;

	if (is_missing)
		store->saved_fingerprint = 0;
	if (!store->unusable && (store->scene->kept_changed || is_missing) &&
	    !(save(store) && wait_for_save(store)))
		log_error("the last changes to kept screens were not saved to %s", store->path);
	destroy(store);
}
