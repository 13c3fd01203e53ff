/* The commands that put text on a kept screen: show, alert, big and tail. */
#include "client/commands.h"
#include "client/follow.h"
#include "client/input.h"
#include "common/clock.h"
#include "common/message.h"

#include <inttypes.h>
#include <string.h>
#include <unistd.h>

static void warn_if_dark(struct server *server)
{
	struct words words;

	server_send(server, "status");
	while (server_read_reply(server, &words) == EXIT_OK && words.count)
		if (words.count >= 3 && strcmp(words.word[1], "dark") == 0 && *words.word[2])
			cli_warn("the display is dark: %s", words.word[2]);
}

/* Returns how many rows the text that was just sent needs, or 0 if it has already gone. */
static unsigned ask_rows(const struct place *place, struct server *server)
{
	struct words words;
	unsigned rows = 0;

	place_send(place, server, "widget_rows", "%s", "");
	while (server_read_reply(server, &words) == EXIT_OK && words.count > 1)
		rows = (unsigned)strtoul(words.word[1], NULL, 10);
	return rows;
}

static void suggest_large(struct server *server, const struct lines *lines)
{
	struct words words;
	bool has_suggested = false;

	for (size_t i = 0; i < lines->count && !has_suggested; i++) {
		server_send(server, "text_check %s", QUOTED(lines->text[i]));
		while (server_read_reply(server, &words) == EXIT_OK && words.count > 1) {
			cli_note("%s cannot be drawn in a row of 8 dots; use show --large, on two "
				 "rows or more",
				 words.word[1]);
			has_suggested = true;
		}
	}
}

static void note_long_lines(const struct lines *lines, enum encoding encoding)
{
	letter_t letters[TEXT_LETTERS_MAX + 1];

	for (size_t i = 0; i < lines->count; i++)
		if (text_decode(lines->text[i], encoding, letters, COUNT_OF(letters)) >
		    TEXT_LETTERS_MAX)
			cli_note("line %zu may be cut at %d letters; use --wrap on a whole screen",
				 i + 1, TEXT_LETTERS_MAX);
}

/* Shows the operands or, if there are none, standard input. */
static void show_lines(const struct args *args, struct place place, bool wraps)
{
	const char *align =
		place.is_alert && !args->options[OPTION_ALIGN] ? "auto" : place_alignment(args);
	const unsigned room = (place.bottom ? place.bottom : PUT_ROWS_MAX) - place.top + 1;
	struct server server;

	server_init(&server, args);

	/* A newline in a script's text must not spill into the row of another. */
	struct lines *lines = input_gather_lines(args, server.encoding, room, place.whole);

	server_open_display(&server);
	server_require(&server, place_show_lines(&place, &server, lines, align, wraps));
	if (place.is_alert)
		warn_if_dark(&server);
	if (server.has_pixels && (!place.is_large || place.top == place.bottom))
		suggest_large(&server, lines);
	if (server.has_pixels && place.is_large && !(wraps && place.whole))
		note_long_lines(lines, server.encoding);
	if (lines->overflowed ||
	    (wraps && room == PUT_ROWS_MAX && ask_rows(&place, &server) > room))
		cli_note("only %u %s; the rest is left out", room,
			 room == 1 ? "line fits" : "lines fit");
}

static void require_no_operands(const struct args *args)
{
	if (args->operand_count)
		cli_fail(EXIT_USAGE, "--follow takes its text from standard input; remove \"%s\"",
			 args->operands[0]);
}

struct followed_text {
	struct follower follower;
	const char *align;
	bool wraps;
};

static void put_text(struct follower *follower, const char *line, bool replaces)
{
	const struct followed_text *text = CONTAINER_OF(follower, struct followed_text, follower);
	static struct lines lines;

	(void)replaces;
	lines.count = 1;
	snprintf(lines.text[0], TEXT_SIZE, "%s", line);
	place_put_lines(&follower->place, &follower->server, &lines, text->align, text->wraps);
}

