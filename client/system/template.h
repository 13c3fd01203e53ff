/*
 * Templates are text with the machine's figures in it, such as "{cpu}% {disk:/srv}%". {{ and }}
 * stand for braces.
 */
#pragma once

#include "client/server.h"

/* Starts to measure the figures that the template names. A mistake in it ends the program. */
void template_prepare(const char *template);
/* Reads every prepared figure again. The first reading of a rate takes a quarter of a second. */
void template_read_meters(void);
/* Writes a prepared template with the latest readings in place of its names. */
void template_expand(const char *template, char text[TEXT_SIZE]);
