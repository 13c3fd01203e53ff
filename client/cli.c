#include "client/cli.h"

#include "common/clock.h"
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

void cli_flush_output(void)
{
	if (fflush(stdout) != 0 || ferror(stdout))
		cli_fail(EXIT_REFUSED, "cannot write to standard output: %s", strerror(errno));
}

int64_t cli_deadline_us(int64_t timeout_ms)
{
	return timeout_ms ? clock_now_us() + timeout_ms * US_PER_MS : NEVER;
}
