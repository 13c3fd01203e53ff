/*
 * A file of pages, then a byte 0x01 and the text of every value. No meter is read, because the file
 * may name any path. Whatever the values hold, they must add no mark to a row and break none.
 */
#include "fuzz.h"

#include "client/system/meter.h"
#include "client/system/pages.h"
#include "client/system/template.h"

const char cli_program[] = "fuzz";
static unsigned note_count;
static const uint8_t *value;
static size_t value_size;

/* The linker sends the calls to cli_note() and meter_use() to the first two. */
void count_note(const char *format, ...) __asm__("__wrap_cli_note");
__typeof__(meter_use) use_with_value __asm__("__wrap_meter_use");
__typeof__(meter_use) real_meter_use __asm__("__real_meter_use");

void count_note(const char *format, ...)
{
	(void)format;
	note_count++;
}

/* Each meter gets its reading at the moment when a template asks for it. */
struct meter *use_with_value(const struct meter_type *type, const char *argument,
			     struct message *problem)
{
	struct meter *meter = real_meter_use(type, argument, problem);

	if (!meter)
		return NULL;
	meter->shown = (struct reading){ .is_known = strlen(argument) % 4 != 3 };
	memcpy(meter->shown.text.text, value, MIN(value_size, sizeof(meter->shown.text) - 1));
	meter->history_count = MIN(value_size, HISTORY_MAX);
	for (size_t i = 0; i < meter->history_count; i++)
		meter->history[HISTORY_MAX - 1 - i] = (double)(UINT64_C(1) << value[i] % 64);
	return meter;
}

/* Returns the number of marks, each of which must be one that the daemon knows. */
static size_t count_marks(const char *row)
{
	static const char *const names[] = { "large}", "fill}", "column}", "or}",
					     "rule}",  "bar:",	"graph:" };
	size_t count = 0;

	for (const char *at = row; (at = strchr(at, '{')); at++) {
		bool is_known = at[1] == '}';

		for (size_t i = 0; i < COUNT_OF(names); i++)
			is_known |= strncmp(at + 1, names[i], strlen(names[i])) == 0;
		REQUIRE(is_known && at[1 + strcspn(at + 1, "{}")] == '}');
		count += at[1] != '}';
	}
	return count;
}

/* The marks are first counted with empty values, where the row is at its shortest. */
static void check_row(const char *template, size_t size)
{
	static const struct server server = { .cols = 21, .pixel_width = PIXELS_WIDTH_MAX };
	char row[TEXT_SIZE];

	value_size = 0;
	template_expand(template, &server, true, row);

	const size_t count = count_marks(row);
	const bool is_short = strlen(row) < TEXT_SIZE / 2;

	value_size = size;
	template_expand(template, &server, true, row);
	REQUIRE(count_marks(row) <= count || !is_short);
	REQUIRE(!strpbrk(row, "\r\n\x1b"));
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
	static struct pages pages;
	const uint8_t *separator = memrchr(bytes, 1, size), *end = bytes + size;

	value = separator ? separator : end;
	value_size = 0;
	REQUIRE(pages_parse(&pages, "{host}", strlen("{host}"), "old"));
	note_count = 0;
	if (!pages_parse(&pages, (const char *)bytes, (size_t)(value - bytes), "new")) {
		REQUIRE(note_count && pages.count == 1 && pages.list->count == 1);
		REQUIRE(strcmp(*pages.list->templates, "{host}") == 0);
		return 0;
	}
	REQUIRE(pages.count >= 1 && pages.count <= PAGES_MAX);
	for (const struct page *page = pages.list; page < pages.list + pages.count; page++)
		for (unsigned i = 0; i < page->count; i++)
			check_row(page->templates[i], (size_t)(end - value));
	return 0;
}
