#include "client/system/pages.h"

#include "client/input.h"
#include "client/system/meter.h"
#include "client/system/template.h"
#include "common/file.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

struct parser {
	struct pages pages;
	const char *name;
	unsigned line;
	bool is_in_page;
	unsigned blank_lines; /* these become rows only if another row follows on the same page */
	bool has_mistake, has_reached_limit;
};

static void report(struct parser *parser, struct message problem)
{
	cli_note("%s:%u: %s", parser->name, parser->line, problem.text);
	parser->has_mistake = true;
}

static void add_template(struct parser *parser, const char *template)
{
	struct pages *pages = &parser->pages;

	if (!parser->is_in_page && pages->count == PAGES_MAX) {
		report(parser, message_format("there are over %d pages; remove some", PAGES_MAX));
		parser->has_reached_limit = true;
		return;
	}
	pages->count += !parser->is_in_page;
	parser->is_in_page = true;

	struct page *page = &pages->list[pages->count - 1];

	if (page->count + parser->blank_lines >= PUT_ROWS_MAX) {
		report(parser, message_format("the page has over %d rows; begin another with ---",
					      PUT_ROWS_MAX));
		parser->has_reached_limit = true;
		return;
	}
	for (; parser->blank_lines; parser->blank_lines--)
		page->templates[page->count++] = cli_require_memory(strdup(""));
	page->templates[page->count++] = cli_require_memory(strdup(template));
}

static void parse_row(struct parser *parser, const char *line, const char *template)
{
	struct message problem;

	if (strlen(line) > PAGES_LINE_MAX)
		report(parser,
		       message_format("the line has over %d bytes; shorten it", PAGES_LINE_MAX));
	else if (!template_prepare(template, &(bool){ false }, &problem))
		report(parser, problem);
	else if (!text_is_utf8(line))
		cli_warn("%s:%u: this is not UTF-8; if its letters look wrong, save the file as "
			 "UTF-8",
			 parser->name, parser->line);
	add_template(parser, template);
}

static void parse_line(struct parser *parser, const char *line)
{
	char clean[TEXT_SIZE];

	input_clean(clean, line, ENCODING_AUTO);

	const char *text = file_trim(clean);

	if (strcmp(text, "---") == 0) {
		parser->is_in_page = false;
		parser->blank_lines = 0;
	} else if (!*text) {
		parser->blank_lines += parser->is_in_page;
	} else if (*text != '#') {
		/* A row keeps its indentation, which may line it up with another. */
		while (text > clean && text[-1] == ' ')
			text--;
		parse_row(parser, line, text);
	}
}

static void parse_text(struct parser *parser, char *text, size_t length)
{
	const bool is_text = strlen(text) == length;

	for (char *cursor = text; *cursor && !parser->has_reached_limit;) {
		const bool is_last = !strpbrk(cursor, "\r\n");
		const char *line = file_take_line(&cursor);

		if (is_text)
			parse_line(parser, line);
		parser->line += !is_last;
	}
	if (!is_text)
		report(parser,
		       message_format("this is not text (it has a NUL byte); save it as UTF-8"));
	else if (!parser->pages.count)
		report(parser,
		       message_format("there are no rows; glyphctl system --print gives some"));
}

static void free_pages(const struct pages *pages)
{
	for (const struct page *page = pages->list; page < pages->list + pages->count; page++)
		for (unsigned i = 0; i < page->count; i++)
			free(page->templates[i]);
}

/* Leaves only the meters that these pages use. */
static void keep_meters_of(const struct pages *pages)
{
	meters_release();
	for (const struct page *page = pages->list; page < pages->list + pages->count; page++)
		for (unsigned i = 0; i < page->count; i++)
			template_prepare(page->templates[i], &(bool){ false },
					 &(struct message){ 0 });
	meters_free_unused();
}

bool pages_parse(struct pages *pages, const char *bytes, size_t size, const char *name)
{
	struct parser parser = { .name = name, .line = 1 };
	size_t length;
	char *text = cli_require_memory(file_decode((const uint8_t *)bytes, size, &length));

	meters_release();
	parse_text(&parser, text, length);
	free(text);
	free_pages(parser.has_mistake ? &parser.pages : pages);
	if (!parser.has_mistake)
		*pages = parser.pages;
	keep_meters_of(pages);
	return !parser.has_mistake;
}

static bool is_special(const char *path)
{
	struct stat status;

	return stat(path, &status) == 0 && !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode);
}

static struct contents read_contents(const char *path)
{
	struct contents contents = { 0 };

	contents.bytes = file_read(path, PAGES_FILE_MAX, &contents.size);
	contents.error = contents.bytes ? 0 : errno;
	return contents;
}

/* A pipe is not opened, because that could block even after a file has taken its place. */
static void read_again(void *context)
{
	struct pages_file *file = context;

	file->fresh = is_special(file->path) ? (struct contents){ .error = ESPIPE }
					     : read_contents(file->path);
}

/* Returns false, and says why, if the file's known contents cannot be used. */
static bool use_contents(struct pages_file *file, struct pages *pages)
{
	const struct contents *known = &file->known;

	if (known->error == ENOENT && file->is_optional) {
		file->is_in_use = false;
		return true;
	}
	if (known->error == EFBIG)
		cli_note("%s has over %d bytes; shorten it", file->path, PAGES_FILE_MAX);
	else if (known->error == ESPIPE)
		cli_note("cannot read %s: it is not a plain file", file->path);
	else if (known->error)
		cli_note("cannot read %s: %s%s", file->path, strerror(known->error),
			 known->error == EACCES ? "; make it readable with chmod a+r" : "");
	if (known->error || !pages_parse(pages, known->bytes, known->size, file->path))
		return false;
	file->is_in_use = true;
	return true;
}

void pages_file_load(struct pages_file *file, struct pages *pages)
{
	file->known = read_contents(file->path);
	if (!use_contents(file, pages))
		exit(EXIT_USAGE);
	if (is_special(file->path))
		file->path = NULL;
}

static bool are_equal(const struct contents *a, const struct contents *b)
{
	if (!a->bytes || !b->bytes)
		return !a->bytes && !b->bytes && a->error == b->error;
	return a->size == b->size && memcmp(a->bytes, b->bytes, a->size) == 0;
}

/* The contents are compared, because a file's time can stay the same across two quick changes. */
bool pages_file_reload(struct pages_file *file, struct pages *pages, bool is_forced)
{
	if (!file->path)
		return false;
	job_start(&file->job, read_again, file, JOB_WAIT_MS);
	if (!job_finish(&file->job))
		return false;

	const bool has_changed = is_forced || !are_equal(&file->fresh, &file->known);

	free(file->known.bytes);
	file->known = file->fresh;
	if (has_changed && !use_contents(file, pages))
		cli_note("the pages stay as they were until %s is corrected", file->path);
	return has_changed;
}
