#include "client/commands.h"
#include "client/follow.h"

struct tail {
	struct follower follower;
	char style[32];
};

static void put_region(struct follower *follower)
{
	const struct tail *tail = CONTAINER_OF(follower, struct tail, follower);

	place_put_box(&follower->place, &follower->server, "region", tail->style);
}

static void add_line(struct follower *follower, const char *line, bool replaces)
{
	place_send(&follower->place, &follower->server,
		   replaces ? "region_replace" : "region_append", "%s", QUOTED(line));
}

static void run(const struct args *args)
{
	struct tail tail = {
		.follower = { .place = place_from(args), .put = put_region, .add = add_line }
	};
	struct follower *follower = &tail.follower;

	snprintf(tail.style, sizeof(tail.style), "%s %d",
		 args->options[OPTION_SLIDE] ? "slide" : "wrap", SCROLL_SPEED);
	server_init(&follower->server, args);
	follower->place.has_history = follower->place.stretches = true;
	follow_run(follower, follower->place.whole ? TO_EDGE : 1, NULL);
}

const struct command command_tail = {
	.name = "tail",
	.summary = "Scroll standard input, line by line as it comes",
	.details = "A carriage return rewrites the line. If the daemon restarts, it "
		   "reconnects.\n",
	.examples = "  journalctl -f -o cat | glyphctl tail --rows 2-4\n",
	.options = TEXT_OPTIONS | OPTION_BIT(SLIDE),
	.run = run,
};
