#include "client/system/pages.h"

#include "client/labels.h"
#include "client/system/template.h"
#include "common/frame.h"
#include "common/message.h"

#include <stdlib.h>
#include <string.h>

enum { CHOICES_MAX = 3, LAYOUT_ROWS_MAX = 8 };

struct layout_row {
	enum { ROW_TEXT, ROW_BAR, ROW_ADDRESS_START, ROW_ADDRESS_END } kind;
	/*
	 * Of text: the first that fits is used, with its tabs stretched to fill the row. One that
	 * has a temperature needs a sensor. Of a bar: its label and its percentage.
	 */
	const char *templates[CHOICES_MAX];
};

/* clang-format off */
#define TEXT(...) { ROW_TEXT, { __VA_ARGS__ } }
#define BAR(label, percent) { ROW_BAR, { label, percent } }
/* clang-format on */
#define HOST_AND_TIME TEXT("{host}\t{time}", "{host}")
#define MEMORY_AND_DISK TEXT("Mem {mem}%\tDisk {disk}%", "Mem{mem}%\tDisk{disk}%")

/* The first that suits the display. Rows beyond its height go on further pages. */
static const struct page_layout {
	unsigned cols; /* at least */
	unsigned rows; /* 0: any number */
	struct layout_row list[LAYOUT_ROWS_MAX + 1];
} layouts[] = {
	{ 20,
	  8,
	  { HOST_AND_TIME, TEXT("{ip}\t{temp}°C", "{ip}"), TEXT(""), BAR("CPU ", "{cpu}"),
	    BAR("Mem ", "{mem}"), BAR("Disk", "{disk}"), TEXT(""),
	    TEXT("Up {uptime}\tLoad {load}", "Up {uptime}") } },
	{ 32,
	  4,
	  { TEXT("{host}\t{ip}\t{temp}°C\t{time}", "{host}\t{ip}\t{time}", "{host}\t{ip}"),
	    BAR("CPU ", "{cpu}"), BAR("Mem ", "{mem}"), BAR("Disk", "{disk}") } },
	{ 16,
	  3,
	  { HOST_AND_TIME, TEXT("{ip}"), TEXT("Up {uptime}\t{temp}°C", "Up {uptime}"),
	    BAR("CPU ", "{cpu}"), BAR("Mem ", "{mem}"), BAR("Disk", "{disk}") } },
	{ 32,
	  0,
	  { TEXT("{host}\t{ip}\t{time}", "{host}\t{ip}"),
	    TEXT("CPU {cpu}%\tMem {mem}%\tDisk {disk}%\t{temp}°C",
		 "CPU {cpu}%\tMem {mem}%\tDisk {disk}%") } },
	{ 20,
	  0,
	  { HOST_AND_TIME, TEXT("{ip}\t{temp}°C", "{ip}"), BAR("CPU", "{cpu}"), MEMORY_AND_DISK } },
	{ 16,
	  0,
	  { HOST_AND_TIME, TEXT("{ip}"),
	    TEXT("CPU {cpu}%\t{temp}°C", "CPU {cpu}%\tUp {uptime}", "CPU {cpu}%"),
	    MEMORY_AND_DISK } },
	{ 1,
	  0,
	  { TEXT("{host}"),
	    TEXT("\t{time}"),
	    { ROW_ADDRESS_START, { "{ip}" } },
	    { ROW_ADDRESS_END, { "{ip}" } },
	    TEXT("CPU\t{cpu}%"),
	    TEXT("Temp\t{temp}°C", "Temp\t{temp}°", "Up\t{uptime}"),
	    TEXT("Mem\t{mem}%"),
	    TEXT("Disk\t{disk}%", "Disk{disk}%") } },
};

static const struct layout_row *rows_for(const struct server *server)
{
	const struct page_layout *layout = layouts;

	while (server->cols < layout->cols || (layout->rows && server->rows != layout->rows))
		layout++;
	return layout->list;
}

unsigned pages_prepare(const struct server *server)
{
	unsigned count = 0;

	template_prepare("{temp}");
	for (const struct layout_row *row = rows_for(server); *row->templates; row++, count++)
		for (size_t i = 0; i < CHOICES_MAX && row->templates[i]; i++)
			template_prepare(row->templates[i]);
	return howmany(count, server->rows);
}

/* Share the spare cells among the tabs, each of which is at least one blank. */
static void stretch_tabs(const char *text, size_t spare, char out[TEXT_SIZE])
{
	size_t tabs = 0;

	for (const char *at = text; *at; at++)
		tabs += *at == '\t';
	for (; *text; text++) {
		const size_t blanks = *text == '\t' ? spare / tabs-- : 0;

		*out++ = (char)(*text == '\t' ? ' ' : *text);
		out = (char *)memset(out, ' ', blanks) + blanks;
		spare -= blanks;
	}
	*out = '\0';
}

static void choose_text(const struct layout_row *row, const struct server *server,
			char out[TEXT_SIZE])
{
	char text[TEXT_SIZE] = "", temperature[TEXT_SIZE];
	letter_t letters[COLS_MAX + 1];
	size_t width = SIZE_MAX;

	template_expand("{temp}", temperature);
	for (size_t i = 0; i < CHOICES_MAX && row->templates[i] && width > server->cols; i++) {
		if (strstr(row->templates[i], "{temp}") && strcmp(temperature, "-") == 0)
			continue;
		template_expand(row->templates[i], text);
		width = text_decode(text, ENCODING_AUTO, letters, COUNT_OF(letters));
	}
	stretch_tabs(text, server->cols - MIN(width, server->cols), out);
}

/* On a narrow display an address takes two rows, and breaks after a dot, a colon or a blank. */
static void split_address(const struct layout_row *row, const struct server *server,
			  char out[TEXT_SIZE])
{
	template_expand(*row->templates, out);

	size_t size = MIN(strlen(out), server->cols);

	while (size && out[size] && !strchr(".: ", out[size - 1]))
		size--;
	if (row->kind == ROW_ADDRESS_START)
		out[size] = '\0';
	else
		memmove(out, out + size, strlen(out + size) + 1);
}

static void put_row(struct place place, struct server *server, const struct layout_row *row)
{
	char text[TEXT_SIZE] = "";

	if (row->kind == ROW_BAR) {
		template_expand(row->templates[1], text);
		place_put_gauge(&place, server, row->templates[0], strtod(text, NULL),
				message_format("%3s%%", text).text);
		return;
	}
	(row->kind == ROW_TEXT ? choose_text : split_address)(row, server, text);
	labels_put(place, server, place.top, row->kind == ROW_ADDRESS_END ? "right" : "left", text);
}

void pages_put(const struct place *place, struct server *server, unsigned page)
{
	const struct layout_row *row = rows_for(server) + (size_t)page * server->rows;
	struct place one = *place;

	for (one.top = one.bottom = 1; one.top <= server->rows && *row->templates;
	     one.bottom = ++one.top)
		put_row(one, server, row++);
}
