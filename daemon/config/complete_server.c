/* Completes the server's settings from the flags and defaults, and checks them on this machine. */
#include "config/addresses.h"
#include "config/setting_table.h"
#include "config/steps.h"
#include <errno.h>
#include <grp.h>
#include <libgen.h>
#include <netdb.h>
#include <pwd.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { FLAG_WAIT_MIN_MS = 2000 };

static void apply_setting_flags(struct draft *draft, const struct flags *flags)
{
	const struct {
		const char *flag, *value, *setting;
	} overrides[] = {
		{ "-f", flags->foreground ? "yes" : NULL, "foreground" },
		{ "-u", flags->user, "user" },
		{ "-w", flags->wait_time, "wait_time" },
		{ "-s", flags->syslog, "syslog" },
		{ "-r", flags->report_level, "log_level" },
		{ "-i", flags->server_screen, "server_screen" },
	};

	for (size_t i = 0; i < COUNT_OF(overrides); i++)
		if (overrides[i].value)
			setting_set(draft, overrides[i].setting, overrides[i].value,
				    (struct origin){ .name = overrides[i].flag });
	if (flags->wait_time && draft->settings.scene.wait_time_ms < FLAG_WAIT_MIN_MS)
		draft_error(draft, 0, "bad value \"%s\" for -w; expected 2 seconds or more",
			    flags->wait_time);
}

static void apply_listen_flags(struct draft *draft, const struct flags *flags)
{
	struct listen_settings *listen = &draft->settings.listen;
	unsigned port = listen->tcp_count ? listen->tcp[0].port : DEFAULT_PORT;

	if (flags->port && (!value_read_unsigned(flags->port, UINT16_MAX, &port) || !port))
		draft_error(draft, 0, "bad value \"%.60s\" for -p; expected 1 to 65535",
			    flags->port);
	if (flags->address) {
		draft_note(draft, listen, (struct origin){ .name = "-a" });
		if (!endpoints_set(listen, flags->address, (uint16_t)port))
			draft_error(draft, 0,
				    "bad value \"%.60s\" for -a; expected an address such as "
				    "127.0.0.1 or ::1",
				    flags->address);
	} else if (flags->port && listen->tcp_count) {
		endpoints_set_port(listen, (uint16_t)port);
	} else if (flags->port || (!draft_origin(draft, listen) && !flags->instance)) {
		/* Only one daemon can have the usual port, so an instance has none by default. */
		endpoints_set(listen, NULL, (uint16_t)port);
	}
}

/* Replaces "auto" with the default path. Returns whether it did. */
static bool resolve_path(struct draft *draft, struct field path, const char *name,
			 const struct flags *flags)
{
	const char *folder = getenv("RUNTIME_DIRECTORY");
	struct message resolved = { 0 };

	if (strcasecmp(path.at, AUTO_PATH) != 0)
		return false;
	if (folder && *folder)
		message_add(&resolved, "%.*s/%s", (int)strcspn(folder, ":"), folder, name);
	else if (flags->instance)
		message_add(&resolved, DEFAULT_FOLDER "-%s/%s", flags->instance, name);
	else
		message_add(&resolved, DEFAULT_FOLDER "/%s", name);
	if (field_set_text(path, resolved.text))
		return true;
	draft_warning(draft, 0, "the path %s is too long, so %s is off", resolved.text, name);
	field_set_text(path, "");
	return false;
}

static void check_waking(struct draft *draft)
{
	const struct scene_settings *scene = &draft->settings.scene;

	if (scene->wake_every_ms && (!scene->sleep_ms || scene->sleep_ms >= scene->wake_every_ms))
		draft_warning(draft, draft_line(draft, &scene->wake_every_ms, NULL),
			      "the display never sleeps; set sleep to less than wake_every");
}

void complete_server(struct draft *draft)
{
	const struct flags *flags = draft->context->flags;
	struct listen_settings *listen = &draft->settings.listen;
	struct process_settings *process = &draft->settings.process;

	apply_setting_flags(draft, flags);
	apply_listen_flags(draft, flags);
	check_waking(draft);
	listen->socket_optional = resolve_path(draft, FIELD(listen->socket_path), "socket", flags);
	process->state_optional = resolve_path(draft, FIELD(process->state_path), "state", flags);

	const struct endpoint *wide = endpoints_find_public(listen);

	if (wide && !listen->allow.count)
		draft_warning(
			draft, draft_line(draft, listen, NULL),
			"anyone who can reach %s may write to the display; name your networks in "
			"a glyphd.conf, as in \"allow = 192.168.1.0/24\"",
			wide->host);
}

static void check_path(struct draft *draft, const char *setting, const char *path, mode_t type)
{
	const unsigned line = draft_line(draft, path, NULL);
	char copy[PATH_SIZE];
	struct stat status;

	snprintf(copy, sizeof(copy), "%s", path);

	const char *folder = dirname(copy);

	if (stat(path, &status) == 0 && (status.st_mode & S_IFMT) != type)
		draft_warning(draft, line, "%s is %s; give %s another path", path,
			      S_ISDIR(status.st_mode) ? "a folder" : "another kind of file",
			      setting);
	else if (stat(folder, &status) ? errno != EACCES : !S_ISDIR(status.st_mode))
		draft_warning(draft, line, "there is no folder %s for %s; %s", folder, setting,
			      *path == '~' || *path == '$' ? "write the path out in full"
							   : "create it");
}

/* Host names are not checked, since looking them up could take long. */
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
