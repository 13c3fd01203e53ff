/* The words that set each type of widget: one table both reads and writes them. */
#pragma once

#include "protocol/call.h"

/* WIDGET_TYPE_COUNT if there is none. */
enum widget_type widget_type_by_name(const char *name);
const char *widget_type_name(enum widget_type type);

/* Read the words for a widget of this screen. If it SUCCEEDED, the caller owns the data. */
enum outcome widget_data_read(struct session *session, const struct screen *screen,
			      enum widget_type type, char *const *words, size_t count,
			      struct widget_data *data);

/* Each word after a blank. */
void widget_data_write(enum widget_type type, const struct widget_data *data, FILE *out);
