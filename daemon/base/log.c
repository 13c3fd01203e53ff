#include "base/log.h"

#include "base/hash.h"
#include "common/message.h"

#include <fcntl.h>
#include <poll.h>
#include <pthread.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <syslog.h>
#include <unistd.h>

enum { MESSAGE_MAX = 1024, PRINTABLE_MAX = 2 * MESSAGE_MAX, REMEMBERED_MESSAGES = 32 };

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
static _Atomic enum log_level threshold = LEVEL_NOTICE;
static bool use_syslog;
static int syslog_fd = -1; /* used at the debug level, because syslog() may block */
static size_t dropped_count;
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
	if (to_syslog && threshold == LEVEL_DEBUG && syslog_fd < 0)
		syslog_fd = socket(AF_UNIX, SOCK_DGRAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
	pthread_mutex_unlock(&lock);
}

bool log_is_enabled(enum log_level level)
{
	return level <= threshold;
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

static bool remember_if_new(const char *message)
{
	const uint64_t hash = hash_bytes(HASH_START, message, strlen(message));

	for (size_t i = 0; i < REMEMBERED_MESSAGES; i++)
		if (recent_hashes[i] == hash)
			return false;
	recent_hashes[oldest_recent] = hash;
	oldest_recent = (oldest_recent + 1) % REMEMBERED_MESSAGES;
	return true;
}

/* Writes to syslog's socket directly, and fails rather than wait. */
static bool try_syslog(enum log_level level, const char *text)
{
	static const struct sockaddr_un address = { AF_UNIX, "/dev/log" };
	char packet[PRINTABLE_MAX + sizeof("<191>glyphd[-2147483648]: ")];

	snprintf(packet, sizeof(packet), "<%d>glyphd[%d]: %s",
		 LOG_DAEMON | levels[level].syslog_priority, getpid(), text);
	return sendto(syslog_fd, packet, strlen(packet), 0, (const struct sockaddr *)&address,
		      sizeof(address)) >= 0;
}

static bool write_to_stderr(enum log_level level, const char *text)
{
	return dprintf(STDERR_FILENO, "glyphd: %s%s\n", levels[level].prefix, text) >= 0;
}

/*
 * Writes to stderr only if that will not block. Other programs share the descriptor's flags, so
 * O_NONBLOCK is set only for a terminal: a writable pipe or socket has room for a whole line, but a
 * writable terminal may not.
 */
static bool try_stderr(enum log_level level, const char *text)
{
	struct pollfd out = { .fd = STDERR_FILENO, .events = POLLOUT };

	if (poll(&out, 1, 0) != 1)
		return false;
	if (!isatty(STDERR_FILENO))
		return write_to_stderr(level, text);

	const int flags = fcntl(STDERR_FILENO, F_GETFL);

	fcntl(STDERR_FILENO, F_SETFL, flags | O_NONBLOCK);

	const bool written = write_to_stderr(level, text);

	fcntl(STDERR_FILENO, F_SETFL, flags);
	return written;
}

static bool try_write(enum log_level level, const char *text)
{
	return use_syslog ? try_syslog(level, text) : try_stderr(level, text);
}

static void write_or_drop(enum log_level level, const char *text)
{
	const struct message notice = message_format(
		"%zu lines were dropped, because the log was not read in time", dropped_count);

	if (dropped_count && try_write(LEVEL_WARNING, notice.text))
		dropped_count = 0;
	if (dropped_count || !try_write(level, text))
		dropped_count++;
}

static void emit(enum log_level level, const char *message)
{
	char text[PRINTABLE_MAX];

	printable(text, sizeof(text), message);
	if (threshold == LEVEL_DEBUG)
		write_or_drop(level, text);
	else if (use_syslog)
		syslog(levels[level].syslog_priority, "%s", text);
	else
		write_to_stderr(level, text);
}

void log_at(enum log_level level, const char *format, ...)
{
	char message[MESSAGE_MAX];

	FORMAT_INTO(message, format);

	pthread_mutex_lock(&lock);
	if (level == LEVEL_ERROR && !*first_error)
		memcpy(first_error, message, sizeof(message));
	if (level <= threshold && (level > LEVEL_WARNING || remember_if_new(message)))
		emit(level, message);
	pthread_mutex_unlock(&lock);
}

/* The problems have their own lock, because log_at() is called while it is held. */
static pthread_mutex_t problems_lock = PTHREAD_MUTEX_INITIALIZER;
static struct problem problems[PROBLEM_TOPIC_COUNT];

void problem_begin(enum problem_topic topic, enum log_level level, const char *format, ...)
{
	struct problem problem;

	FORMAT_INTO(problem.text, format);
	pthread_mutex_lock(&problems_lock);
	if (strcmp(problem.text, problems[topic].text) != 0)
		log_at(level, "%s", problem.text);
	problems[topic] = problem;
	pthread_mutex_unlock(&problems_lock);
}

void problem_end(enum problem_topic topic, const char *notice)
{
	pthread_mutex_lock(&problems_lock);
	if (*problems[topic].text && notice) {
		log_notice("%s", notice);
		log_forget_repeats();
	}
	*problems[topic].text = '\0';
	pthread_mutex_unlock(&problems_lock);
}

struct problem problem_get(enum problem_topic topic)
{
	pthread_mutex_lock(&problems_lock);

	const struct problem problem = problems[topic];

	pthread_mutex_unlock(&problems_lock);
	return problem;
}
