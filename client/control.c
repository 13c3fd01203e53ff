/* rm, backlight, power and key: one protocol command for each operand. */
#include "commands.h"
#include "link.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

/* Like rm(1), it goes on after a refusal. */
static void send_each(const struct request *request, const char *command, const char *suffix)
{
	bool refused = false;
	struct link link;

	link_init(&link, request);
	link_open(&link);
	for (size_t i = 0; i < request->operand_count; i++) {
		link_send(&link, "%s %s%s", command, QUOTED(request->operands[i]), suffix);

		const enum outcome outcome = link_await(&link);

		if (outcome == OUTCOME_REFUSED) {
			note("%s", link.problem);
			refused = true;
		} else {
			link_require(&link, outcome);
		}
	}
	if (refused)
		exit(OUTCOME_REFUSED);
}

void run_rm(const struct request *request)
{
	send_each(request, "screen_forget", "");
}

void run_key(const struct request *request)
{
	send_each(request, "key_press", "");
}

void run_backlight(const struct request *request)
{
	const int64_t ms = request_ms(request, OPTION_FOR, 0);
	char duration[32] = "";

	require_one_of("backlight", request->operands[0],
		       "on, off, open, red, green, yellow, blue, magenta, cyan, white");
	if (request->options[OPTION_FOR])
		snprintf(duration, sizeof(duration), " %" PRId64, MAX(ms, 1));
	send_each(request, "display_backlight", duration);
}

void run_power(const struct request *request)
{
	require_one_of("power", request->operands[0], "on, off");
	send_each(request, "display_power", "");
}
