#include "service/process.h"

#include "base/log.h"

#include <errno.h>
#include <fcntl.h>
#include <grp.h>
#include <libgen.h>
#include <limits.h>
#include <pwd.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

int detach_begin(void)
{
	int ends[2];
	char ready;
	const pid_t child = pipe2(ends, O_CLOEXEC) ? -1 : fork();

	if (child < 0) {
		log_error("cannot go into the background: %s; try -f", strerror(errno));
		return -1;
	}
	if (child > 0) {
		close(ends[1]);
		_exit(read(ends[0], &ready, 1) == 1 ? EXIT_SUCCESS : EXIT_FAILURE);
	}
	close(ends[0]);
	setsid();
	return ends[1];
}

void detach_finish(int ready_fd)
{
	const int null_fd = open("/dev/null", O_RDWR);

	for (int fd = STDIN_FILENO; null_fd >= 0 && fd <= STDERR_FILENO; fd++)
		dup2(null_fd, fd);
	if (null_fd > STDERR_FILENO)
		close(null_fd);
	if (write(ready_fd, "", 1) != 1)
		log_info("the command that started glyphd has already gone");
	close(ready_fd);
}

void release_unused_stack(void)
{
	char unused[64 * 1024];
	const size_t page_size = (size_t)sysconf(_SC_PAGESIZE);
	const size_t to_next_page = page_size - (uintptr_t)unused % page_size;

	if (to_next_page < sizeof(unused))
		madvise(unused + to_next_page,
			(sizeof(unused) - to_next_page) / page_size * page_size, MADV_DONTNEED);
}

enum { FOLDER_MODE = 0755 };

bool identity_look_up(struct identity *identity, const struct settings *settings)
{
	const char *user_name = settings->process.user, *group_name = settings->listen.socket_group;

	*identity = (struct identity){ .changes = *user_name && geteuid() == 0,
				       .socket_group = (gid_t)-1 };
	if (identity->changes) {
		const struct passwd *user = getpwnam(user_name);

		if (!user) {
			log_error("there is no user \"%s\": create it, or name another", user_name);
			return false;
		}
		snprintf(identity->user, sizeof(identity->user), "%s", user_name);
		identity->uid = user->pw_uid;
		identity->socket_group = identity->gid = user->pw_gid;
	}
	if (*group_name) {
		const struct group *group = getgrnam(group_name);

		if (!group) {
			log_error("there is no group \"%s\": create it, or name another in "
				  "[server] socket_group",
				  group_name);
			return false;
		}
		identity->socket_group = group->gr_gid;
	}
	return true;
}

void identity_make_folder(const struct identity *identity, const char *path)
{
	char copy[PATH_SIZE];

	snprintf(copy, sizeof(copy), "%s", path);

	const char *folder = dirname(copy);

	/* A failure to make the folder is reported later, when the path is opened. */
	if (mkdir(folder, FOLDER_MODE) == 0 && identity->changes &&
	    chown(folder, identity->uid, identity->gid))
		log_warning("cannot give %s to %s: %s", folder, identity->user, strerror(errno));
}

bool identity_assume(const struct identity *identity)
{
	if (!identity->changes)
		return true;
	if (initgroups(identity->user, identity->gid) || setgid(identity->gid) ||
	    setuid(identity->uid)) {
		log_error("cannot become %s: %s", identity->user, strerror(errno));
		return false;
	}
	return true;
}

/* Returns the number in an environment variable, or 0 if it is not set. */
static int64_t number_in(const char *variable)
{
	const char *text = getenv(variable);
	const int64_t number = text ? strtoll(text, NULL, 10) : 0;

	return MAX(0, number);
}

struct systemd_offer systemd_read_offer(void)
{
	const int64_t socket_count = number_in("LISTEN_FDS");
	const bool is_watched = !getenv("WATCHDOG_PID") || number_in("WATCHDOG_PID") == getpid();

	return (struct systemd_offer){
		.socket_count =
			number_in("LISTEN_PID") == getpid() ? (int)MIN(socket_count, SHRT_MAX) : 0,
		.watchdog_us = is_watched ? number_in("WATCHDOG_USEC") : 0,
	};
}

void systemd_notify(const char *state)
{
	const char *path = getenv("NOTIFY_SOCKET");
	struct sockaddr_un address = { .sun_family = AF_UNIX };
	const size_t length = path ? strlen(path) : 0;

	if (!length || length >= sizeof(address.sun_path))
		return;
	memcpy(address.sun_path, path, length);
	/* An @ stands for the NUL that begins an abstract name. */
	if (*path == '@')
		address.sun_path[0] = '\0';

	const int fd = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);

	if (fd < 0)
		return;
	sendto(fd, state, strlen(state), MSG_NOSIGNAL, (const struct sockaddr *)&address,
	       (socklen_t)(offsetof(struct sockaddr_un, sun_path) + length));
	close(fd);
}
