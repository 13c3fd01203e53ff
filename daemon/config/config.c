#include "config/config.h"

#include "common/file.h"
#include "config/lcdd/lcdd.h"
#include "config/steps.h"

#include <errno.h>
#include <string.h>

enum { FILE_SIZE_MAX = 4 << 20 };

/* This alone decides the format. Only that format's reader then sees the file. */
static bool is_lcdd_conf(const struct document *document, const struct flags *flags)
{
	bool has_ours = false, has_lcdds = false;

	for (size_t i = 0; i < document->count; i++) {
		if (entry_is(&document->entries[i], "hd44780", NULL))
			return true;
		has_ours |= native_is_own_entry(&document->entries[i]);
		has_lcdds |= lcdd_is_own_entry(&document->entries[i], flags);
	}
	return has_lcdds && !has_ours;
}

static bool parse(struct settings *settings, const void *bytes, size_t size, const char *path,
		  const struct config_context *context)
{
	struct reporter reporter = { .file = path, .report = context->report };
	struct document document;
	struct draft draft;

	draft_init(&draft, context, &reporter);
	if (document_parse(&document, bytes, size, &reporter)) {
		if (is_lcdd_conf(&document, context->flags)) {
			lcdd_read(&draft, &document);
		} else {
			native_read(&draft, &document);
			lcdd_apply_driver_flag(&draft);
		}
		complete_server(&draft);
		complete_hardware(&draft);
		if (context->flags->action == ACTION_CHECK)
			check_machine(&draft);
	}
	document_free(&document);
	if (!reporter.errors)
		memcpy(settings, &draft.settings, sizeof(*settings));
	return !reporter.errors;
}

bool config_parse(struct settings *settings, const void *bytes, size_t size,
		  const struct config_context *context)
{
	return parse(settings, bytes, size, "glyphd.conf", context);
}

bool config_load(struct settings *settings, const struct config_context *context)
{
	const struct flags *flags = context->flags;
	char usual_path[sizeof(GLYPHD_SYSCONFDIR "/glyphd/.conf") + NAME_SIZE] =
		GLYPHD_SYSCONFDIR "/glyphd.conf";
	bool loaded = false;
	size_t size;

	if (flags->instance)
		snprintf(usual_path, sizeof(usual_path), GLYPHD_SYSCONFDIR "/glyphd/%s.conf",
			 flags->instance);

	const char *path = flags->config_path ? flags->config_path : usual_path;
	char *bytes = file_read(path, FILE_SIZE_MAX, &size);

	if (bytes || (errno == ENOENT && !flags->config_path && !flags->instance))
		loaded = parse(settings, bytes, size, path, context);
	else
		report_error(&(struct reporter){ .report = context->report }, 0,
			     "%s: cannot read it: %s", path, strerror(errno));
	free(bytes);
	return loaded;
}
