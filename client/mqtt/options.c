#include "client/mqtt/options.h"

#include "client/place.h"
#include "common/file.h"
#include "common/text.h"

#include <ctype.h>
#include <errno.h>
#include <getopt.h>
#include <limits.h>
#include <string.h>
#include <unistd.h>

#define BYTE_ORDER_MARK "\xef\xbb\xbf"
#define NO_PASSWORD_HERE                                                                           \
	"a password on the command line is visible to every user; put it in a file, and give "     \
	"--password-file"

enum { PLAIN_PORT = 1883, TLS_PORT = 8883 };

static const char help[] =
	"Usage: glyphd-mqtt --broker mqtt[s]://[USER@]HOST[:PORT] --name NAME [OPTION...]\n"
	"Join a glyphd display to an MQTT broker, and through it to Home Assistant.\n"
	"\n"
	"  --broker URL          mqtts:// is TLS, with the broker's certificate checked\n"
	"  --name NAME           the display's topics are under glyphd/NAME/\n"
	"  --user USER           the user's name at the broker\n"
	"  --password-file FILE  default: the systemd credential \"password\"\n"
	"  --ca-file FILE        trust these certificates in place of the system's\n"
	"  --discovery PREFIX    Home Assistant's prefix (homeassistant), or off\n"
	"  --priority P          of rows and pages; foreground replaces the usual screens\n"
	"  --wake                each row, page or line of the log wakes a sleeping display\n"
	"  -s, --server WHERE    glyphd's socket or HOST:PORT, as for glyphctl\n"
	"  -h, --help            print this and exit\n"
	"  --version             print the version and exit\n"
	"\n"
	"Topics in: alert, row/N/set, page/PAGE/set, log, light/set, brightness/set;\n"
	"and glyphd/all/alert. See glyphd-mqtt(1).\n";

static const struct option long_options[] = {
	{ "broker", required_argument, NULL, 'b' },
	{ "name", required_argument, NULL, 'n' },
	{ "user", required_argument, NULL, 'u' },
	{ "password-file", required_argument, NULL, 'p' },
	/*
	 * Without this row, --password would mean --password-file, and an error would print the
	 * password.
	 */
	{ "password", optional_argument, NULL, 'P' },
	{ "ca-file", required_argument, NULL, 'c' },
	{ "discovery", required_argument, NULL, 'd' },
	{ "priority", required_argument, NULL, 'r' },
	{ "wake", no_argument, NULL, 'w' },
	{ "server", required_argument, NULL, 's' },
	{ "help", no_argument, NULL, 'h' },
	{ "version", no_argument, NULL, 'V' },
	{ 0 },
};

static void copy_word(char word[WORD_SIZE], const char *text, size_t length)
{
	if (length >= WORD_SIZE)
		cli_fail(EXIT_USAGE, "\"%.20s...\" is longer than %d bytes", text, WORD_SIZE - 1);
	snprintf(word, WORD_SIZE, "%.*s", (int)length, text);
}

/* Returns what follows the scheme and the user. */
static const char *parse_scheme_and_user(struct mqtt_options *options, const char *url)
{
	const char *separator = strstr(url, "://");
	const char *rest = separator ? separator + strlen("://") : url, *at = strrchr(rest, '@');

	if (at && memchr(rest, ':', (size_t)(at - rest)))
		cli_fail(EXIT_USAGE, NO_PASSWORD_HERE);
	options->uses_tls = strncasecmp(url, "mqtts://", strlen("mqtts://")) == 0;
	if (strncasecmp(url, "ws://", strlen("ws://")) == 0 ||
	    strncasecmp(url, "wss://", strlen("wss://")) == 0)
		cli_fail(EXIT_USAGE,
			 "websockets are not supported; give --broker mqtt:// or mqtts://, "
			 "with the broker's port for plain MQTT");
	if (!options->uses_tls && strncasecmp(url, "mqtt://", strlen("mqtt://")) != 0)
		cli_fail(EXIT_USAGE,
			 "--broker \"%s\" must begin with mqtt://, or with mqtts:// for TLS", url);
	if (at)
		copy_word(options->user, rest, (size_t)(at - rest));
	return at ? at + 1 : rest;
}

static void parse_broker(struct mqtt_options *options, const char *url)
{
	const char *host = parse_scheme_and_user(options, url);
	const bool in_brackets = *host == '[' && strchr(host, ']');
	const size_t length = strcspn(host + in_brackets, in_brackets ? "]" : ":/");
	const char *rest = host + length + (in_brackets ? 2 : 0);
	long port = options->uses_tls ? TLS_PORT : PLAIN_PORT;

	if (*rest == ':') {
		char *end;

		port = strtol(rest + 1, &end, 10);
		rest = end;
	}
	if (!length || port < 1 || port > UINT16_MAX || (*rest && strcmp(rest, "/") != 0))
		cli_fail(EXIT_USAGE,
			 "bad --broker \"%s\"; expected one such as mqtt://broker.lan:1883", url);
	copy_word(options->host, host + in_brackets, length);
	options->port = (int)port;
}

