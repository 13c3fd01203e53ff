#include "client/output.h"

#include "common/message.h"
#include "common/text.h"

struct safe_text output_safe(const char *word)
{
	struct safe_text safe;

	printable(safe.text, sizeof(safe.text), word);
	return safe;
}

void output_column(const char *word, int width)
{
	letter_t letters[MESSAGE_SIZE];
	const int count =
		(int)text_decode(output_safe(word).text, ENCODING_UTF8, letters, COUNT_OF(letters));

	printf("%s%*s ", output_safe(word).text, MAX(width - count, 0), "");
}

void output_json_string(const char *word, FILE *out)
{
	const struct safe_text safe = output_safe(word);

	fputc('"', out);
	for (const char *byte = safe.text; *byte; byte++)
		fprintf(out, *byte == '"' || *byte == '\\' ? "\\%c" : "%c", *byte);
	fputc('"', out);
}
