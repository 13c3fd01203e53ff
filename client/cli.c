#include "client/cli.h"

#include "common/message.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

void cli_note(const char *format, ...)
{
	char message[MESSAGE_SIZE], safe[MESSAGE_SIZE];

	FORMAT_INTO(message, format);
	fprintf(stderr, "%s: %s\n", cli_program, printable(safe, sizeof(safe), message));
}

void cli_fail(enum exit_code code, const char *format, ...)
{
	char message[MESSAGE_SIZE];

	FORMAT_INTO(message, format);
	cli_note("%s", message);
	exit((int)code);
}

void *cli_require_memory(void *allocated)
{
	if (!allocated)
		cli_fail(EXIT_REFUSED, "out of memory");
	return allocated;
}

void cli_flush_output(void)
{
	if (fflush(stdout) != 0 || ferror(stdout))
		cli_fail(EXIT_REFUSED, "cannot write to standard output: %s", strerror(errno));
}

struct safe_text cli_safe(const char *word)
{
	struct safe_text safe;

	printable(safe.text, sizeof(safe.text), word);
	return safe;
}

struct json_string cli_json(const char *word)
{
	const struct safe_text safe = cli_safe(word);
	struct json_string json = { "\"" };
	char *end = json.text + 1;

	for (const char *byte = safe.text; *byte; byte++) {
		if (*byte == '"' || *byte == '\\')
			*end++ = '\\';
		*end++ = *byte;
	}
	*end = '"';
	return json;
}