static void run_show(const struct args *args)
{
	struct followed_text text = {
		.follower = { .place = place_from(args), .replaces_lines = true, .add = put_text },
		.align = place_alignment(args),
		.wraps = args->options[OPTION_WRAP],
	};

	if (!args->options[OPTION_FOLLOW]) {
		show_lines(args, text.follower.place, text.wraps);
		return;
	}
	require_no_operands(args);
	server_init(&text.follower.server, args);
	follow_run(&text.follower, place_rows_for(&text.follower.place, 1, text.wraps), NULL);
}

const struct command command_show = {
	.name = "show",
	.operands = "[LINE...]",
	.summary = "Put lines on a kept screen",
	.details = "With no LINE it reads standard input. The text stays after the command\n"
		   "exits, and long lines scroll. Without --row or --cols it replaces the\n"
		   "whole screen, which is \"main\" unless -n names another. Put -- before\n"
		   "text that might be an option.\n",
	.examples = "  glyphctl show \"Hello\" \"21°C\"\n"
		    "  glyphctl show --large \"Ads blocked\" 12,847\n"
		    "  date +%H:%M | glyphctl show --row 2 --cols 12-16\n"
		    "  glyphctl show -n backup --ttl 1h30m --wrap \"Backup of /home done\"\n",
	.options = TEXT_OPTIONS | OPTION_BIT(ALIGN) | OPTION_BIT(WRAP) | OPTION_BIT(LARGE) |
		   OPTION_BIT(FOLLOW),
	.most_operands = SIZE_MAX,
	.run = run_show,
};

static void run_alert(const struct args *args)
{
	const char *given = place_from(args).screen;
	char name[LINE_SIZE / 2];

	/* The name includes the time, because processes on two machines can have the same id. */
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
	show_lines(args, place, true);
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
	.run = run_alert,
};

static void put_big(struct follower *follower, const char *line, bool replaces)
{
	(void)replaces;
	place_put_box(&follower->place, &follower->server, "big", QUOTED(line));
}

static void run_big(const struct args *args)
{
	struct follower follower = { .place = place_from(args),
				     .replaces_lines = true,
				     .add = put_big };
	const struct lines *lines = NULL;

	follower.place.stretches = true;
	server_init(&follower.server, args);
	if (args->options[OPTION_FOLLOW])
		require_no_operands(args);
	else
		lines = input_gather_lines(args, follower.server.encoding, 1, false);
	follow_run(&follower, TO_EDGE, lines ? lines->text[0] : NULL);
	if (lines && lines->overflowed)
		cli_note("only the first line is shown");
}

const struct command command_big = {
	.name = "big",
	.operands = "[TEXT]",
	.summary = "Show large digits or words",
	.details = "With no TEXT it reads a line of standard input. Digits and : . - are\n"
		   "large, and on a pixel display any other text is too.\n",
	.examples = "  glyphctl big 12:34\n"
		    "  while date +%H:%M; do sleep 10; done | glyphctl big --follow\n",
	.options = TEXT_OPTIONS | OPTION_BIT(FOLLOW),
	.most_operands = 1,
	.run = run_big,
};

struct tail {
	struct follower follower;
	struct message style;
};

static void put_region(struct follower *follower)
{
	const struct tail *tail = CONTAINER_OF(follower, struct tail, follower);

	place_put_box(&follower->place, &follower->server, "region", tail->style.text);
}

static void add_to_region(struct follower *follower, const char *line, bool replaces)
{
	place_send(&follower->place, &follower->server,
		   replaces ? "region_replace" : "region_append", "%s", QUOTED(line));
}

static void run_tail(const struct args *args)
{
	struct tail tail = {
		.follower = { .place = place_from(args), .put = put_region, .add = add_to_region }
	};
	struct follower *follower = &tail.follower;

	tail.style = message_format("%s %d", args->options[OPTION_SLIDE] ? "slide" : "wrap",
				    SCROLL_SPEED);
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
	.run = run_tail,
};
