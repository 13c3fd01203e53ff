#include "base/log.h"

#include "base/hash.h"
#include "common/printable.h"

#include <pthread.h>
#include <string.h>
#include <syslog.h>

enum { MESSAGE_MAX = 1024, REMEMBERED_MESSAGES = 32 };

static const struct {
	const char *prefix;
	int syslog_priority;
} levels[] = {
	[LEVEL_CRITICAL] = { "", LOG_CRIT },
	[LEVEL_ERROR] = { "error: ", LOG_ERR },
	[LEVEL_WARNING] = { "warning: ", LOG_WARNING },
	[LEVEL_NOTICE] = { "", LOG_NOTICE },
	[LEVEL_INFO] = { "", LOG_INFO },
	[LEVEL_DEBUG] = { "debug: ", LOG_DEBUG },
};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static enum log_level threshold = LEVEL_NOTICE;
static bool use_syslog;
static uint64_t recent_hashes[REMEMBERED_MESSAGES];
static size_t oldest_recent;
static char first_error[MESSAGE_MAX];

void log_configure(enum log_level most_verbose, bool to_syslog)
{
	pthread_mutex_lock(&lock);
	threshold = most_verbose;
	use_syslog = to_syslog;
	if (to_syslog)
		openlog("glyphd", LOG_PID | LOG_NDELAY, LOG_DAEMON);
	pthread_mutex_unlock(&lock);
}

void log_forget_repeats(void)
{
	pthread_mutex_lock(&lock);
	memset(recent_hashes, 0, sizeof(recent_hashes));
	*first_error = '\0';
	pthread_mutex_unlock(&lock);
}

void log_first_error(char *out, size_t room)
{
	pthread_mutex_lock(&lock);
	snprintf(out, room, "%s", first_error);
	pthread_mutex_unlock(&lock);
}

static bool note_if_new(const char *message)
{
	const uint64_t hash = hash_bytes(HASH_START, message, strlen(message));

	for (size_t i = 0; i < REMEMBERED_MESSAGES; i++)
		if (recent_hashes[i] == hash)
			return false;
	recent_hashes[oldest_recent] = hash;
	oldest_recent = (oldest_recent + 1) % REMEMBERED_MESSAGES;
	return true;
}

static void emit(enum log_level level, const char *message)
{
	char line[2 * MESSAGE_MAX];

	printable(line, sizeof(line), message);
	if (use_syslog)
		syslog(levels[level].syslog_priority, "%s", line);
	else
		dprintf(fileno(stderr), "glyphd: %s%s\n", levels[level].prefix, line);
}

void log_at(enum log_level level, const char *format, ...)
{
	char message[MESSAGE_MAX];

	FORMAT_INTO(message, format);

	pthread_mutex_lock(&lock);
	if (level == LEVEL_ERROR && !*first_error)
		memcpy(first_error, message, sizeof(message));
	if (level <= threshold && (level > LEVEL_WARNING || note_if_new(message)))
		emit(level, message);
	pthread_mutex_unlock(&lock);
}
