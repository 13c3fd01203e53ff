/* The built-in pages, in the language of the user's own. */
#include "client/system/pages.h"

#include <string.h>

#define HOST_AND_TIME "{host}{fill}{time}{or}{host}\n"
#define MEMORY_AND_DISK "Mem {mem}%{fill}Disk {disk}%{or}Mem{mem}%{fill}Disk{disk}%\n"
#define THREE_GAUGES "CPU  {gauge:cpu}\nMem  {gauge:mem}\nDisk {gauge:disk}\n"

#define WITH_TEMPERATURE(value)                                                                    \
	"{large}" value "{fill}{icon:temp}{temp}°C{or}" value "{fill}{temp}°{or}" value            \
	"{fill}{time}{or}" value "\n"
#define THREE_FIGURES                                                                              \
	"{large}{icon:cpu}{cpu}%{column}{icon:memory}{mem}%{column}{icon:disk}{disk}%{or}"         \
	"{icon:cpu}{cpu}{column}{icon:memory}{mem}{column}{icon:disk}{disk}\n"                     \
	"{bar:cpu}{column}{bar:mem}{column}{bar:disk}\n"

/* The first layout that suits the display is used. */
static const struct built_in {
	bool has_pixels;
	unsigned min_width, min_height, max_height; /* in dots or cells; a maximum of 0 is none */
	const char *text;
} layouts[] = {
	/* clang-format off */
	{ .has_pixels = true, .min_width = 128, .min_height = 64, .text =
	  WITH_TEMPERATURE("{host}")
	  "{rule}\n"
	  "{large}{fill}{icon:network}{ip}{fill}{or}{fill}{ip}{fill}\n"
	  THREE_FIGURES },
	{ .has_pixels = true, .min_width = 128, .text =
	  WITH_TEMPERATURE("{ip_or_host}")
	  THREE_FIGURES },
	{ .has_pixels = true, .max_height = 16, .text =
	  "{large}{fill}{ip}{fill}\n"
	  "---\n"
	  WITH_TEMPERATURE("{host}")
	  "---\n"
	  THREE_FIGURES },
	{ .has_pixels = true, .text =
	  "{large}{fill}{host}{fill}\n"
	  "{rule}\n"
	  "{fill}{ip_head}{fill}\n"
	  "{fill}{ip_tail}{fill}\n"
	  "---\n"
	  "CPU{fill}{cpu}%\n{bar:cpu}\n"
	  "Mem{fill}{mem}%\n{bar:mem}\n"
	  "---\n"
	  "Disk{fill}{disk}%\n{bar:disk}\n"
	  "Temp{fill}{temp}°C{or}Up{fill}{uptime}\n" },
	{ .min_width = 32, .min_height = 4, .max_height = 4, .text =
	  "{host}{fill}{ip}{fill}{temp}°C{fill}{time}{or}{host}{fill}{ip}{fill}{time}{or}"
	  "{host}{fill}{ip}\n"
	  THREE_GAUGES },
	{ .min_width = 16, .min_height = 3, .max_height = 3, .text =
	  HOST_AND_TIME
	  "{ip}\n"
	  "Up {uptime}{fill}{temp}°C{or}Up {uptime}\n"
	  THREE_GAUGES },
	{ .min_width = 32, .text =
	  "{host}{fill}{ip}{fill}{time}{or}{host}{fill}{ip}\n"
	  "CPU {cpu}%{fill}Mem {mem}%{fill}Disk {disk}%{fill}{temp}°C{or}"
	  "CPU {cpu}%{fill}Mem {mem}%{fill}Disk {disk}%\n" },
	{ .min_width = 20, .text =
	  HOST_AND_TIME
	  "{ip}{fill}{temp}°C{or}{ip}\n"
	  "CPU {gauge:cpu}\n"
	  MEMORY_AND_DISK },
	{ .min_width = 16, .text =
	  HOST_AND_TIME
	  "{ip}\n"
	  "CPU {cpu}%{fill}{temp}°C{or}CPU {cpu}%{fill}Up {uptime}{or}CPU {cpu}%\n"
	  MEMORY_AND_DISK },
	{ .text =
	  "{host}\n"
	  "{fill}{time}\n"
	  "{ip_head}\n"
	  "{fill}{ip_tail}\n"
	  "CPU{fill}{cpu}%\n"
	  "Temp{fill}{temp}°C{or}Temp{fill}{temp}°{or}Up{fill}{uptime}\n"
	  "Mem{fill}{mem}%\n"
	  "Disk{fill}{disk}%{or}Disk{disk}%\n" },
	/* clang-format on */
};

static bool suits(const struct built_in *layout, const struct server *server)
{
	const unsigned width = server->has_pixels ? server->pixel_width : server->cols;
	const unsigned height = server->has_pixels ? server->pixel_height : server->rows;

	return layout->has_pixels == server->has_pixels && width >= layout->min_width &&
	       height >= layout->min_height &&
	       (!layout->max_height || height <= layout->max_height);
}

char *pages_built_in(const struct server *server)
{
	const struct built_in *layout = layouts;
	char *text = NULL;
	size_t size;
	FILE *out = cli_require_memory(open_memstream(&text, &size));
	unsigned rows = 0;

	while (!suits(layout, server))
		layout++;
	/* On a character display, the rows that do not fit go on further pages. */
	for (const char *at = layout->text; *at; at++) {
		fputc(*at, out);
		if (*at == '\n' && at[1] && !server->has_pixels && ++rows % server->rows == 0)
			fputs("---\n", out);
	}
	fclose(out);
	return cli_require_memory(text);
}
