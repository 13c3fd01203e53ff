/* Text with the machine's figures in it, such as "{cpu}% {disk:/srv}%". {{ and }} are braces. */
#pragma once

#include "client/server.h"

/* Start to measure what it names. A mistake in it ends the program. */
void template_prepare(const char *template);
/* Take new readings of all that has been prepared. The first call may take a moment. */
void template_read_meters(void);
/* Of a template that has been prepared. */
void template_expand(const char *template, char text[TEXT_SIZE]);
