#include "client/system/template.h"

#include "client/input.h"
#include "client/system/meter.h"

#include <math.h>
#include <string.h>

static const struct named_icon {
	const char *name, *letter;
} icons[] = {
	{ "cpu", "▦" },	    { "memory", "▥" },	{ "disk", "⛁" },   { "network", "🖧" },
	{ "temp", "🌡" }, { "down", "⬇" },	{ "up", "⬆" },	   { "warning", "⚠" },
	{ "play", "▶" },    { "pause", "⏸" }, { "stop", "⏹" }, { "previous", "⏮" },
	{ "next", "⏭" },    { "sun", "☀" },	{ "moon", "☾" },   { "cloud", "☁" },
	{ "rain", "☂" },    { "snow", "❄" },	{ "storm", "⚡" },
};

/* A template on its way to becoming a row. Checking a template is the same work as expanding it. */
struct row {
	const char *template;
	const char *field, *rest; /* the brace being read, and what follows its partner */
	size_t cols, graph_width;
	bool is_for_page, has_marks;
	char *text;
	size_t size;
	size_t alternative_start; /* in text */
	bool lacks_value;	  /* in this alternative */
	struct message problem;
};

/* A piece is added whole or not at all, so that no mark is ever cut. */
static void add(struct row *row, const char *piece, size_t length)
{
	if (row->size + length >= TEXT_SIZE)
		return;
	memcpy(row->text + row->size, piece, length);
	row->size += length;
}

static void add_mark(struct row *row, const char *mark)
{
	add(row, mark, strlen(mark));
	row->has_marks = true;
}

static void add_text(struct row *row, const char *text, size_t length)
{
	for (size_t i = 0; i < length; i++)
		if (text[i] == '{' && row->is_for_page)
			add(row, "{}", 2);
		else
			add(row, text + i, 1);
}

/* Splits NAME:ARGUMENT in place, and returns the argument, which may be empty. */
static char *take_argument(char *field)
{
	char *argument = field + strcspn(field, ":");

	if (*argument)
		*argument++ = '\0';
	return argument;
}

static const struct meter_type *find_type(const char *name)
{
	for (const struct meter_type *type = meter_types; type->name; type++)
		if (strcmp(type->name, name) == 0)
			return type;
	return NULL;
}

/* Returns NULL on a mistake. `spelling` holds the name, and any other names that were possible. */
static const struct meter *find_meter(struct row *row, struct spelling *spelling,
				      const char *argument)
{
	const char *name = spelling->typed;
	const struct meter_type *type = find_type(name);

	if (!type) {
		for (type = meter_types; type->name; type++)
			spelling_offer(spelling, type->name);
		row->problem = message_format("unknown value {%.32s}; %s", name,
					      spelling_advice(spelling).text);
	} else if (*argument && type->argument == ARGUMENT_NONE) {
		row->problem = message_format("{%s} takes no argument", name);
	} else if (!*argument && type->argument == ARGUMENT_PATH) {
		row->problem = message_format("{%s} needs a path, as in {%s:/run/fan}", name, name);
	} else {
		return meter_use(type, argument, &row->problem);
	}
	return NULL;
}

/* Dropping an alternative gains nothing if the last one has the same value, so that is no lack. */
static void note_lack(struct row *row)
{
	const char *last = row->rest;

	for (const char *mark; (mark = strstr(last, "{or}"));)
		last = mark + 1;
	row->lacks_value |=
		!memmem(last, strlen(last), row->field, (size_t)(row->rest - row->field));
}

/* Returns how much of an address fits in a row, if it may break after a dot, a colon or a blank. */
static size_t head_length(const char *address, size_t cols)
{
	size_t length = MIN(strlen(address), cols);

	while (length && address[length] && !strchr(".: ", address[length - 1]))
		length--;
	return length;
}

static const char *text_of(const struct meter *meter)
{
	return meter->shown.is_known ? meter->shown.text.text : "-";
}

static void add_value(struct row *row, const struct meter *meter)
{
	const char *text = text_of(meter);
	char clean[TEXT_SIZE];

	if (!meter->shown.is_known)
		note_lack(row);
	if (row->is_for_page) {
		input_clean(clean, text, ENCODING_AUTO);
		text = clean;
	}
	if (strcmp(meter->type->name, "ip_head") == 0) {
		add_text(row, text, head_length(text, row->cols));
		return;
	}
	if (strcmp(meter->type->name, "ip_tail") == 0)
		text += head_length(text, row->cols);
	add_text(row, text, strlen(text));
}

/* Returns the meter that a bar or a graph draws, or NULL on a mistake. */
static const struct meter *find_number(struct row *row, char *field)
{
	const char *argument = take_argument(field);
	const struct meter *meter = find_meter(row, &(struct spelling){ .typed = field }, argument);

	if (!*field || (meter && meter->type->kind == FIGURE_TEXT)) {
		row->problem =
			message_format("%.*s needs a value that is a number, as in {bar:cpu}",
				       (int)(row->rest - row->field), row->field);
		return NULL;
	}
	if (meter && (!meter->shown.is_known || isnan(meter->shown.number)))
		note_lack(row);
	return meter;
}

static int promille_of(double number, double full)
{
	return (int)(MIN(1000 * number / full, 1000) + 0.5);
}

static void add_bar_of(struct row *row, const struct meter *meter)
{
	const double number = meter->history[HISTORY_MAX - 1];
	const double full =
		meter->shown.full > 0 ? meter->shown.full : meter_scale(meter, HISTORY_MAX).top;

	add_mark(row, message_format("{bar:%d}", promille_of(number, full)).text);
}

