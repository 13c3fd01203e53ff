#include "protocol/widget_syntax.h"

#include "common/values.h"
#include "scene/glyphs.h"
#include "scene/widget.h"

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
	FIELD_BITMAP,
	FIELD_TEXT,
};

struct widget_field {
	enum field_kind kind;
	size_t offset;
};

/* clang-format off */
#define FIELD(kind, member) { FIELD_##kind, offsetof(struct widget_data, member) }
/* clang-format on */
#define POINT FIELD(COORDINATE, box.left), FIELD(COORDINATE, box.top)
#define BOX POINT, FIELD(COORDINATE, box.right), FIELD(COORDINATE, box.bottom)
#define SPEED FIELD(NUMBER, speed)
#define TEXT FIELD(TEXT, text)

enum { FIELDS_MAX = 8 };

static const struct syntax {
	const char *name;
	struct widget_field fields[FIELDS_MAX + 1];
	size_t optional_count; /* how many of the last fields, all texts, may be left out */
} syntaxes[WIDGET_TYPE_COUNT] = {
	[WIDGET_STRING] = { "string", .fields = { POINT, TEXT } },
	[WIDGET_TITLE] = { "title", .fields = { TEXT } },
	[WIDGET_HBAR] = { "hbar", .fields = { POINT, FIELD(NUMBER, bar_dots) } },
	[WIDGET_VBAR] = { "vbar", .fields = { POINT, FIELD(NUMBER, bar_dots) } },
	[WIDGET_PBAR] = { "pbar",
			  .fields = { POINT, FIELD(NUMBER, pbar.width),
				      FIELD(NUMBER, pbar.promille), TEXT, FIELD(TEXT, end_text) },
			  .optional_count = 2 },
	[WIDGET_ICON] = { "icon", .fields = { POINT, FIELD(ICON, text) } },
	[WIDGET_NUM] = { "num", .fields = { FIELD(COORDINATE, box.left), FIELD(DIGIT, digit) } },
	[WIDGET_SCROLLER] = { "scroller",
			      .fields = { BOX, FIELD(SCROLLER_DIRECTION, style), SPEED, TEXT } },
	[WIDGET_FRAME] = { "frame", .fields = { BOX, FIELD(COORDINATE, frame.width),
						FIELD(COORDINATE, frame.height),
						FIELD(FRAME_DIRECTION, style), SPEED } },
	[WIDGET_LABEL] = { "label", .fields = { BOX, FIELD(ALIGNMENT, style), SPEED, TEXT } },
	[WIDGET_TEXT] = { "text", .fields = { BOX, FIELD(ALIGNMENT, style), SPEED } },
	[WIDGET_LARGE] = { "large", .fields = { BOX, FIELD(ALIGNMENT, style), SPEED } },
	[WIDGET_PAGE] = { "page", .fields = { BOX, FIELD(ALIGNMENT, style), SPEED } },
	[WIDGET_GAUGE] = { "gauge",
			   .fields = { BOX, FIELD(NUMBER, pbar.promille), TEXT,
				       FIELD(TEXT, end_text) },
			   .optional_count = 1 },
	[WIDGET_REGION] = { "region", .fields = { BOX, FIELD(OVERFLOW, style), SPEED } },
	[WIDGET_SPARK] = { "spark", .fields = { BOX, FIELD(BOUND, spark.low),
						FIELD(BOUND, spark.high), TEXT } },
	[WIDGET_BIG] = { "big", .fields = { BOX, TEXT } },
	[WIDGET_IMAGE] = { "image", .fields = { BOX, FIELD(IMAGE, image) } },
	[WIDGET_BITMAP] = { "bitmap", .fields = { BOX, FIELD(BITMAP, image) } },
};

/* The field of a widget that is being read, and what its reader needs to know. */
struct field_slot {
	const struct field_type *kind;
	void *value;
	struct widget_data *data;
	struct client *owner;
	enum encoding encoding;
	bool out_of_memory;
};

struct field_type {
	bool (*read)(struct field_slot *slot, const char *word);
	void (*write)(const void *value, FILE *out);
	const char *error;
	enum widget_style first_style, last_style;
};

static const char *const style_names[WIDGET_STYLE_COUNT] = { "h",    "v",      "m",
							     "left", "center", "right",
							     "auto", "wrap",   "slide" };

static bool read_number(struct field_slot *slot, const char *word)
{
	*(int *)slot->value = value_leading(word, NUMBER_MAX);
	return true;
}

static bool read_natural(struct field_slot *slot, const char *word)
{
	return isdigit((uint8_t)*word) && read_number(slot, word);
}

static void write_number(const void *value, FILE *out)
{
	fprintf(out, "%d", *(const int *)value);
}

static bool read_style(struct field_slot *slot, const char *word)
{
	slot->data->style = (enum widget_style)value_choice(word, style_names, WIDGET_STYLE_COUNT);
	return slot->data->style >= slot->kind->first_style &&
	       slot->data->style <= slot->kind->last_style;
}

/* As in LCDd, only the first letter of a direction counts. */
static bool read_initial(struct field_slot *slot, const char *word)
{
	return read_style(slot, (const char[]){ *word, '\0' });
}

static void write_style(const void *value, FILE *out)
{
	fputs(style_names[*(const enum widget_style *)value], out);
}

static bool read_bound(struct field_slot *slot, const char *word)
{
	*(double *)slot->value = NAN;
	return strcmp(word, "auto") == 0 || value_decimal(word, slot->value);
}

static void write_bound(const void *value, FILE *out)
{
	const double bound = *(const double *)value;

	if (isnan(bound))
		fputs("auto", out);
	else
		fprintf(out, "%.17g", bound);
}

