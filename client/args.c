#include "client/args.h"

#include "client/cli.h"
#include "common/clock.h"
#include "common/message.h"
#include "common/values.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static const struct option_spec {
	const char *name;
	const char *value; /* what the help calls the value; NULL if the option takes none */
	char letter;
	const char *help;
} options[OPTION_COUNT] = {
	[OPTION_NAME] = { "name", "NAME", .letter = 'n', .help = "the kept screen to use" },
	[OPTION_ROW] = { "row", "N", .help = "start at this row, and leave the other rows alone" },
	[OPTION_ROWS] = { "rows", "N-M", .help = "use these rows, and leave the others alone" },
	[OPTION_COLS] = { "cols", "N-M", .help = "use these columns, and leave the others alone" },
	[OPTION_TTL] = { "ttl", "TIME", .help = "remove it after a time such as 30s, 5m or 1h30m" },
	[OPTION_PRIORITY] = { "priority", "P",
			      .help = "hidden, background, info, foreground or alert" },
	[OPTION_WAKE] = { "wake", .help = "each update wakes a sleeping display, as a key does" },
	[OPTION_ALIGN] = { "align", "A", .help = "left, center or right" },
	[OPTION_WRAP] = { "wrap", .help = "break long lines at words instead of scrolling them" },
	[OPTION_LARGE] = { "large", .help = "on a pixel display, use the largest fonts that fit" },
	[OPTION_INVERT] = { "invert", .help = "light the white dots instead of the black ones" },
	[OPTION_FOLLOW] = { "follow", .help = "each line of standard input replaces the last" },
	[OPTION_ONCE] = { "once", .help = "show the present values and exit" },
	[OPTION_EVERY] = { "every", "TIME", .help = "the time between updates (default: 2s)" },
	[OPTION_PAGES] = { "pages", "FILE", .help = "read the templates from this file" },
	[OPTION_PRINT] = { "print", .help = "print the built-in pages, as a file to start from" },
	[OPTION_ALL] = { "all", .help = "remove every kept screen" },
	[OPTION_LIST] = { "list", .help = "print the glyphs that are defined" },
	[OPTION_SLIDE] = { "slide", .help = "slide long lines sideways instead of wrapping them" },
	[OPTION_MIN] = { "min", "NUMBER",
			 .help = "the value at the bottom (default: the lowest shown)" },
	[OPTION_MAX] = { "max", "NUMBER",
			 .help = "the value at the top (default: the highest shown)" },
	[OPTION_FOR] = { "for", "TIME", .help = "go back to the earlier state after this time" },
	[OPTION_OFF] = { "off", .help = "set the brightness of a light that is off" },
	[OPTION_STAND_IN] = { "stand-in", "LETTER", .help = "what to show when CGRAM is full" },
	[OPTION_REMOVE] = { "remove", .help = "forget the glyph" },
	[OPTION_TITLE] = { "title", "TEXT", .help = "the menu's heading" },
	[OPTION_TIMEOUT] = { "timeout", "TIME",
			     .help = "give up after this time, with exit code 1" },
	[OPTION_SVG] = { "svg", "FILE", .help = "draw the module's dots; - is standard output" },
	[OPTION_TEXT] = { "text", .help = "show letters instead of dots" },
	[OPTION_FRAMES] = { "frames", "N", .help = "exit after this many pictures" },
	[OPTION_JSON] = { "json", .help = "print JSON" },
	[OPTION_ENCODING] = { "encoding", "E",
			      .help = "auto, utf-8, latin-1, koi8-r, cp1251, iso-8859-5 or raw" },
	[OPTION_SERVER] = { "server", "WHERE", .letter = 's',
			    .help = "a socket's path or HOST:PORT (default: $GLYPHD_SERVER)" },
	[OPTION_WAIT] = { "wait",
			  .help = "wait for the daemon to start; --wait=TIME sets a limit" },
	[OPTION_HELP] = { "help", .letter = 'h', .help = "print this help" },
	[OPTION_VERSION] = { "version", .help = "print the version" },
};

