#include "config/config.h"

#include "config/lcdd.h"
#include "config/machine.h"
#include "config/module.h"
#include "config/native.h"
#include "config/server.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { FILE_SIZE_MAX = 4 << 20, FIRST_ROOM = 4096 };

bool config_parse(struct settings *settings, const void *bytes, size_t size,
		  const struct flags *flags, config_report_fn *report)
{
	struct reporter reporter = { .file = flags->config_path, .report = report };
	struct document document;
	struct draft draft;

	if (!reporter.file)
		reporter.file = "glyphd.conf";
	draft_init(&draft, &reporter);
	if (document_parse(&document, bytes, size, &reporter)) {
		if (lcdd_recognise(&document, native_recognise(&document))) {
			lcdd_read(&draft, &document, flags);
		} else {
			native_read(&draft, &document);
			lcdd_apply_driver_flag(&draft, flags->driver);
		}
		server_complete(&draft, flags);
		module_complete(&draft);
		if (flags->action == ACTION_CHECK)
			machine_check(&draft);
	}
	document_free(&document);
	if (reporter.errors)
		return false;
	memcpy(settings, &draft.settings, sizeof(*settings));
	return true;
}

static void ignore_report(enum log_level level, const char *place, const char *cause)
{
	(void)level, (void)place, (void)cause;
}

void config_defaults(struct settings *settings)
{
	struct reporter reporter = { .report = ignore_report };
	struct draft draft;

	draft_init(&draft, &reporter);
	server_complete(&draft, &(struct flags){ 0 });
	module_complete(&draft);
	memcpy(settings, &draft.settings, sizeof(*settings));
}

struct contents {
	char *bytes;
	size_t size;
};

/* It may be a pipe, whose size is not known. Returns 0 or an errno. The caller frees the bytes. */
static int read_all(int fd, struct contents *contents)
{
	for (size_t room = 0;;) {
		if (contents->size == room) {
			if (room == FILE_SIZE_MAX)
				return EFBIG;
			room = MAX(2 * room, FIRST_ROOM);

			char *bytes = realloc(contents->bytes, room);

			if (!bytes)
				return ENOMEM;
			contents->bytes = bytes;
		}

		const ssize_t got =
			read(fd, contents->bytes + contents->size, room - contents->size);

		if (got == 0)
			return 0;
		if (got < 0 && errno != EINTR)
			return errno;
		contents->size += (size_t)MAX(got, 0);
	}
}

static int read_file(const char *path, struct contents *contents)
{
	const int fd = open(path, O_RDONLY | O_CLOEXEC);

	if (fd < 0)
		return errno;

	const int error = read_all(fd, contents);

	close(fd);
	return error;
}

bool config_load(struct settings *settings, const struct flags *flags, config_report_fn *report)
{
	const bool may_be_absent = !flags->config_path && !flags->instance;
	struct flags with_path = *flags;
	struct contents contents = { 0 };
	struct message default_path = { 0 };
	bool loaded = false;

	if (flags->instance)
		message_add(&default_path, GLYPHD_SYSCONFDIR "/glyphd/%s.conf", flags->instance);
	else
		message_add(&default_path, GLYPHD_SYSCONFDIR "/glyphd.conf");
	if (!flags->config_path)
		with_path.config_path = default_path.text;

	const int error = read_file(with_path.config_path, &contents);

	if (!error || (error == ENOENT && may_be_absent))
		loaded = config_parse(settings, contents.bytes, contents.size, &with_path, report);
	else
		report_error(&(struct reporter){ .report = report }, 0, "%s: cannot read it: %s",
			     with_path.config_path, strerror(error));
	free(contents.bytes);
	return loaded;
}
