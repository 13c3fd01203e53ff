#include "driver/hd44780/encoder.h"

enum { TALL_HEIGHT = 10 };

void encoder_init(struct encoder *encoder, const struct module_options *options,
		  const struct layout *layout)
{
	*encoder = (struct encoder){
		.options = options,
		.layout = layout,
		.target = { options->rom, options->tall_font ? SLOTS_MAX / 2 : options->glyph_count,
			    layout->rows_per_chip },
	};
}

/* With the 5x10 font a glyph takes twice the CGRAM, and two codes. */
static unsigned codes_per_glyph(const struct encoder *encoder)
{
	return encoder->options->tall_font ? 2 : 1;
}

/*
 * The ROM's 5x10 letters keep their 5x7 baseline, so our glyphs do too. Only dots that run off the
 * bottom edge, such as a bar's, are continued down. The eleventh row is the cursor's.
 */
static void encode_tall_rows(maybe_byte *rows, const struct dots *dots)
{
	const uint8_t last = dots->rows[CELL_HEIGHT - 1];

	plan_fill_bytes(&rows[CELL_HEIGHT], TALL_HEIGHT - CELL_HEIGHT,
			(maybe_byte)(last == ALL_DOTS ? last : last & dots->rows[CELL_HEIGHT - 2]));
	rows[TALL_HEIGHT] = 0;
}

static void encode_glyphs(const struct encoder *encoder, const struct slots *slots,
			  struct picture *picture)
{
	picture->tall_glyphs = encoder->options->tall_font;
	plan_fill_bytes(picture->glyphs, CGRAM_SIZE, NO_BYTE);
	for (size_t slot = 0; slot < encoder->target.slot_count; slot++) {
		maybe_byte *rows = &picture->glyphs[slot * CELL_HEIGHT * codes_per_glyph(encoder)];

		if (!(slots->used >> slot & 1))
			continue;
		for (unsigned y = 0; y < CELL_HEIGHT; y++)
			rows[y] = slots->dots[slot].rows[y];
		if (picture->tall_glyphs)
			encode_tall_rows(rows, &slots->dots[slot]);
	}
}

static void encode_text(struct encoder *encoder, struct frame *frame)
{
	const unsigned cols = encoder->options->cols,
		       rows_per_chip = encoder->layout->rows_per_chip;
	const struct cursor *cursor = &frame->cursor;

	glyph_encode(&encoder->target, frame, &encoder->coded);
	for (unsigned chip = 0; chip < encoder->layout->chip_count; chip++) {
		struct picture *picture = &encoder->pictures[chip];

		for (unsigned cell = 0; cell < encoder->layout->cell_count; cell++) {
			const unsigned code =
				encoder->coded
					.codes[chip * rows_per_chip + cell / cols][cell % cols];

			picture->codes[cell] =
				(uint8_t)(code < SLOTS_MAX ? code * codes_per_glyph(encoder)
							   : code);
		}
		encode_glyphs(encoder, &encoder->coded.slots[chip], picture);
		picture->cursor_cell = NO_CURSOR;
		if (cursor->shape != CURSOR_NONE && cursor->row / rows_per_chip == chip &&
		    cursor->col < cols)
			picture->cursor_cell =
				(int)(cursor->row % rows_per_chip * cols + cursor->col);
	}
}

static void encode_pixels(struct encoder *encoder, const struct frame *frame)
{
	struct picture *picture = &encoder->pictures[0];
	struct glass glass = { 0 };

	glyph_draw_all(encoder->options->rom, frame, &glass);
	picture->cursor_cell = NO_CURSOR;
	plan_fill_bytes(picture->pixels, RAM_MAX, NO_BYTE);
	for (unsigned band = 0; band < frame->rows; band++) {
		for (unsigned x = 0; x < frame->cols * CELL_WIDTH; x++) {
			const uint8_t *rows = glass.cells[band][x / CELL_WIDTH].dots.rows;
			unsigned column = 0;

			for (unsigned y = 0; y < CELL_HEIGHT; y++)
				column |= (rows[y] >> (CELL_WIDTH - 1 - x % CELL_WIDTH) & 1U) << y;
			picture->pixels[band * BAND_WIDTH + x] = (maybe_byte)column;
		}
	}
}

void encoder_encode(struct encoder *encoder, struct frame *frame)
{
	if (encoder->options->graphic)
		encode_pixels(encoder, frame);
	else
		encode_text(encoder, frame);
}

void encoder_describe(const struct encoder *encoder, const struct frame *frame, struct glass *glass)
{
	if (encoder->options->graphic)
		glyph_draw_all(encoder->options->rom, frame, glass);
	else
		glyph_describe(&encoder->target, frame, &encoder->coded, glass);
}