void args_print_options(uint64_t set)
{
	for (enum option_id id = 0; id < OPTION_COUNT; id++) {
		const struct option_spec *option = &options[id];
		char letter[sizeof("-x,")] = "", name[32];

		if (!(set >> id & 1))
			continue;
		if (option->letter)
			snprintf(letter, sizeof(letter), "-%c,", option->letter);
		snprintf(name, sizeof(name), "%s %s", option->name,
			 option->value ? option->value : "");
		printf("  %3s --%-16s %s\n", letter, name, option->help);
	}
}

static bool matches(const char *word, const struct option_spec *option)
{
	const size_t length = strlen(option->name);

	if (word[1] != '-')
		return word[1] == option->letter && !word[2];
	return strncmp(word + 2, option->name, length) == 0 &&
	       (!word[2 + length] || word[2 + length] == '=');
}

/* Text may begin with a dash, so only a word shaped like --ttl is surely meant as an option. */
static bool looks_like_long_option(const char *word)
{
	const char after = word[strspn(word, "-abcdefghijklmnopqrstuvwxyz")];

	return word[1] == '-' && islower((uint8_t)word[2]) && (!after || after == '=');
}

/* Returns " (did you mean --NAME?)" if the word begins or nearly spells an option, or else "". */
static struct message option_hint(uint64_t allowed, const char *word)
{
	struct message typed = { 0 }, hint = { 0 };
	struct spelling spelling = { .typed = typed.text };

	word += strspn(word, "-");
	message_add(&typed, "%.*s", (int)strcspn(word, "=0123456789"), word);
	for (enum option_id id = 0; id < OPTION_COUNT && *typed.text; id++) {
		if (!(allowed >> id & 1))
			continue;
		if (strncmp(options[id].name, typed.text, strlen(typed.text)) == 0) {
			spelling.nearest = options[id].name;
			break;
		}
		spelling_offer(&spelling, options[id].name);
	}
	if (spelling.nearest)
		message_add(&hint, " (did you mean --%s?)", spelling.nearest);
	return hint;
}

/* Returns the option that the word names, or OPTION_COUNT if the word is an operand. */
static enum option_id find_option(const struct command *command, const char *word)
{
	const uint64_t allowed = COMMON_OPTIONS | (command ? command->options : 0);

	if (word[0] != '-' || !word[1])
		return OPTION_COUNT;
	for (enum option_id id = 0; id < OPTION_COUNT; id++)
		if (allowed >> id & 1 && matches(word, &options[id]))
			return id;
	if (!command)
		cli_fail(EXIT_USAGE, "unknown option %s before the command; see glyphctl --help",
			 word);
	if (looks_like_long_option(word) || !command->most_operands)
		cli_fail(EXIT_USAGE, "%s has no option %s%s; see glyphctl %s --help%s",
			 command->name, word, option_hint(allowed, word).text, command->name,
			 command->most_operands ? ", or put -- before text" : "");
	/* A word such as -r, -r2 or -ttl was probably meant as an option. */
	if (isalpha((uint8_t)word[1]) && !strchr(word, ' '))
		cli_warn("%s is not an option%s, so it is taken as text; put -- before text to say "
			 "so",
			 word, option_hint(allowed, word).text);
	return OPTION_COUNT;
}

static bool parse_ms(const char *text, int64_t *ms)
{
	int64_t us;

	if (!duration_parse(text, US_PER_S, &us) || us > US_PER_S * 86400 * 365)
		return false;
	/* A short time must not round to 0, which means for ever. */
	*ms = MAX((us + US_PER_MS / 2) / US_PER_MS, us > 0);
	return true;
}

static const struct command *find_command(const struct command *const *commands, const char *name)
{
	struct spelling spelling = { .typed = name };

	for (; *commands; commands++) {
		if (strcmp((*commands)->name, name) == 0)
			return *commands;
		spelling_offer(&spelling, (*commands)->name);
	}
	cli_fail(EXIT_USAGE, "unknown command \"%s\"; %s", name,
		 spelling.nearest ? spelling_advice(&spelling).text : "glyphctl --help lists them");
}

