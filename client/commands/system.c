/*
 * The system command, which shows this machine's state in the user's templates or in a built-in
 * layout for the display's size.
 */
#include "client/commands.h"
#include "client/place.h"
#include "client/system/template.h"
#include "common/clock.h"
#include "common/frame.h"
#include "common/message.h"

#include <poll.h>
#include <stdlib.h>
#include <string.h>

enum { CHOICES_MAX = 3, LAYOUT_ROWS_MAX = 8 };

struct layout_row {
	enum { ROW_TEXT, ROW_BAR, ROW_ADDRESS_START, ROW_ADDRESS_END } kind;
	/*
	 * A text row uses the first template that fits, with its tabs stretched to fill the row. A
	 * template with {temp} is skipped if there is no sensor. A bar has two templates: its label
	 * and its percentage.
	 */
	const char *templates[CHOICES_MAX];
};

/* clang-format off */
#define TEXT(...) { ROW_TEXT, { __VA_ARGS__ } }
#define BAR(label, percent) { ROW_BAR, { label, percent } }
/* clang-format on */
#define HOST_AND_TIME TEXT("{host}\t{time}", "{host}")
#define MEMORY_AND_DISK TEXT("Mem {mem}%\tDisk {disk}%", "Mem{mem}%\tDisk{disk}%")

