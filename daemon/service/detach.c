#include "service/detach.h"

#include "base/log.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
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
