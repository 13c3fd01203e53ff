#include "setup/output.h"

#include "common/file.h"
#include "setup/ask.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* A path that is cut to this size is still too long for the kernel, so it names no other file. */
enum { SUFFIXED_PATH_SIZE = PATH_MAX + 1 };

static bool is_regular_file(const char *path)
{
	struct stat status;

	return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

bool output_ask_to_replace(const char *path)
{
	if (!is_regular_file(path))
		return true;
	ask_tell("%s exists.", path);
	if (ask_has_terminal() && ask_yes(false, "Replace it, and keep the old one beside it?"))
		return true;
	ask_tell("It is left as it is. Remove it first, or give --output another file.");
	return false;
}

/* Closes the file, which may be NULL. A pipe or a terminal cannot be synchronised. */
static bool write_and_close(const struct trial *trial, FILE *out)
{
	if (!out)
		return false;
	trial_write(trial, out);

	const bool is_stored = fflush(out) == 0 && (fsync(fileno(out)) == 0 || errno == EINVAL);

	return file_close(out) && is_stored;
}

/* The old file moves to `old`, unless that is empty, and only once the new one is whole. */
static bool replace(const struct trial *trial, const char *path, const char *old)
{
	char temporary[SUFFIXED_PATH_SIZE];

	snprintf(temporary, sizeof(temporary), "%s.XXXXXX", path);

	const int fd = mkostemp(temporary, O_CLOEXEC);

	if (fd < 0)
		return false;
	/* The service runs as another user, whatever the umask is. */
	fchmod(fd, 0644);

	const bool has_room =
		write_and_close(trial, fdopen(fd, "w")) && (!*old || rename(path, old) == 0);

	if (has_room && rename(temporary, path) == 0)
		return true;

	const int error = errno;

	if (has_room && *old)
		rename(old, path);
	unlink(temporary);
	errno = error;
	return false;
}

bool output_save(const struct trial *trial, const char *path)
{
	char old[SUFFIXED_PATH_SIZE] = "";
	struct stat status;

	/* A limit on the size of files is then an error like a full disk. */
	signal(SIGXFSZ, SIG_IGN);
	if (is_regular_file(path))
		snprintf(old, sizeof(old), "%s.old", path);
	for (unsigned number = 2; lstat(old, &status) == 0; number++)
		snprintf(old, sizeof(old), "%s.old-%u", path, number);

	/* A device, a pipe or a link to a missing file is written through, not replaced. */
	const bool is_special = !*old && lstat(path, &status) == 0;

	if (is_special ? write_and_close(trial, fopen(path, "we")) : replace(trial, path, old)) {
		if (is_special && is_regular_file(path))
			chmod(path, 0644);
		ask_tell("Wrote %s%s%s.", path, *old ? "; the old one is " : "", old);
		return true;
	}
	ask_tell("Cannot write %s: %s.%s Save the following there yourself%s.", path,
		 strerror(errno), *old ? " The old file is unchanged." : "",
		 errno == EACCES ? ", or run this again with sudo" : "");
	trial_write(trial, stdout);
	return false;
}