/* The first layout that suits the display is used. Rows that do not fit go on further pages. */
static const struct page_layout {
	unsigned min_cols;
	unsigned rows; /* 0: any number */
	struct layout_row list[LAYOUT_ROWS_MAX + 1];
} layouts[] = {
	{ .min_cols = 20,
	  .rows = 8,
	  .list = { HOST_AND_TIME, TEXT("{ip}\t{temp}°C", "{ip}"), TEXT(""), BAR("CPU ", "{cpu}"),
		    BAR("Mem ", "{mem}"), BAR("Disk", "{disk}"), TEXT(""),
		    TEXT("Up {uptime}\tLoad {load}", "Up {uptime}") } },
	{ .min_cols = 32,
	  .rows = 4,
	  .list = { TEXT("{host}\t{ip}\t{temp}°C\t{time}", "{host}\t{ip}\t{time}", "{host}\t{ip}"),
		    BAR("CPU ", "{cpu}"), BAR("Mem ", "{mem}"), BAR("Disk", "{disk}") } },
	{ .min_cols = 16,
	  .rows = 3,
	  .list = { HOST_AND_TIME, TEXT("{ip}"), TEXT("Up {uptime}\t{temp}°C", "Up {uptime}"),
		    BAR("CPU ", "{cpu}"), BAR("Mem ", "{mem}"), BAR("Disk", "{disk}") } },
	{ .min_cols = 32,
	  .list = { TEXT("{host}\t{ip}\t{time}", "{host}\t{ip}"),
		    TEXT("CPU {cpu}%\tMem {mem}%\tDisk {disk}%\t{temp}°C",
			 "CPU {cpu}%\tMem {mem}%\tDisk {disk}%") } },
	{ .min_cols = 20,
	  .list = { HOST_AND_TIME, TEXT("{ip}\t{temp}°C", "{ip}"), BAR("CPU", "{cpu}"),
		    MEMORY_AND_DISK } },
	{ .min_cols = 16,
	  .list = { HOST_AND_TIME, TEXT("{ip}"),
		    TEXT("CPU {cpu}%\t{temp}°C", "CPU {cpu}%\tUp {uptime}", "CPU {cpu}%"),
		    MEMORY_AND_DISK } },
	{ .min_cols = 1,
	  .list = { TEXT("{host}"),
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

	while (server->cols < layout->min_cols || (layout->rows && server->rows != layout->rows))
		layout++;
	return layout->list;
}

/* Prepares the templates of the layout for this display, and returns the number of pages. */
static unsigned prepare_pages(const struct server *server)
{
	unsigned count = 0;

	template_prepare("{temp}");
	for (const struct layout_row *row = rows_for(server); *row->templates; row++, count++)
		for (size_t i = 0; i < CHOICES_MAX && row->templates[i]; i++)
			template_prepare(row->templates[i]);
	return howmany(count, server->rows);
}

/* Shares the spare cells among the tabs. Each tab becomes at least one blank. */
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
	if (row->kind == ROW_TEXT)
		choose_text(row, server, text);
	else
		split_address(row, server, text);
	place_put_label(place, server, place.top, row->kind == ROW_ADDRESS_END ? "right" : "left",
			text);
}

/* Adds the rows of one page to a batch. Pages count from 0. */
static void put_page(const struct place *place, struct server *server, unsigned page)
{
	const struct layout_row *row = rows_for(server) + (size_t)page * server->rows;
	struct place one = *place;

	for (one.top = one.bottom = 1; one.top <= server->rows && *row->templates;
	     one.bottom = ++one.top)
		put_row(one, server, row++);
}

/* Rows expire GRACE_MS after the second update that is missed. */
enum { EVERY_MS = 2000, EVERY_MIN_MS = 100, GRACE_MS = 3000 };

struct monitor {
	const struct args *args;
	struct server server;
	struct place place;
	const char *align;
	bool has_prepared_screens;
};

static void put_templates(struct monitor *monitor)
{
	const struct args *args = monitor->args;
	const struct place *place = &monitor->place;
	char expanded[TEXT_SIZE], text[TEXT_SIZE];

	for (unsigned i = 0; place->top + i <= place->bottom; i++) {
		template_expand(i < args->operand_count ? args->operands[i] : "", expanded);
		input_clean(text, expanded, ENCODING_AUTO);
		place_put_label(*place, &monitor->server, place->top + i, monitor->align, text);
	}
}

/* Each page is a screen, so that the daemon and the keys turn them. */
static enum exit_code send_page(struct monitor *monitor, unsigned page)
{
	struct server *server = &monitor->server;
	struct place place = monitor->place;
	const struct message name = message_format("%s-%u", place.screen, page + 1);

	place.screen = page ? name.text : place.screen;
	place_begin(&place, server);
	if (monitor->has_prepared_screens)
		place_set_priority(&place, server);
	else
		place_prepare_screen(&place, server);
	if (monitor->args->operand_count)
		put_templates(monitor);
	else
		put_page(&place, server, page);
	return server_commit(server);
}

static enum exit_code update(struct monitor *monitor)
{
	const bool has_templates = monitor->args->operand_count;
	enum exit_code result = server_ask_size(&monitor->server);

	if (result != EXIT_OK)
		return result;

	const unsigned count = has_templates ? 1 : prepare_pages(&monitor->server);

	if (!has_templates)
		monitor->place.bottom = monitor->server.rows;
	template_read_meters();
	/* The newest screen comes to the front, so the first page is sent last. */
	for (unsigned page = 1; page <= count && result == EXIT_OK; page++)
		result = send_page(monitor, page % count);
	monitor->has_prepared_screens |= result == EXIT_OK;
	return result;
}

/* Updates fall on whole multiples of the interval, so that a clock changes on time. */
static void await_update(struct server *server, int64_t every_ms)
{
	const int64_t deadline_us =
		clock_now_us() + (every_ms - clock_wall_ms() % every_ms + 1) * US_PER_MS;

	server_read_events(server, deadline_us);
	while (server->fd < 0 && !server_reconnect(server))
		poll(NULL, 0, (int)MIN(every_ms, MS_PER_S));
}

static struct place find_place(const struct args *args, int64_t every_ms)
{
	const bool once = args->options[OPTION_ONCE];
	struct place place = place_from(args);

	if (!place.whole && !args->operand_count)
		cli_fail(EXIT_USAGE, "--row, --rows and --cols need a template, such as \"{ip}\"");
	if (args->operand_count > (place.bottom ? place.bottom : PUT_ROWS_MAX) - place.top + 1)
		cli_fail(EXIT_USAGE, "there are more templates than rows");
	if (place.whole && !args->options[OPTION_NAME])
		place.screen = "system";
	place.ttl_ms = args_ms(args, OPTION_TTL, once ? 0 : 2 * every_ms + GRACE_MS);
	place.unsaved = !once;
	return place;
}

static void run(const struct args *args)
{
	const int64_t every_ms = args_ms(args, OPTION_EVERY, EVERY_MS);
	static struct monitor monitor;

	if (every_ms < EVERY_MIN_MS)
		cli_fail(EXIT_USAGE, "--every must be at least %dms", EVERY_MIN_MS);
	monitor.args = args;
	monitor.place = find_place(args, every_ms);
	monitor.align = place_alignment(args);
	for (size_t i = 0; i < args->operand_count; i++)
		template_prepare(args->operands[i]);
	server_init(&monitor.server, args);
	server_open_display(&monitor.server);
	place_set_height(&monitor.place, &monitor.server, MAX(1, (unsigned)args->operand_count));
	server_require(&monitor.server, update(&monitor));
	while (!args->options[OPTION_ONCE]) {
		await_update(&monitor.server, every_ms);
		if (update(&monitor) == EXIT_REFUSED)
			server_require(&monitor.server, EXIT_REFUSED);
	}
}

const struct command command_system = {
	.name = "system",
	.operands = "[TEMPLATE...]",
	.summary = "Show this machine's address, load, temperature, memory and disk",
	.details =
		"It runs until it is stopped, and its rows then expire. Each TEMPLATE is a\n"
		"row, in which these stand for bare values:\n"
		"  {host} {ip} {cpu} {load} {temp} {mem} {disk} {uptime} {time} {date} {rx} {tx}\n"
		"An argument picks one: {disk:/srv}, {ip:wlan0}, {time:%H:%M:%S}.\n",
	.examples = "  glyphctl system\n"
		    "  glyphctl system -n nas '{host} {temp}°C' 'NAS {disk:/srv}% full'\n"
		    "  glyphctl system --row 4 --every 1s --align right '{time:%H:%M:%S}'\n",
	.options = PLACE_OPTIONS | OPTION_BIT(COLS) | OPTION_BIT(ALIGN) | OPTION_BIT(ONCE) |
		   OPTION_BIT(EVERY),
	.most_operands = SIZE_MAX,
	.run = run,
};
