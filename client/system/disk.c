/* Measures how full a file system is, and notices when it is not mounted. */
#include "client/system/sources.h"
#include "common/util.h"

#include <limits.h>
#include <mntent.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/statvfs.h>

typedef bool mount_test_fn(const struct mntent *mount, const char *path);

/* Returns whether an entry of the mount table passes the test, and if so fills in its folder. */
static bool find_mount(const char *table, mount_test_fn *passes, const char *path,
		       char folder[PATH_MAX])
{
	FILE *file = setmntent(table, "re");
	char strings[3 * PATH_MAX];
	struct mntent mount;
	bool is_found = false;

	if (!file)
		return false;
	while (!is_found && getmntent_r(file, &mount, strings, sizeof(strings)))
		is_found = passes(&mount, path);
	if (is_found)
		snprintf(folder, PATH_MAX, "%s", mount.mnt_dir);
	endmntent(file);
	return is_found;
}

static bool is_under(const char *path, const char *folder)
{
	size_t length = strlen(folder);

	while (length && folder[length - 1] == '/')
		length--;
	return length && strncmp(path, folder, length) == 0 &&
	       (!path[length] || path[length] == '/');
}

/* Only mounts from /dev are examined, because stat() on a network mount may hang. */
static bool is_mount_of_device(const struct mntent *mount, const char *path)
{
	struct stat device, other;

	/* A service with a private /dev has only the name to go by. */
	if (strcmp(mount->mnt_fsname, path) == 0)
		return true;
	if (!is_under(mount->mnt_fsname, "/dev") || stat(path, &device))
		return false;
	/* The kernel may call the root's device /dev/root, which does not exist. */
	if (stat(mount->mnt_fsname, &other))
		return !stat(mount->mnt_dir, &other) && other.st_dev == device.st_rdev;
	return other.st_rdev == device.st_rdev;
}

/* Returns whether the path belongs on this mount, but lies in the bare mount point instead. */
static bool is_missing_mount(const struct mntent *mount, const char *path)
{
	char parent_path[PATH_MAX];
	struct stat own, parent, folder, source;

	snprintf(parent_path, sizeof(parent_path), "%s/..", mount->mnt_dir);
	if (!is_under(path, mount->mnt_dir) || stat(path, &own) || stat(mount->mnt_dir, &folder) ||
	    stat(parent_path, &parent))
		return false;
	if (own.st_dev != folder.st_dev || folder.st_dev != parent.st_dev)
		return false;
	/* A bind mount can stay on one file system. It is mounted if it equals its source. */
	return stat(mount->mnt_fsname, &source) || source.st_dev != folder.st_dev ||
	       source.st_ino != folder.st_ino;
}

/* Returns whether fstab says that the path, or what it links to, is on a disk that is not there. */
static bool is_unmounted(const char *path)
{
	char folder[PATH_MAX], resolved[PATH_MAX];

	/* The root is always mounted, so the usual {disk} need not read fstab. */
	if (strcmp(path, "/") == 0)
		return false;
	return find_mount("/etc/fstab", is_missing_mount, path, folder) ||
	       (realpath(path, resolved) &&
		find_mount("/etc/fstab", is_missing_mount, resolved, folder));
}

static bool names_device(const char *path)
{
	struct stat file;

	return stat(path, &file) ? is_under(path, "/dev") : S_ISBLK(file.st_mode);
}

/* This counts as df does: it leaves out the blocks reserved for root, and rounds up. */
bool disk_measure(const char *path, struct disk_space *space)
{
	char folder[PATH_MAX];
	struct statvfs disk = { 0 };

	if (names_device(path)) {
		if (!find_mount("/proc/mounts", is_mount_of_device, path, folder))
			return false;
		path = folder;
	}
	/* statvfs() comes before the check of fstab, because it triggers an automount. */
	if (statvfs(path, &disk) || is_unmounted(path))
		return false;

	const uint64_t used = disk.f_blocks - disk.f_bfree, usable = used + disk.f_bavail;
	/* On a 32-bit system, the products would overflow in the types that statvfs() gives. */
	const uint64_t block_bytes = disk.f_frsize;

	if (!usable)
		return false;
	*space = (struct disk_space){ .size_bytes = disk.f_blocks * block_bytes,
				      .used_bytes = used * block_bytes,
				      .free_bytes = disk.f_bavail * block_bytes,
				      .percent_used = (int)((100 * used + usable - 1) / usable) };
	return true;
}
