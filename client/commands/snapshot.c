#include "client/commands.h"
#include "client/paint.h"
#include "client/server.h"
#include "client/svg.h"
#include "common/file.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

static void save_svg(const struct snapshot *snapshot, const char *path)
{
	FILE *file = fopen(path, "we");

	if (file)
		svg_write(snapshot, file);
	if (!file || !file_close(file))
		cli_fail(EXIT_REFUSED, "cannot write %s: %s", path, strerror(errno));
}

static void run(const struct args *args)
{
	const char *svg = args->options[OPTION_SVG];
	struct snapshot snapshot = { 0 };
	struct words words;
	struct server server;

	server_init(&server, args);
	server_open_display(&server);
	server_send(&server, "snapshot");
	do {
		server_require(&server, server_read_reply(&server, &words));
		snapshot_parse_line(&snapshot, &words);
	} while (words.count);
	if (!svg)
		paint_plain(&snapshot, isatty(STDOUT_FILENO));
	else if (strcmp(svg, "-") == 0)
		svg_write(&snapshot, stdout);
	else
		save_svg(&snapshot, svg);
}

const struct command command_snapshot = {
	.name = "snapshot",
	.summary = "Print what the glass shows",
	.details = "Piped, it prints exactly one UTF-8 line for each row, padded to the "
		   "width.\n",
	.examples = "  glyphctl snapshot --svg display.svg\n",
	.options = OPTION_BIT(SVG),
	.run = run,
};
