#include "client/commands.h"
#include "client/input.h"
#include "client/labels.h"
#include "client/system/pages.h"
#include "client/system/template.h"
#include "common/clock.h"
#include "common/message.h"

#include <poll.h>

/* Rows outlast two missed updates by the grace time. */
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
		labels_put(*place, &monitor->server, place->top + i, monitor->align, text);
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
	(monitor->has_prepared_screens ? place_set_priority : place_prepare_screen)(&place, server);
	if (monitor->args->operand_count)
		put_templates(monitor);
	else
		pages_put(&place, server, page);
	return server_commit(server);
}

static enum exit_code update(struct monitor *monitor)
{
	const bool has_templates = monitor->args->operand_count;
	enum exit_code result = server_ask_size(&monitor->server);

	if (result != EXIT_OK)
		return result;

	const unsigned count = has_templates ? 1 : pages_prepare(&monitor->server);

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
	struct words words;

	while (server_read(server, &words, deadline_us))
		continue;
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
	monitor.align = labels_alignment(args);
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
