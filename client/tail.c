#include "commands.h"
#include "follow.h"

#include <stdio.h>

struct tail {
	struct follower follower;
	char style[32];
};

static void put_region(struct follower *follower)
{
	const struct tail *tail = CONTAINER_OF(follower, struct tail, follower);

	place_put_box(&follower->place, &follower->link, "region", tail->style);
}

static void add_line(struct follower *follower, const char *line, bool replaces)
{
	place_send(&follower->place, &follower->link, replaces ? "region_replace" : "region_append",
		   "%s", QUOTED(line));
}

void run_tail(const struct request *request)
{
	struct tail tail = {
		.follower = { .place = place_from(request), .put = put_region, .add = add_line }
	};
	struct follower *follower = &tail.follower;

	snprintf(tail.style, sizeof(tail.style), "%s %d",
		 request->options[OPTION_SLIDE] ? "slide" : "wrap", SCROLL_SPEED);
	link_init(&follower->link, request);
	link_open_display(&follower->link);
	place_settle(&follower->place, &follower->link,
		     follower->place.whole ? follower->link.rows : 1);
	follow(follower, NULL);
}