/* A gauge's figure is padded, so that the bar keeps its length as the figure changes. */
static void add_gauge_of(struct row *row, const struct meter *meter)
{
	const bool is_percent = meter->type->kind == FIGURE_PERCENT;
	const size_t width = is_percent ? strlen("100") : strlen("1.2M");

	add_bar_of(row, meter);
	add_text(row, "     ", 1 + width - strnlen(text_of(meter), width));
	add_value(row, meter);
	add_text(row, "%", is_percent);
}

static void add_graph_of(struct row *row, const struct meter *meter)
{
	const size_t count = CLAMP(meter->history_count, 1, row->graph_width);
	const struct scale scale = meter_scale(meter, count);
	char mark[HISTORY_MAX * sizeof("1000") + sizeof("{graph;}") + sizeof(scale.name)] =
		"{graph";
	char *end = mark + strlen(mark);

	for (size_t age = count; age > 0; age--)
		end += sprintf(end, "%c%d", age == count ? ':' : ',',
			       promille_of(meter->history[HISTORY_MAX - age], scale.top));
	sprintf(end, "%s%s}", *scale.name.text ? ";" : "", scale.name.text);
	add_mark(row, mark);
}

static void add_icon(struct row *row, const char *name)
{
	struct spelling spelling = { .typed = name };

	for (size_t i = 0; i < COUNT_OF(icons); i++) {
		if (strcmp(icons[i].name, name) == 0) {
			add_text(row, icons[i].letter, strlen(icons[i].letter));
			return;
		}
	}
	for (size_t i = 0; i < COUNT_OF(icons); i++)
		spelling_offer(&spelling, icons[i].name);
	row->problem =
		message_format("unknown icon \"%.32s\"; %s", name, spelling_advice(&spelling).text);
}

static bool starts_row(const struct row *row)
{
	return row->field == row->template + strspn(row->template, " ");
}

static void add_large(struct row *row)
{
	if (!starts_row(row))
		row->problem =
			message_format("{large} is for a whole row, so move it to the start");
	row->size = 0;
	add_mark(row, "{large}");
	row->alternative_start = row->size;
}

static void add_rule(struct row *row)
{
	if (!starts_row(row) || *row->rest)
		row->problem = message_format("{rule} needs a row of its own");
	row->size = 0;
	add_mark(row, "{rule}");
}

static void add_or(struct row *row)
{
	add_mark(row, "{or}");
	if (row->lacks_value)
		row->size = row->alternative_start;
	row->alternative_start = row->size;
	row->lacks_value = false;
}

static void add_as_it_is(struct row *row)
{
	add_mark(row,
		 message_format("{%.*s}", (int)strcspn(row->field + 1, ":}"), row->field + 1).text);
}

/* Each mark has one of the three functions, according to what its argument is. */
static const struct mark {
	const char *name;
	void (*add)(struct row *row);
	void (*add_number)(struct row *row, const struct meter *meter);
	void (*add_named)(struct row *row, const char *name);
} marks[] = {
	{ "bar", .add_number = add_bar_of },
	{ "gauge", .add_number = add_gauge_of },
	{ "graph", .add_number = add_graph_of },
	{ "icon", .add_named = add_icon },
	{ "large", .add = add_large },
	{ "rule", .add = add_rule },
	{ "or", .add = add_or },
	{ "fill", .add = add_as_it_is },
	{ "column", .add = add_as_it_is },
};

static void add_marked(struct row *row, const struct mark *mark, char *argument)
{
	const struct meter *meter = mark->add_number ? find_number(row, argument) : NULL;

	if (meter)
		mark->add_number(row, meter);
	else if (mark->add_named)
		mark->add_named(row, argument);
	else if (mark->add && *argument)
		row->problem = message_format("{%s} takes no argument", mark->name);
	else if (mark->add)
		mark->add(row);
}

static void add_field(struct row *row)
{
	struct message name =
		message_format("%.*s", (int)(row->rest - row->field) - 2, row->field + 1);
	char *argument = take_argument(name.text);
	struct spelling spelling = { .typed = name.text };

	for (const struct mark *mark = marks; mark < marks + COUNT_OF(marks); mark++) {
		if (strcmp(mark->name, name.text) == 0) {
			add_marked(row, mark, argument);
			return;
		}
	}
	if (!find_type(name.text))
		for (size_t i = 0; i < COUNT_OF(marks); i++)
			spelling_offer(&spelling, marks[i].name);

	const struct meter *meter = find_meter(row, &spelling, argument);

	if (meter)
		add_value(row, meter);
}

static void expand(struct row *row)
{
	for (const char *at = row->template; *at && !*row->problem.text;) {
		const bool is_doubled_brace = (*at == '{' || *at == '}') && at[1] == *at;

		if (*at != '{' || is_doubled_brace) {
			add_text(row, at, 1);
			at += 1 + is_doubled_brace;
		} else if (strchr(at, '}')) {
			row->field = at;
			row->rest = at = strchr(at, '}') + 1;
			add_field(row);
		} else {
			row->problem = message_format(
				"\"%.60s\" has a { with no }; write {{ for a brace", at);
		}
	}
	row->text[row->size] = '\0';
}

bool template_prepare(const char *template, bool *has_marks, struct message *problem)
{
	char text[TEXT_SIZE];
	struct row row = { .template = template, .graph_width = 1, .text = text };

	expand(&row);
	*has_marks |= row.has_marks;
	*problem = row.problem;
	return !*problem->text;
}

void template_expand(const char *template, const struct server *server, bool is_for_page,
		     char text[TEXT_SIZE])
{
	/* A graph's scale should not depend on old values that no longer fit on the display. */
	expand(&(struct row){ .template = template,
			      .cols = server->cols,
			      .graph_width = MAX(server->cols, server->pixel_width),
			      .is_for_page = is_for_page,
			      .text = text });
}
