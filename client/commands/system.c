/*
 * The system command, which shows this machine's state. The templates come from the operands, from
 * a file of pages, or from the built-in pages for the display.
 */
#include "client/commands.h"
#include "client/place.h"
#include "client/system/meter.h"
#include "client/system/pages.h"
#include "client/system/template.h"
#include "common/clock.h"

#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/signalfd.h>
#include <unistd.h>

/*
 * Rows expire GRACE_MS after the second update that is missed. The file of pages is read before
 * each update, and every WATCH_MS if updates are rarer than that.
 */
enum { EVERY_MS = 2000, EVERY_MIN_MS = 100, GRACE_MS = 3000, WATCH_MS = 3000 };

struct monitor {
	const struct args *args;
	struct server server;
	struct place place;
	const char *align;
	bool has_plain_operands; /* they have no marks, and so each is a label */
	struct pages pages;	 /* empty with plain operands */
	char *built_in_text;	 /* what the pages were parsed from, if they are built in */
	struct pages_file file;
	int hangup_fd;	       /* reports SIGHUP; -1 if that signal ends the program */
	unsigned screen_count; /* after the last update that succeeded */
};

static bool shows_built_in_pages(const struct monitor *monitor)
{
	return !monitor->args->operand_count && !monitor->file.is_in_use;
}

static void put_labels(struct monitor *monitor)
{
	const struct args *args = monitor->args;
	const struct place *place = &monitor->place;
	char expanded[TEXT_SIZE], text[TEXT_SIZE];

	for (unsigned i = 0; place->top + i <= place->bottom; i++) {
		template_expand(i < args->operand_count ? args->operands[i] : "", &monitor->server,
				false, expanded);
		input_clean(text, expanded, ENCODING_AUTO);
		place_put_label(*place, &monitor->server, place->top + i, monitor->align, text);
	}
}

static void put_page(struct monitor *monitor, const struct place *place, const struct page *page)
{
	struct server *server = &monitor->server;
	const char *align = shows_built_in_pages(monitor) ? "left" : monitor->align;
	char text[TEXT_SIZE];
	size_t bytes = 0;

	place_put_box(place, server, "page", message_format("%s %d", align, SCROLL_SPEED).text);
	for (unsigned i = 0; i < page->count; i++) {
		template_expand(page->templates[i], server, true, text);
		bytes += strlen(text);
		/* More bytes would push out the first rows. */
		if (bytes <= REGION_BYTES_MAX)
			place_send(place, server, "region_append", "%s", QUOTED(text));
	}
}

/* Each page is a screen, so that the daemon and the keys turn them. Pages count from 0. */
static struct message screen_of(const struct monitor *monitor, unsigned page)
{
	return message_format(page ? "%s-%u" : "%s", monitor->place.screen, page + 1);
}

static enum exit_code send_page(struct monitor *monitor, unsigned page)
{
	struct server *server = &monitor->server;
	struct place place = monitor->place;
	const struct message name = screen_of(monitor, page);

	place.screen = name.text;
	place_begin(&place, server);
	if (page < monitor->screen_count)
		place_set_priority(&place, server);
	else
		place_prepare_screen(&place, server);
	if (monitor->has_plain_operands)
		put_labels(monitor);
	else
		put_page(monitor, &place, &monitor->pages.list[page]);
	return server_commit(server);
}

/* A refusal only means that the screen has gone already. */
static void remove_screens_from(struct monitor *monitor, unsigned first)
{
	while (monitor->screen_count > first) {
		server_send(&monitor->server, "screen_forget %s",
			    QUOTED(screen_of(monitor, --monitor->screen_count).text));
		server_await(&monitor->server);
	}
}

/* The display's size can change at any time, and the user's file can come and go. */
static void choose_built_in_pages(struct monitor *monitor)
{
	char *text = shows_built_in_pages(monitor) ? pages_built_in(&monitor->server) : NULL;

	if (text && (!monitor->built_in_text || strcmp(text, monitor->built_in_text) != 0))
		pages_parse(&monitor->pages, text, strlen(text), "built-in pages");
	free(monitor->built_in_text);
	monitor->built_in_text = text;
}

static enum exit_code update(struct monitor *monitor)
{
	enum exit_code result = EXIT_OK;

	choose_built_in_pages(monitor);

	const unsigned count = MAX(monitor->pages.count, 1);

	meters_read();
	/* Screens take turns in the order in which they were made, so more pages need new ones. */
	remove_screens_from(monitor, count > monitor->screen_count ? 0 : count);
	/* The newest screen comes to the front, so the first page is sent last. */
	for (unsigned page = 1; page <= count && result == EXIT_OK; page++)
		result = send_page(monitor, page % count);
	if (result == EXIT_OK)
		monitor->screen_count = count;
	return result;
}

/* Waits until the time is up, the daemon has sent something or SIGHUP comes. Returns true then. */
static bool await_hangup(struct monitor *monitor, int64_t timeout_ms)
{
	struct pollfd sources[] = { { .fd = monitor->hangup_fd, .events = POLLIN },
				    { .fd = monitor->server.fd, .events = POLLIN } };
	struct signalfd_siginfo signal;

	poll(sources, COUNT_OF(sources), (int)timeout_ms);
	if (sources[1].revents)
		server_read_events(&monitor->server, 0);
	return sources[0].revents && read(monitor->hangup_fd, &signal, sizeof(signal)) > 0;
}

/*
 * Updates fall on whole multiples of the interval, so that a clock changes on time. A change of
 * the file brings one at once.
 */