static bool read_text(struct field_slot *slot, const char *word)
{
	struct string **text = slot->value;

	*text = string_create(&slot->owner->account, word, slot->encoding);
	slot->out_of_memory = !*text;
	return *text;
}

static void write_text(const void *value, FILE *out)
{
	words_write((*(struct string *const *)value)->source, out);
}

/* A saved icon may name a glyph that has been forgotten. */
static bool read_icon(struct field_slot *slot, const char *word)
{
	return (slot->owner->scene->restoring || glyphs_find(slot->owner, word) ||
		icon_find(word)) &&
	       read_text(slot, word);
}

static struct image *add_image(struct field_slot *slot, size_t count)
{
	slot->data->image = account_alloc(&slot->owner->account,
					  sizeof(struct image) + count * sizeof(union image_part));
	slot->out_of_memory = !slot->data->image;
	return slot->data->image;
}

static bool read_image(struct field_slot *slot, const char *word)
{
	const struct box *box = &slot->data->box;
	const size_t count = strlen(word) / DOTS_HEX_LENGTH;

	if (box_width(box) < 1 || box_height(box) < 1 || strlen(word) % DOTS_HEX_LENGTH ||
	    count != (size_t)box_width(box) * (size_t)box_height(box))
		return false;

	struct image *image = add_image(slot, count);

	for (; image && image->count < count; word += DOTS_HEX_LENGTH)
		if (!value_dots(word, &image->parts[image->count++].cell))
			return false;
	return image;
}

static void write_image(const void *value, FILE *out)
{
	const struct image *image = *(struct image *const *)value;
	char hex[DOTS_HEX_LENGTH + 1];

	for (size_t i = 0; i < image->count; i++) {
		value_write_dots(hex, &image->parts[i].cell);
		fputs(hex, out);
	}
}

static bool read_bitmap(struct field_slot *slot, const char *word)
{
	const size_t count = strlen(word) / PIXEL_COLUMN_HEX_LENGTH;

	if (!count || count > PIXELS_WIDTH_MAX || strlen(word) % PIXEL_COLUMN_HEX_LENGTH)
		return false;

	struct image *image = add_image(slot, count);

	for (; image && image->count < count; word += PIXEL_COLUMN_HEX_LENGTH)
		if (!value_column(word, &image->parts[image->count++].column))
			return false;
	return image;
}

static void write_bitmap(const void *value, FILE *out)
{
	const struct image *image = *(struct image *const *)value;
	char hex[PIXEL_COLUMN_HEX_LENGTH + 1];

	for (size_t i = 0; i < image->count; i++) {
		value_write_column(hex, image->parts[i].column);
		fputs(hex, out);
	}
}

static const struct field_type kinds[] = {
	[FIELD_COORDINATE] = { read_natural, write_number, .error = "Invalid coordinates" },
	[FIELD_NUMBER] = { read_number, .write = write_number },
	[FIELD_DIGIT] = { read_natural, write_number, .error = "Invalid number" },
	[FIELD_SCROLLER_DIRECTION] = { read_initial, write_style, .error = "Invalid direction",
				       .first_style = DIRECTION_HORIZONTAL,
				       .last_style = DIRECTION_MARQUEE },
	[FIELD_FRAME_DIRECTION] = { read_initial, write_style, .error = "Invalid direction",
				    .first_style = DIRECTION_HORIZONTAL,
				    .last_style = DIRECTION_VERTICAL },
	[FIELD_ALIGNMENT] = { read_style, write_style,
			      .error = "Invalid alignment: give left, center or right",
			      .first_style = ALIGN_LEFT, .last_style = ALIGN_AUTO },
	[FIELD_OVERFLOW] = { read_style, write_style, .error = "Invalid mode: give wrap or slide",
			     .first_style = OVERFLOW_WRAP, .last_style = OVERFLOW_SLIDE },
	[FIELD_BOUND] = { read_bound, write_bound,
			  .error = "Invalid bound: give a number or auto" },
	[FIELD_ICON] = { read_icon, write_text, .error = "Invalid icon name" },
	[FIELD_IMAGE] = { read_image, write_image,
			  .error = "Invalid picture: give 16 hex digits for each cell of the box, "
				   "each pair from 00 to 1f" },
	[FIELD_BITMAP] = { read_bitmap, write_bitmap,
			   .error = "Invalid bitmap: give 16 hex digits for each of 1 to 128 "
				    "columns" },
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
	const struct widget_field *fields = syntaxes[type].fields;
	struct field_slot slot = { .data = data,
				   .owner = screen->owner,
				   .encoding = session->encoding };
	size_t field_count = 0;

	while (fields[field_count].kind != FIELD_END)
		field_count++;
	if (count > field_count || count + syntaxes[type].optional_count < field_count)
		return reply_error(session, "Wrong number of arguments");
	*data = (struct widget_data){ 0 };
	for (size_t i = 0; i < count; i++) {
		slot.kind = &kinds[fields[i].kind];
		slot.value = (char *)data + fields[i].offset;
		if (slot.kind->read(&slot, words[i]))
			continue;
		widget_data_release(data);
		return slot.out_of_memory ? reply_refusal(session, REFUSED_MEMORY)
					  : reply_error(session, "%s", slot.kind->error);
	}
	return SUCCEEDED;
}

void widget_data_write(enum widget_type type, const struct widget_data *data, FILE *out)
{
	for (const struct widget_field *field = syntaxes[type].fields; field->kind != FIELD_END;
	     field++) {
		const void *value = (const char *)data + field->offset;

		if (field->kind == FIELD_TEXT && !*(struct string *const *)value)
			return;
		fputc(' ', out);
		kinds[field->kind].write(value, out);
	}
}
