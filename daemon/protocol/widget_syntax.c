#include "protocol/widget_syntax.h"

#include "protocol/values.h"
#include "scene/glyphs.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

enum field_kind {
	FIELD_END,
	FIELD_COORDINATE,
	FIELD_NUMBER,
	FIELD_DIGIT,
	FIELD_SCROLLER_DIRECTION,
	FIELD_FRAME_DIRECTION,
	FIELD_ALIGNMENT,
	FIELD_OVERFLOW,
	FIELD_BOUND,
	FIELD_ICON,
	FIELD_IMAGE,
	FIELD_TEXT,
};

struct field {
	enum field_kind kind;
	size_t offset;
};

#define FIELD(kind, member)                                                                        \
	{                                                                                          \
		FIELD_##kind, offsetof(struct widget_data, member)                                 \
	}
#define POINT FIELD(COORDINATE, box.left), FIELD(COORDINATE, box.top)
#define BOX POINT, FIELD(COORDINATE, box.right), FIELD(COORDINATE, box.bottom)
#define SPEED FIELD(NUMBER, speed)
#define TEXT FIELD(TEXT, text)

enum { FIELDS_MAX = 8 };

static const struct syntax {
	const char *name;
	struct field fields[FIELDS_MAX + 1];
	size_t optional_count; /* of the last fields, which are texts */
} syntaxes[WIDGET_TYPE_COUNT] = {
	[WIDGET_STRING] = { "string", .fields = { POINT, TEXT } },
	[WIDGET_TITLE] = { "title", .fields = { TEXT } },
	[WIDGET_HBAR] = { "hbar", .fields = { POINT, FIELD(NUMBER, bar_dots) } },
	[WIDGET_VBAR] = { "vbar", .fields = { POINT, FIELD(NUMBER, bar_dots) } },
	[WIDGET_PBAR] = { "pbar",
			  .fields = { POINT, FIELD(NUMBER, pbar.width),
				      FIELD(NUMBER, pbar.promille), TEXT, FIELD(TEXT, end_text) },
			  2 },
	[WIDGET_ICON] = { "icon", .fields = { POINT, FIELD(ICON, text) } },
	[WIDGET_NUM] = { "num", .fields = { FIELD(COORDINATE, box.left), FIELD(DIGIT, digit) } },
	[WIDGET_SCROLLER] = { "scroller",
			      .fields = { BOX, FIELD(SCROLLER_DIRECTION, scroller_direction), SPEED,
					  TEXT } },
	[WIDGET_FRAME] = { "frame", .fields = { BOX, FIELD(COORDINATE, frame.width),
						FIELD(COORDINATE, frame.height),
						FIELD(FRAME_DIRECTION, frame.direction), SPEED } },
	[WIDGET_LABEL] = { "label",
			   .fields = { BOX, FIELD(ALIGNMENT, label_alignment), SPEED, TEXT } },
	[WIDGET_REGION] = { "region", .fields = { BOX, FIELD(OVERFLOW, region_overflow), SPEED } },
	[WIDGET_SPARK] = { "spark", .fields = { BOX, FIELD(BOUND, spark.low),
						FIELD(BOUND, spark.high), TEXT } },
	[WIDGET_BIG] = { "big", .fields = { BOX, TEXT } },
	[WIDGET_IMAGE] = { "image", .fields = { BOX, FIELD(IMAGE, image) } },
};

/* One field of one widget, on its way in or out. */
struct slot {
	const struct kind *kind;
	void *value;
	struct widget_data *data;
	struct client *owner;
	enum encoding encoding;
	bool out_of_memory;
};

struct kind {
	bool (*read)(struct slot *slot, const char *word);
	void (*write)(const struct kind *kind, const void *value, FILE *out);
	const char *error;
	const char *choices[3];
	size_t choice_count;
};

static bool read_number(struct slot *slot, const char *word)
{
	*(int *)slot->value = value_leading(word, NUMBER_MAX);
	return true;
}

static bool read_natural(struct slot *slot, const char *word)
{
	return isdigit((uint8_t)*word) && read_number(slot, word);
}

static void write_number(const struct kind *kind, const void *value, FILE *out)
{
	(void)kind;
	fprintf(out, "%d", *(const int *)value);
}

static bool read_choice(struct slot *slot, const char *word)
{
	const size_t choice = value_choice(word, slot->kind->choices, slot->kind->choice_count);

	*(unsigned *)slot->value = (unsigned)choice;
	return choice < slot->kind->choice_count;
}

static bool read_initial(struct slot *slot, const char *word)
{
	return read_choice(slot, (const char[]){ *word, '\0' });
}

static void write_choice(const struct kind *kind, const void *value, FILE *out)
{
	fputs(kind->choices[*(const unsigned *)value], out);
}

static bool read_bound(struct slot *slot, const char *word)
{
	*(double *)slot->value = NAN;
	return strcmp(word, "auto") == 0 || value_decimal(word, slot->value);
}

static void write_bound(const struct kind *kind, const void *value, FILE *out)
{
	const double bound = *(const double *)value;

	(void)kind;
	if (isnan(bound))
		fputs("auto", out);
	else
		fprintf(out, "%.17g", bound);
}

