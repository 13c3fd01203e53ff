#include "config/flags.h"

#include "common/message.h"
#include "config/hardware.h"

#include <getopt.h>
#include <string.h>

enum {
	OPTION_INSTANCE = 256,
	OPTION_QUIET,
	OPTION_DEVICE,
	OPTION_ADDRESS,
	OPTION_SIZE,
	OPTION_OUTPUT,
	OPTION_ACTION
};

static const struct option long_options[] = {
	{ "check", no_argument, NULL, OPTION_ACTION + ACTION_CHECK },
	{ "probe", no_argument, NULL, OPTION_ACTION + ACTION_PROBE },
	{ "test-pattern", no_argument, NULL, OPTION_ACTION + ACTION_TEST_PATTERN },
	{ "help", no_argument, NULL, OPTION_ACTION + ACTION_HELP },
	{ "version", no_argument, NULL, OPTION_ACTION + ACTION_VERSION },
	{ "setup", no_argument, NULL, OPTION_ACTION + ACTION_SETUP },
	{ "device", required_argument, NULL, OPTION_DEVICE },
	{ "address", required_argument, NULL, OPTION_ADDRESS },
	{ "size", required_argument, NULL, OPTION_SIZE },
	{ "output", required_argument, NULL, OPTION_OUTPUT },
	{ "quiet", no_argument, NULL, OPTION_QUIET },
	{ "instance", required_argument, NULL, OPTION_INSTANCE },
	{ 0 },
};

void flags_print_help(FILE *out)
{
	fputs("Usage: glyphd [-c FILE] [OPTION...]\n"
	      "Share a small display among clients, in place of LCDproc's LCDd.\n"
	      "\n"
	      "  -c FILE          a glyphd.conf or an LCDd.conf (default: " GLYPHD_SYSCONFDIR
	      "/glyphd.conf,\n"
	      "                   or without that a virtual 20x4)\n"
	      "  --setup          find a display on I2C or USB, and print a glyphd.conf for it\n"
	      "    --device D       the bus or the port, such as /dev/i2c-1, 1 or /dev/ttyUSB0\n"
	      "    --address A      the display's address, such as 0x27\n"
	      "    --size CxR       its columns and rows, such as 16x2, or a pixel OLED's dots\n"
	      "    --output FILE    write the file there\n"
	      "  --check          print the configuration in effect, or its mistakes, and exit\n"
	      "  --quiet          with --check, print only mistakes and warnings\n"
	      "  --probe          list GPIO chips and the backpacks on the configured I2C bus\n"
	      "  --test-pattern   show a picture that tells wiring mistakes apart\n"
	      "  --instance NAME  be one of several displays, with its own file and socket\n"
	      "  -h, --help       print this and exit\n"
	      "  --version        print the version and exit\n"
	      "\n"
	      "LCDd's options, which overrule the file:\n"
	      "  -f               stay in the foreground\n"
	      "  -a ADDRESS       listen on this address\n"
	      "  -p PORT          listen on this TCP port\n"
	      "  -u USER          become this user, when started as root\n"
	      "  -w SECONDS       show each screen for this long (2 or more)\n"
	      "  -s yes|no        log to syslog\n"
	      "  -r LEVEL         log from 0 (critical errors only) to 5 (everything)\n"
	      "  -i yes|no|blank  give the server's own screen a turn\n"
	      "  -d DRIVER        a driver of the LCDd.conf, or virtual to run without the module\n"
	      "\n"
	      "See glyphd(8) and glyphd.conf(5).\n",
	      out);
}

static bool refuse(const char *problem, const char *word, const char *advice)
{
	char shown[PATH_SIZE];

	fprintf(stderr, "glyphd: %s \"%s\"; %s\n", problem, printable(shown, sizeof(shown), word),
		advice);
	return false;
}

static bool refuse_option(const char *argument)
{
	const char letter[] = { '-', (char)optopt, '\0' };
	struct spelling spelling = { .typed = argument + strspn(argument, "-") };

	if (optopt && optopt < OPTION_INSTANCE)
		return refuse("unknown option", letter, "see glyphd --help");
	for (const struct option *option = long_options; option->name; option++)
		spelling_offer(&spelling, option->name);
	return refuse("unknown option", argument,
		      spelling.nearest
			      ? message_format("did you mean \"--%s\"?", spelling.nearest).text
			      : "see glyphd --help");
}

static void keep_value(struct flags *flags, int option)
{
	const struct {
		int option;
		const char **value;
	} places[] = {
		{ 'c', &flags->config_path },
		{ 'a', &flags->address },
		{ 'p', &flags->port },
		{ 'u', &flags->user },
		{ 'w', &flags->wait_time },
		{ 's', &flags->syslog },
		{ 'r', &flags->report_level },
		{ 'i', &flags->server_screen },
		{ OPTION_INSTANCE, &flags->instance },
		{ OPTION_DEVICE, &flags->setup.device },
		{ OPTION_ADDRESS, &flags->setup.address },
		{ OPTION_SIZE, &flags->setup.size },
		{ OPTION_OUTPUT, &flags->setup.output },
	};

	for (size_t i = 0; i < COUNT_OF(places); i++)
		if (places[i].option == option)
			*places[i].value = optarg;
	if (option == 'd') {
		/* Once the list is full, each further -d replaces the last. */
		flags->driver_count = MIN(flags->driver_count + 1, DRIVER_FLAGS_MAX);
		flags->drivers[flags->driver_count - 1] = optarg;
	}
}

bool flags_parse(struct flags *flags, int argc, char **argv)
{
	int option;

	*flags = (struct flags){ 0 };
	optind = 0;
	while ((option = getopt_long(argc, argv, ":hfc:a:p:u:w:s:r:i:d:", long_options, NULL)) >=
	       0) {
		if (option == '?')
			return refuse_option(argv[optind - 1]);
		if (option == ':')
			return refuse("no value after", argv[optind - 1], "see glyphd --help");
		if (option == 'h')
			flags->action = ACTION_HELP;
		else if (option >= OPTION_ACTION)
			flags->action = (enum action)(option - OPTION_ACTION);
		else if (option == OPTION_QUIET)
			flags->quiet = true;
		else if (option == 'f')
			flags->foreground = true;
		else
			keep_value(flags, option);
	}
	if (optind < argc)
		return refuse("unexpected argument", argv[optind],
			      "a configuration file follows -c");
	if (flags->action != ACTION_SETUP && flags->action != ACTION_HELP &&
	    (flags->setup.device || flags->setup.address || flags->setup.size ||
	     flags->setup.output))
		return refuse("missing option", "--setup",
			      "only it takes --device, --address, --size and --output");
	if (flags->action == ACTION_SETUP && flags->config_path)
		return refuse("--setup reads no file, such as", flags->config_path,
			      "to write one, use --output");
	if (flags->instance && (!*flags->instance || strchr(flags->instance, '/') ||
				strlen(flags->instance) >= NAME_SIZE))
		return refuse("bad instance name", flags->instance,
			      "expected 1 to 47 bytes, with no /");
	return true;
}
