/* Encodes a frame as the codes and glyphs, or the dots, that each controller should show. */
#pragma once

#include "driver/hd44780/planner.h"
#include "glyph/glyph.h"

struct encoder {
	const struct module_options *options;
	const struct layout *layout;
	struct glyph_target target;
	struct coded_frame coded;
	struct picture pictures[CONTROLLERS_MAX];
};

/* The encoder borrows the options and the layout. */
void encoder_init(struct encoder *encoder, const struct module_options *options,
		  const struct layout *layout);
void encoder_encode(struct encoder *encoder, struct frame *frame);

/* Fills in the cells with how the frame that was last encoded looks. */
void encoder_describe(const struct encoder *encoder, const struct frame *frame,
		      struct glass *glass);