/* Stores the option at *word, and returns the last word that the option used. */
static char **take_option(struct args *args, enum option_id id, char **word)
{
	const struct option_spec *option = &options[id];
	const char *equals = strchr(*word, '=');
	/* No command begins with a digit, so `--wait 5s` before the command is not ambiguous. */
	const bool wait_has_value =
		id == OPTION_WAIT && !args->command && word[1] && isdigit((uint8_t)word[1][0]);

	int64_t ms;

	if (id == OPTION_WAIT && !equals && !wait_has_value && word[1] && parse_ms(word[1], &ms))
		cli_warn("%s is not the limit of --wait, which waits for ever; for a limit write "
			 "--wait=%s",
			 word[1], word[1]);
	if (equals && !option->value && id != OPTION_WAIT)
		cli_fail(EXIT_USAGE, "--%s takes no value", option->name);
	if (equals)
		args->options[id] = equals + 1;
	else if (!option->value && !wait_has_value)
		args->options[id] = "";
	else if (word[1])
		args->options[id] = *++word;
	else
		cli_fail(EXIT_USAGE, "%s needs a value: %s", *word, option->help);
	return word;
}

void args_parse(struct args *args, const struct command *const *commands, char **argv)
{
	bool options_ended = false;

	*args = (struct args){ .operands = argv };
	for (char **word = argv + (*argv != NULL); *word; word++) {
		if (!options_ended && strcmp(*word, "--") == 0) {
			options_ended = true;
			continue;
		}

		const enum option_id id =
			options_ended ? OPTION_COUNT : find_option(args->command, *word);

		if (id != OPTION_COUNT)
			word = take_option(args, id, word);
		else if (args->command)
			args->operands[args->operand_count++] = *word;
		else if (strcmp(*word, "help") == 0)
			args->options[OPTION_HELP] = "";
		else
			args->command = find_command(commands, *word);
	}
}

int64_t args_ms(const struct args *args, enum option_id option, int64_t fallback)
{
	const char *text = args->options[option];
	int64_t ms = fallback;

	if (text && !parse_ms(text, &ms))
		cli_fail(EXIT_USAGE,
			 "--%s \"%s\" is not a time up to 365d, such as 500ms, 30s, 5m or 1h30m",
			 options[option].name, text);
	return ms;
}

const char *args_require_one_of(const char *what, const char *word, const char *choices)
{
	for (const char *choice = choices; *choice; choice += strspn(choice, ", ")) {
		const size_t length = strcspn(choice, ",");

		if (strlen(word) == length && strncmp(word, choice, length) == 0)
			return word;
		choice += length;
	}
	cli_fail(EXIT_USAGE, "%s \"%s\" is not one of %s", what, word, choices);
}

bool args_parse_number(const char *text, double *number)
{
	char copy[64], *end;

	if (text[strspn(text, " 0123456789+-.,eE")] || strlen(text) >= sizeof(copy))
		return false;
	snprintf(copy, sizeof(copy), "%s", text);

	char *comma = strchr(copy, ',');

	if (comma) {
		/* 1,234 is a fraction to some people and thousands to others. */
		if (strspn(comma + 1, "0123456789") == 3 && strtol(copy, NULL, 10) != 0)
			return false;
		*comma = '.';
	}
	*number = strtod(copy, &end);
	return end != copy && !end[strspn(end, " ")] && isfinite(*number);
}

bool args_parse_quantity(const char *text, double *value)
{
	enum { QUANTITY_SIZE = 32 };
	static const char units[] = "kKMGT";
	static const double factors[] = { 1e3, 1e3, 1e6, 1e9, 1e12 };
	const size_t length = strcspn(text, units);
	const char *unit = text + length;

	if (!*unit)
		return args_parse_number(text, value);
	if (length >= QUANTITY_SIZE || unit[1 + strspn(unit + 1, " ")] ||
	    !args_parse_number(message_format("%.*s", (int)length, text).text, value))
		return false;
	*value *= factors[strchr(units, *unit) - units];
	return isfinite(*value);
}
