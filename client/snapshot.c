#include "commands.h"
#include "link.h"
#include "paint.h"
#include "svg.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

static void save_svg(const struct sight *sight, const char *path)
{
	FILE *file = fopen(path, "we");

	if (file)
		svg_write(sight, file);
	if (!file || ferror(file) || fclose(file) != 0)
		fail(OUTCOME_REFUSED, "cannot write %s: %s", path, strerror(errno));
}

void run_snapshot(const struct request *request)
{
	const char *svg = request->options[OPTION_SVG];
	struct sight sight = { 0 };
	struct words words;
	struct link link;

	link_init(&link, request);
	link_open_display(&link);
	link_send(&link, "snapshot");
	do {
		link_require(&link, link_read_reply(&link, &words));
		sight_take_line(&sight, &words);
	} while (words.count);
	if (!svg)
		paint_plain(&sight, isatty(STDOUT_FILENO));
	else if (strcmp(svg, "-") == 0)
		svg_write(&sight, stdout);
	else
		save_svg(&sight, svg);
}
