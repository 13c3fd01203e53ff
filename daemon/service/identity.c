#include "service/identity.h"

#include <errno.h>
#include <grp.h>
#include <libgen.h>
#include <pwd.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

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

	/* If it cannot be made, whoever opens the path says so. */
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
