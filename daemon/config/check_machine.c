#include "config/steps.h"

#include <errno.h>
#include <grp.h>
#include <libgen.h>
#include <netdb.h>
#include <pwd.h>
#include <sys/stat.h>
#include <unistd.h>

static void check_path(struct draft *draft, const char *key, const char *path, mode_t type)
{
	const unsigned line = draft_line(draft, path, NULL);
	char copy[PATH_SIZE];
	struct stat status;

	snprintf(copy, sizeof(copy), "%s", path);

	const char *folder = dirname(copy);

	if (stat(path, &status) == 0 && (status.st_mode & S_IFMT) != type)
		draft_warning(draft, line, "%s is %s; give %s another path", path,
			      S_ISDIR(status.st_mode) ? "a folder" : "another kind of file", key);
	else if (stat(folder, &status) ? errno != EACCES : !S_ISDIR(status.st_mode))
		draft_warning(draft, line, "there is no folder %s for %s; %s", folder, key,
			      *path == '~' || *path == '$' ? "write the path out in full"
							   : "create it");
}

/* Names are not looked up, since that could take long. */
static void check_address(struct draft *draft, const char *host)
{
	const struct addrinfo hints = { .ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICHOST };
	struct addrinfo *found;

	if (getaddrinfo(host, NULL, &hints, &found))
		return;

	const int fd = socket(found->ai_family, SOCK_STREAM | SOCK_CLOEXEC, 0);

	if (fd >= 0 && bind(fd, found->ai_addr, found->ai_addrlen) && errno == EADDRNOTAVAIL)
		draft_warning(draft, draft_line(draft, &draft->settings.listen, NULL),
			      "this machine has no address %s; give one that it has, or 0.0.0.0",
			      host);
	if (fd >= 0)
		close(fd);
	freeaddrinfo(found);
}

void check_machine(struct draft *draft)
{
	const struct listen_settings *listen = &draft->settings.listen;
	const struct process_settings *process = &draft->settings.process;

	if (*process->user && !getpwnam(process->user))
		draft_warning(draft, draft_line(draft, process->user, NULL),
			      "there is no user \"%s\"; create it, or name another", process->user);
	if (*listen->socket_group && !getgrnam(listen->socket_group))
		draft_warning(draft, draft_line(draft, listen->socket_group, NULL),
			      "there is no group \"%s\"; create it, or name another",
			      listen->socket_group);
	if (*process->state_path && !process->state_optional)
		check_path(draft, "state", process->state_path, S_IFREG);
	if (*listen->socket_path && !listen->socket_optional)
		check_path(draft, "socket", listen->socket_path, S_IFSOCK);
	for (size_t i = 0; i < listen->tcp_count; i++)
		if (!listen->tcp[i].optional)
			check_address(draft, listen->tcp[i].host);
}
