/*
 * A template is a row of text with names in braces, such as "{cpu}% {bar:disk:/srv}". This file
 * replaces the values. The marks that need the text to be measured, such as {fill}, {or} and bars,
 * are passed on to the daemon's `page` widget, which lays them out.
 */
#pragma once

#include "client/server.h"
#include "common/message.h"

/*
 * Starts to measure the values that the template names, and sets has_marks if only a `page` can
 * show it. Returns false on a mistake, with the cause and the cure in `problem`.
 */
bool template_prepare(const char *template, bool *has_marks, struct message *problem);

/*
 * Writes a prepared template with the latest readings, as a line for a `page` or else as plain
 * text. For a page, the template must have been through input_clean().
 */
void template_expand(const char *template, const struct server *server, bool is_for_page,
		     char text[TEXT_SIZE]);
