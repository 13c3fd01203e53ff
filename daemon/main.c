/* glyphd's entry point: it reads the flags and the configuration, and does what they ask. */
#include "bus/probe.h"
#include "driver/driver.h"
#include "panel/panel.h"
#include "render/render.h"
#include "service/service.h"
#include "setup/setup.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

/* The line has no "glyphd:" prefix, so that an editor can jump to its FILE:LINE. */
static void report_to_stderr(enum log_level level, const char *place, const char *cause)
{
	fprintf(stderr, "%s%s%s\n", place, level == LEVEL_WARNING ? "warning: " : "", cause);
}

static bool show_test_pattern(const struct settings *settings)
{
	const struct hardware_settings *hardware = &settings->hardware;
	const struct capabilities display = driver_capabilities(hardware);
	struct panel *panel = panel_start(hardware);
	struct frame frame;

	if (!panel) {
		log_critical("cannot start the display: %s", strerror(errno));
		return false;
	}
	render_test_pattern(&display, &frame);
	frame.levels = settings_levels(&settings->scene);
	driver_for(&hardware->display)->draw_test_pattern(&hardware->display, &frame, stdout);

	const bool shown = panel_wait_for(panel, panel_show(panel, &frame));

	/* Released GPIO lines may float, so hold them for as long as a person is looking. */
	if (shown && isatty(STDIN_FILENO) && isatty(STDOUT_FILENO)) {
		puts("Press Enter to finish.");
		getchar();
	}
	panel_stop(panel);
	return shown;
}

static bool act_on_settings(const struct flags *flags)
{
	const struct config_context context = { flags, drivers_families, bus_types,
						report_to_stderr };
	struct settings settings;

	if (!config_load(&settings, &context))
		return false;
	switch (flags->action) {
	case ACTION_CHECK:
		if (!flags->quiet)
			config_print(&settings, stdout);
		return true;
	case ACTION_PROBE:
		return bus_probe(&settings.hardware.bus, stdout);
	case ACTION_TEST_PATTERN:
		return show_test_pattern(&settings);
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
	else if (flags.action == ACTION_SETUP ? !setup_run(&flags) : !act_on_settings(&flags))
		return EXIT_FAILURE;
	if (fflush(stdout) == 0 && !ferror(stdout))
		return EXIT_SUCCESS;
	perror("glyphd: cannot write its output");
	return EXIT_FAILURE;
}
