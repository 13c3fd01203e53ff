#include "panel/panel.h"
#include "service/service.h"
#include "service/test_pattern.h"

#include <stdlib.h>

/* With no prefix, so that an editor can jump to FILE:LINE. */
static void report_to_stderr(enum log_level level, const char *place, const char *cause)
{
	fprintf(stderr, "%s%s%s\n", place, level == LEVEL_WARNING ? "warning: " : "", cause);
}

static bool act_on_settings(const struct flags *flags)
{
	struct settings settings;

	if (!config_load(&settings, flags, report_to_stderr))
		return false;
	switch (flags->action) {
	case ACTION_CHECK:
		if (!flags->quiet)
			config_print(&settings, stdout);
		return true;
	case ACTION_PROBE:
		return panel_probe(&settings.hardware, stdout);
	case ACTION_TEST_PATTERN:
		return test_pattern_run(&settings.hardware);
	default:
		return service_run(&settings, flags);
	}
}

int main(int argc, char **argv)
{
	struct flags flags;

	if (!flags_parse(&flags, argc, argv))
		return EXIT_FAILURE;
	if (flags.action == ACTION_HELP)
		flags_print_help(stdout);
	else if (flags.action == ACTION_VERSION)
		puts("glyphd " GLYPHD_VERSION);
	else if (!act_on_settings(&flags))
		return EXIT_FAILURE;
	if (fflush(stdout) == 0 && !ferror(stdout))
		return EXIT_SUCCESS;
	perror("glyphd: cannot write its output");
	return EXIT_FAILURE;
}
