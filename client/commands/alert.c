#include "client/commands.h"
#include "client/labels.h"
#include "common/clock.h"

#include <inttypes.h>
#include <unistd.h>

static void run(const struct args *args)
{
	const char *given = place_from(args).screen;
	char name[LINE_SIZE / 2];

	/* Add the time, because processes on two machines can have the same id. */
	if (args->options[OPTION_NAME])
		snprintf(name, sizeof(name), "alert-%s", given);
	else
		snprintf(name, sizeof(name), "alert-%d-%03" PRId64, getpid(),
			 clock_wall_ms() % MS_PER_S);
	struct place place = place_of_alert(name);

	if (args->options[OPTION_TTL]) {
		place.ttl_ms = args_ms(args, OPTION_TTL, 0);
		place.until_read = false;
	}
	labels_show(args, place, true);
}

const struct command command_alert = {
	.name = "alert",
	.operands = "[LINE...]",
	.summary = "Interrupt whatever is showing, then give way",
	.details = "Long lines wrap. Without --ttl it lasts 10s, or until all of it has been\n"
		   "in view. A key dismisses it. Each alert is a screen of its own.\n",
	.examples = "  glyphctl alert --ttl 30s \"Door open\"\n",
	.options = OPTION_BIT(NAME) | OPTION_BIT(TTL) | OPTION_BIT(WAKE) | OPTION_BIT(ALIGN) |
		   OPTION_BIT(ENCODING),
	.most_operands = SIZE_MAX,
	.run = run,
};
