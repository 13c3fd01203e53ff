/* The arguments that set each type of widget. One table serves to read and to write them. */
#pragma once

#include "protocol/call.h"

/* Returns WIDGET_TYPE_COUNT if no type has this name. */
enum widget_type widget_type_by_name(const char *name);
const char *widget_type_name(enum widget_type type);

/*
 * Parses the words for a widget of this screen. If it returns SUCCEEDED, the caller owns the data.
 */
enum outcome widget_data_read(struct session *session, const struct screen *screen,
			      enum widget_type type, char *const *words, size_t count,
			      struct widget_data *data);

/* Writes the words that widget_data_read() would parse, with a space before each. */
void widget_data_write(enum widget_type type, const struct widget_data *data, FILE *out);
