/* Asks the questions of --setup, and reads the answers. */

#include "setup/steps.h"

#include "common/file.h"
#include "config/values.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { TEXT_MAX = 1024 };

bool ask_has_terminal(void)
{
	return isatty(STDIN_FILENO);
}

void ask_tell(const char *format, ...)
{
	char text[TEXT_MAX], safe[TEXT_MAX];

	FORMAT_INTO(text, format);
	fprintf(stderr, "%s\n", printable(safe, sizeof(safe), text));
}

static const char *read_answer(const char *question, const char *hint, char answer[TEXT_MAX])
{
	fprintf(stderr, "%s %s ", printable(answer, TEXT_MAX, question), hint);
	if (!fgets(answer, TEXT_MAX, stdin)) {
		fputs("\nThere was no answer, so no file was written.\n", stderr);
		exit(EXIT_FAILURE);
	}
	answer[strcspn(answer, "\r\n")] = '\0';
	return file_trim(answer);
}

bool ask_yes(bool by_default, const char *question)
{
	for (char buffer[TEXT_MAX];;) {
		const char *answer = read_answer(question, by_default ? "[Y/n]" : "[y/N]", buffer);
		const struct named_value *said = named_value_find(value_switch_words, answer);

		if (said || !*answer)
			return said ? said->value : by_default;
		ask_tell("Please answer y or n.");
	}
}

unsigned ask_number(unsigned least, unsigned most, const char *question)
{
	char buffer[TEXT_MAX];
	unsigned number;

	while (!value_read_unsigned(
		       read_answer(question, message_format("[%u-%u]", least, most).text, buffer),
		       most, &number) ||
	       number < least)
		ask_tell("Please answer with a number from %u to %u.", least, most);
	return number;
}

bool ask_which(size_t count, size_t *index)
{
	ask_tell("   0  none of these");

	const unsigned number = ask_number(0, (unsigned)count, "Which is it?");

	if (number)
		*index = number - 1;
	else
		ask_tell("No file was written. glyphd.conf(5) tells how to describe other "
			 "displays.");
	return number > 0;
}