static bool read_text(struct slot *slot, const char *word)
{
	struct phrase **text = slot->value;

	*text = phrase_create(&slot->owner->account, word, slot->encoding);
	slot->out_of_memory = !*text;
	return *text;
}

static void write_text(const struct kind *kind, const void *value, FILE *out)
{
	(void)kind;
	words_write((*(struct phrase *const *)value)->source, out);
}

/* A saved icon may name a glyph that has been forgotten. */
static bool read_icon(struct slot *slot, const char *word)
{
	return (slot->owner->scene->restoring || glyphs_find(slot->owner, word) ||
		icon_by_name(word) != ICON_UNKNOWN) &&
	       read_text(slot, word);
}

static bool read_image(struct slot *slot, const char *word)
{
	const struct box *box = &slot->data->box;
	const size_t count = strlen(word) / DOTS_HEX_LENGTH;

	if (box_width(box) < 1 || box_height(box) < 1 || strlen(word) % DOTS_HEX_LENGTH ||
	    count != (size_t)box_width(box) * (size_t)box_height(box))
		return false;

	struct image *image =
		account_alloc(&slot->owner->account, sizeof(*image) + count * sizeof(struct dots));

	slot->data->image = image;
	slot->out_of_memory = !image;
	for (; image && image->cell_count < count; word += DOTS_HEX_LENGTH)
		if (!value_dots(word, &image->cells[image->cell_count++]))
			return false;
	return image;
}

static void write_image(const struct kind *kind, const void *value, FILE *out)
{
	const struct image *image = *(struct image *const *)value;
	char hex[DOTS_HEX_LENGTH + 1];

	(void)kind;
	for (size_t i = 0; i < image->cell_count; i++) {
		value_write_dots(hex, &image->cells[i]);
		fputs(hex, out);
	}
}

static const struct kind kinds[] = {
	[FIELD_COORDINATE] = { read_natural, .write = write_number, "Invalid coordinates" },
	[FIELD_NUMBER] = { read_number, .write = write_number },
	[FIELD_DIGIT] = { read_natural, .write = write_number, "Invalid number" },
	[FIELD_SCROLLER_DIRECTION] = { read_initial,
				       .write = write_choice,
				       "Invalid direction",
				       { "h", "v", "m" },
				       3 },
	[FIELD_FRAME_DIRECTION] = { read_initial,
				    .write = write_choice,
				    "Invalid direction",
				    { "h", "v" },
				    2 },
	[FIELD_ALIGNMENT] = { read_choice,
			      .write = write_choice,
			      "Invalid alignment: give left, center or right",
			      { "left", "center", "right" },
			      3 },
	[FIELD_OVERFLOW] = { read_choice,
			     .write = write_choice,
			     "Invalid mode: give wrap or slide",
			     { "wrap", "slide" },
			     2 },
	[FIELD_BOUND] = { read_bound, .write = write_bound,
			  "Invalid bound: give a number or auto" },
	[FIELD_ICON] = { read_icon, .write = write_text, "Invalid icon name" },
	[FIELD_IMAGE] = { read_image, .write = write_image,
			  "Invalid picture: give 16 hex digits for each cell of the box, each "
			  "pair from 00 to 1f" },
	[FIELD_TEXT] = { read_text, .write = write_text },
};

enum widget_type widget_type_by_name(const char *name)
{
	enum widget_type type = 0;

	while (type < WIDGET_TYPE_COUNT && strcmp(name, syntaxes[type].name) != 0)
		type++;
	return type;
}

const char *widget_type_name(enum widget_type type)
{
	return syntaxes[type].name;
}

enum outcome widget_data_read(struct session *session, const struct screen *screen,
			      enum widget_type type, char *const *words, size_t count,
			      struct widget_data *data)
{
	const struct field *fields = syntaxes[type].fields;
	struct slot slot = { .data = data, .owner = screen->owner, .encoding = session->encoding };
	size_t field_count = 0;

	while (fields[field_count].kind != FIELD_END)
		field_count++;
	if (count > field_count || count + syntaxes[type].optional_count < field_count)
		return fail(session, "Wrong number of arguments");
	*data = (struct widget_data){ 0 };
	for (size_t i = 0; i < count; i++) {
		slot.kind = &kinds[fields[i].kind];
		slot.value = (char *)data + fields[i].offset;
		if (slot.kind->read(&slot, words[i]))
			continue;
		widget_data_release(data);
		return slot.out_of_memory ? conclude(session, REFUSED_MEMORY)
					  : fail(session, "%s", slot.kind->error);
	}
	return SUCCEEDED;
}

void widget_data_write(enum widget_type type, const struct widget_data *data, FILE *out)
{
	for (const struct field *field = syntaxes[type].fields; field->kind != FIELD_END; field++) {
		const void *value = (const char *)data + field->offset;

		if (field->kind == FIELD_TEXT && !*(struct phrase *const *)value)
			return;
		fputc(' ', out);
		kinds[field->kind].write(&kinds[field->kind], value, out);
	}
}