static void await_update(struct monitor *monitor, int64_t every_ms)
{
	struct server *server = &monitor->server;
	int64_t left_ms = every_ms - clock_wall_ms() % every_ms + 1;
	const int64_t deadline_ms = clock_now_us() / US_PER_MS + left_ms;

	while (left_ms > 0 && server->fd >= 0) {
		const bool is_asked = await_hangup(monitor, MIN(left_ms, WATCH_MS));

		if (pages_file_reload(&monitor->file, &monitor->pages, is_asked))
			break;
		left_ms = deadline_ms - clock_now_us() / US_PER_MS;
	}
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

/* Operands with marks make one page. On a whole screen it reaches the edge, as others do. */
static void prepare_operands(struct monitor *monitor)
{
	const struct args *args = monitor->args;
	struct page *page = monitor->pages.list;
	struct message problem;
	char clean[TEXT_SIZE];
	bool has_marks = false;

	for (size_t i = 0; i < args->operand_count; i++)
		if (!template_prepare(args->operands[i], &has_marks, &problem))
			cli_fail(EXIT_USAGE, "%s", problem.text);
	monitor->has_plain_operands = !has_marks;
	monitor->pages.count = has_marks;
	for (; has_marks && page->count < args->operand_count; page->count++) {
		input_clean(clean, args->operands[page->count], ENCODING_AUTO);
		page->templates[page->count] = cli_require_memory(strdup(clean));
	}
}

/* On a terminal, SIGHUP means that the terminal has closed, and so it still ends the program. */
static int catch_hangup(void)
{
	sigset_t signals;

	if (isatty(STDERR_FILENO))
		return -1;
	sigemptyset(&signals);
	sigaddset(&signals, SIGHUP);
	sigprocmask(SIG_BLOCK, &signals, NULL);
	return signalfd(-1, &signals, SFD_CLOEXEC);
}

/* As in a unit of systemd, a dash before an absolute path means that the file may be missing. */
static void prepare_file(struct monitor *monitor, const char *path)
{
	struct pages_file *file = &monitor->file;

	monitor->hangup_fd = catch_hangup();
	file->is_optional = strncmp(path, "-/", 2) == 0;
	file->path = path + file->is_optional;
	if (file->is_optional)
		pages_file_reload(file, &monitor->pages, false);
	else
		pages_file_load(file, &monitor->pages);
}

static void print_pages(struct server *server)
{
	server_open(server);

	char *text = pages_built_in(server);

	printf("# Each line is a row, and --- begins a page. man glyphctl lists the names.\n%s",
	       text);
	free(text);
}

static void run(const struct args *args)
{
	const char *const *options = args->options;
	const int64_t every_ms = args_ms(args, OPTION_EVERY, EVERY_MS);
	static struct monitor monitor;

	if (every_ms < EVERY_MIN_MS)
		cli_fail(EXIT_USAGE, "--every must be at least %dms", EVERY_MIN_MS);
	if (!!args->operand_count + !!options[OPTION_PAGES] + !!options[OPTION_PRINT] > 1)
		cli_fail(EXIT_USAGE, "give only one of templates, --pages and --print");
	monitor.args = args;
	monitor.hangup_fd = -1;
	monitor.place = find_place(args, every_ms);
	monitor.align = place_alignment(args);
	server_init(&monitor.server, args);
	monitor.server.follows_size = true;
	if (options[OPTION_PRINT]) {
		print_pages(&monitor.server);
		return;
	}
	if (args->operand_count)
		prepare_operands(&monitor);
	else if (options[OPTION_PAGES])
		prepare_file(&monitor, options[OPTION_PAGES]);
	server_open_display(&monitor.server);
	if (monitor.has_plain_operands || !monitor.place.whole)
		place_set_height(&monitor.place, &monitor.server, (unsigned)args->operand_count);
	server_require(&monitor.server, update(&monitor));
	while (!options[OPTION_ONCE]) {
		await_update(&monitor, every_ms);
		if (update(&monitor) == EXIT_REFUSED)
			server_require(&monitor.server, EXIT_REFUSED);
	}
}

const struct command command_system = {
	.name = "system",
	.operands = "[TEMPLATE...]",
	.summary = "Show this machine's address, load, temperature, memory and disk",
	.details = "It runs until it is stopped, and its rows then expire. Each TEMPLATE is a\n"
		   "row. So is each line of a file of pages, where --- begins another page.\n"
		   "Values: {host} {ip} {cpu} {load} {temp} {temp_f} {uptime} {time} {date}\n"
		   "  {mem} {mem_used} {mem_size} {disk} {disk_used} {disk_free} {disk_size}\n"
		   "  {rx} {tx} {file:PATH}\n"
		   "An argument picks one: {disk:/srv}, {ip:wlan0}, {temp:sda}, {time:%H:%M:%S}.\n"
		   "Drawings: {bar:VALUE} {gauge:VALUE} {graph:VALUE} {icon:NAME} {rule}\n"
		   "Layout: {large} {fill} {column} {or}. man glyphctl explains them all.\n",
	.examples = "  glyphctl system\n"
		    "  glyphctl system -n nas '{host}{fill}{temp}°C' 'NAS {bar:disk:/srv}'\n"
		    "  glyphctl system --row 4 --every 1s --align right '{time:%H:%M:%S}'\n"
		    "  glyphctl system --print >pages; glyphctl system -n mine --pages pages\n",
	.options = PLACE_OPTIONS | OPTION_BIT(COLS) | OPTION_BIT(ALIGN) | OPTION_BIT(ONCE) |
		   OPTION_BIT(EVERY) | OPTION_BIT(PAGES) | OPTION_BIT(PRINT),
	.most_operands = SIZE_MAX,
	.run = run,
};
