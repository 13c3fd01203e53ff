/*
 * A machine that a test describes, for glyphctl system. /proc and /sys lie in the folder $MACHINE,
 * beside the files hostname, addresses (lines of "NAME ADDRESS") and PATH/statvfs ("BLOCKS FREE
 * AVAILABLE", in blocks of 4 KiB).
 */
#include "../standin/next.h"

#include <arpa/inet.h>
#include <dirent.h>
#include <fcntl.h>
#include <ifaddrs.h>
#include <limits.h>
#include <net/if.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/statvfs.h>
#include <unistd.h>

struct path {
	char text[PATH_MAX];
};

struct interface {
	struct ifaddrs entry;
	char name[IF_NAMESIZE];
	union {
		struct sockaddr_in v4;
		struct sockaddr_in6 v6;
	} address;
};

static struct path in_machine(const char *folder, const char *name)
{
	struct path path;

	snprintf(path.text, sizeof(path.text), "%s%s%s", getenv("MACHINE"), folder, name);
	return path;
}

static bool is_described(const char *path)
{
	return !strncmp(path, "/sys/class/", 11) ||
	       (!strncmp(path, "/proc/", 6) && strncmp(path, "/proc/self", 10) != 0);
}

int open(const char *path, int flags, ...)
{
	va_list args;

	va_start(args, flags);
	const mode_t mode = va_arg(args, mode_t);

	va_end(args);
	return NEXT(open)(is_described(path) ? in_machine(path, "").text : path, flags, mode);
}

int scandir(const char *path, struct dirent ***list, int (*keep)(const struct dirent *),
	    int (*order)(const struct dirent **, const struct dirent **))
{
	return NEXT(scandir)(in_machine(path, "").text, list, keep, order);
}

int gethostname(char *name, size_t size)
{
	FILE *file = fopen(in_machine("/hostname", "").text, "r");

	return file && fgets(name, (int)size, file) ? fclose(file) : -1;
}

/* A FIFO in place of the file is a mount that hangs. */
int statvfs64(const char *path, struct statvfs64 *disk)
{
	FILE *file = fopen(in_machine(path, "/statvfs").text, "r");
	char line[64] = "", *at = line;

	if (!file || !fgets(line, sizeof(line), file))
		return -1;
	disk->f_blocks = strtoull(at, &at, 10);
	disk->f_bfree = strtoull(at, &at, 10);
	disk->f_bavail = strtoull(at, &at, 10);
	disk->f_frsize = 4096;
	return fclose(file);
}

/* The real kernel would not report a change of the described addresses. */
int socket(int domain, int type, int protocol)
{
	return domain == AF_NETLINK ? -1 : NEXT(socket)(domain, type, protocol);
}

int getifaddrs(struct ifaddrs **list)
{
	static struct interface all[8];
	FILE *file = fopen(in_machine("/addresses", "").text, "r");
	char text[INET6_ADDRSTRLEN];

	for (struct interface *one = all; file && fscanf(file, "%15s %45s", one->name, text) == 2;
	     one++) {
		const bool is_v4 = inet_pton(AF_INET, text, &one->address.v4.sin_addr) == 1;

		inet_pton(AF_INET6, text, &one->address.v6.sin6_addr);
		one->address.v4.sin_family = is_v4 ? AF_INET : AF_INET6;
		one->entry.ifa_name = one->name;
		one->entry.ifa_flags = IFF_RUNNING | (strcmp(one->name, "lo") ? 0 : IFF_LOOPBACK);
		one->entry.ifa_addr = (struct sockaddr *)&one->address;
		*list = &one->entry;
		list = &one->entry.ifa_next;
	}
	*list = NULL;
	return file ? fclose(file) : -1;
}

void freeifaddrs(struct ifaddrs *list)
{
	(void)list;
}
