#include "service/test_pattern.h"

#include "base/log.h"
#include "panel/panel.h"

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

enum { PATIENCE_MS = 10000 };

static bool wait_until_landed(struct panel *panel, uint64_t serial)
{
	struct pollfd news = { .fd = panel_event_fd(panel), .events = POLLIN };
	struct panel_status status;
	struct glass glass;
	eventfd_t count;

	for (panel_glass(panel, &glass); glass.serial < serial; panel_glass(panel, &glass)) {
		if (poll(&news, 1, PATIENCE_MS) <= 0) {
			log_error("the bus does not answer");
			return false;
		}
		eventfd_read(news.fd, &count);
	}
	panel_status(panel, &status);
	return status.online && !status.miswired;
}

bool test_pattern_run(const struct hardware_settings *hardware)
{
	struct panel *panel = panel_start(hardware);
	struct frame frame = { 0 };

	if (!panel) {
		log_critical("cannot start the display: %s", strerror(errno));
		return false;
	}
	panel_follow_glass(panel, true);
	panel_test_pattern(hardware, &frame, stdout);

	const bool landed = wait_until_landed(panel, panel_show(panel, &frame));

	/* Released GPIO lines may float, so hold them for as long as a person is looking. */
	if (landed && isatty(STDIN_FILENO) && isatty(STDOUT_FILENO)) {
		puts("Press Enter to finish.");
		getchar();
	}
	panel_stop(panel);
	return landed;
}
