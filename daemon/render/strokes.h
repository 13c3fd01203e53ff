/* Large digits on a pixel display, drawn with a round pen at whatever size there is room for. */
#pragma once

#include "render/dots.h"

/* Centred in the box. False, with nothing drawn, if they would be no larger than plain text. */
bool strokes_draw(const struct canvas *canvas, struct box box, const letter_t *letters,
		  size_t count);