/* Takes the file's first line, without a byte-order mark. UTF-16 is converted to UTF-8. */
static void decode_password(char password[PASSWORD_SIZE], const uint8_t *bytes, size_t size)
{
	size_t length;
	char *text = cli_require_memory(file_decode(bytes, size, &length)), *line = text;

	while (strncmp(line, BYTE_ORDER_MARK, strlen(BYTE_ORDER_MARK)) == 0)
		line += strlen(BYTE_ORDER_MARK);
	snprintf(password, PASSWORD_SIZE, "%s", file_take_line(&line));
	free(text);
}

/* Returns a hint about an odd password. The oddity may be meant, so the password is not changed. */
static const char *remark_on(const char *password)
{
	const size_t length = strlen(password);

	if (!length)
		return "; none was sent, because there is no password file or its first line is "
		       "empty";
	if (isblank((uint8_t)password[length - 1]))
		return "; the password ends in a blank, which counts as part of it";
	if (isblank((uint8_t)password[0]))
		return "; the password begins with a blank, which counts as part of it";
	if (!text_is_utf8(password))
		return "; the password is not UTF-8, so save its file as UTF-8";
	if (strstr(password, "\u00a0") || strstr(password, "\u200b"))
		return "; the password holds a no-break or zero-width blank, as pasted text can";
	return "";
}

/*
 * Reads the password from the file or, with a NULL path, from the systemd credential if it exists.
 */
static void read_password(struct mqtt_options *options, const char *path)
{
	const char *credentials = getenv("CREDENTIALS_DIRECTORY");
	char credential[PATH_MAX];
	size_t size;

	if (!path && !credentials)
		return;
	snprintf(credential, sizeof(credential), "%s/password", credentials ? credentials : "");

	char *text = file_read(path ? path : credential, PASSWORD_SIZE - 1, &size);

	if (!text && (path || errno != ENOENT))
		cli_fail(EXIT_USAGE, "cannot read the password from %s: %s",
			 path ? path : credential, strerror(errno));
	if (text)
		decode_password(options->password, (const uint8_t *)text, size);
	free(text);
	if (*options->password && !*options->user)
		cli_fail(EXIT_USAGE, "a password needs a user; give --user, or mqtt://USER@HOST");
}

static void check(const struct mqtt_options *options)
{
	const char *name = options->name, *prefix = options->discovery;

	if (!*name || name[strspn(name, NAME_LETTERS)] || strlen(name) > DISPLAY_NAME_MAX ||
	    strcmp(name, "all") == 0)
		cli_fail(EXIT_USAGE,
			 "bad --name \"%s\"; expected up to %d of a-z, A-Z, 0-9, _ and -, and not "
			 "\"all\"",
			 name, DISPLAY_NAME_MAX);
	if (prefix && (!*prefix || prefix[strspn(prefix, NAME_LETTERS "/.")] ||
		       strlen(prefix) > DISPLAY_NAME_MAX))
		cli_fail(EXIT_USAGE,
			 "bad --discovery \"%s\"; expected off, or a topic such as homeassistant",
			 prefix);
	if (options->ca_file && !options->uses_tls)
		cli_fail(EXIT_USAGE, "--ca-file is for TLS; begin --broker with mqtts://");
	if (options->ca_file && access(options->ca_file, R_OK) != 0)
		cli_fail(EXIT_USAGE, "cannot read %s: %s", options->ca_file, strerror(errno));
}

void mqtt_options_parse(struct mqtt_options *options, int argc, char **argv)
{
	const char *given[UCHAR_MAX + 1] = {
		['d'] = "homeassistant", ['s'] = getenv("GLYPHD_SERVER")
	};

	for (int option; (option = getopt_long(argc, argv, ":s:h", long_options, NULL)) >= 0;) {
		if (option == 'h' || option == 'V') {
			fputs(option == 'h' ? help : "glyphd-mqtt " GLYPHD_VERSION "\n", stdout);
			cli_flush_output();
			exit(EXIT_OK);
		}
		if (option == 'P')
			cli_fail(EXIT_USAGE, NO_PASSWORD_HERE);
		if (option == '?' || option == ':')
			cli_fail(EXIT_USAGE, "%s \"%.*s\"; see glyphd-mqtt --help",
				 option == '?' ? "unknown option" : "no value after",
				 (int)strcspn(argv[optind - 1], "="), argv[optind - 1]);
		given[option] = optarg ? optarg : "";
	}
	if (optind < argc || !given['b'] || !given['n'])
		cli_fail(EXIT_USAGE,
			 "--broker and --name are needed, and each value needs its option, as in: "
			 "glyphd-mqtt --broker mqtt://broker.lan --name hall");
	*options = (struct mqtt_options){
		.ca_file = given['c'],
		.name = given['n'],
		.priority = place_priority(given['r']),
		.wakes = given['w'],
		.server = given['s'] && *given['s'] ? given['s'] : NULL,
		.discovery = strcmp(given['d'], "off") != 0 ? given['d'] : NULL,
	};
	parse_broker(options, given['b']);
	if (given['u'])
		copy_word(options->user, given['u'], strlen(given['u']));
	check(options);
	read_password(options, given['p']);
	options->password_remark = remark_on(options->password);
}
