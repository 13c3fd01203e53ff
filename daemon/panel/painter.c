#include "panel/painter.h"

#include "bus/model.h"

enum { FULL_ROW = 0x1f, TALL_HEIGHT = 10 };

void painter_init(struct painter *painter, const struct display_settings *display,
		  const struct layout *layout)
{
	*painter = (struct painter){
		.display = display,
		.layout = layout,
		.target = { display->rom, display->tall_font ? SLOTS_MAX / 2 : SLOTS_MAX,
			    layout->rows_per_chip },
	};
}

/* With the 5x10 font a glyph takes twice the CGRAM, and two codes. */
static unsigned codes_per_glyph(const struct painter *painter)
{
	return painter->display->tall_font ? 2 : 1;
}

/*
 * The ROM's 5x10 letters keep their 5x7 baseline, so ours do too. Only what runs off the bottom
 * edge, such as a bar, is carried on down. The eleventh row is the cursor's.
 */
static void paint_tall_rows(maybe_byte *rows, const struct dots *dots)
{
	const uint8_t last = dots->rows[CELL_HEIGHT - 1];

	fill_bytes(&rows[CELL_HEIGHT], TALL_HEIGHT - CELL_HEIGHT,
		   (maybe_byte)(last == FULL_ROW ? last : last & dots->rows[CELL_HEIGHT - 2]));
	rows[TALL_HEIGHT] = 0;
}

static void paint_glyphs(const struct painter *painter, const struct slots *slots,
			 struct picture *picture)
{
	picture->tall_glyphs = painter->display->tall_font;
	fill_bytes(picture->glyphs, CGRAM_SIZE, NO_BYTE);
	for (size_t slot = 0; slot < painter->target.slot_count; slot++) {
		maybe_byte *rows = &picture->glyphs[slot * CELL_HEIGHT * codes_per_glyph(painter)];

		if (!(slots->used >> slot & 1))
			continue;
		for (unsigned y = 0; y < CELL_HEIGHT; y++)
			rows[y] = slots->dots[slot].rows[y];
		if (picture->tall_glyphs)
			paint_tall_rows(rows, &slots->dots[slot]);
	}
}

static void paint_text(struct painter *painter, struct frame *frame)
{
	const unsigned cols = painter->display->cols,
		       rows_per_chip = painter->layout->rows_per_chip;
	const struct cursor *cursor = &frame->cursor;

	glyph_encode(&painter->target, frame, &painter->coded);
	for (unsigned chip = 0; chip < painter->layout->chip_count; chip++) {
		struct picture *picture = &painter->pictures[chip];

		for (unsigned cell = 0; cell < painter->layout->cell_count; cell++) {
			const unsigned code =
				painter->coded
					.codes[chip * rows_per_chip + cell / cols][cell % cols];

			picture->codes[cell] =
				(uint8_t)(code < SLOTS_MAX ? code * codes_per_glyph(painter)
							   : code);
		}
		paint_glyphs(painter, &painter->coded.slots[chip], picture);
		picture->cursor_cell = NO_CURSOR;
		if (cursor->shape != CURSOR_NONE && cursor->row / rows_per_chip == chip &&
		    cursor->col < cols)
			picture->cursor_cell =
				(int)(cursor->row % rows_per_chip * cols + cursor->col);
	}
}

static unsigned band_count(const struct painter *painter)
{
	return painter->display->rows > 1 ? 2 : 1;
}

static unsigned band_width(const struct painter *painter)
{
	const unsigned width = painter->display->cols * CELL_WIDTH;

	return width < BAND_WIDTH ? width : BAND_WIDTH;
}

static unsigned dot_mask(unsigned x)
{
	return 1U << (CELL_WIDTH - 1 - x % CELL_WIDTH);
}

static void paint_pixels(struct painter *painter, const struct frame *frame)
{
	struct picture *picture = &painter->pictures[0];
	struct glass glass = { 0 };

	glyph_draw_all(painter->display->rom, frame, &glass);
	picture->cursor_cell = NO_CURSOR;
	fill_bytes(picture->pixels, RAM_MAX, NO_BYTE);
	for (unsigned band = 0; band < band_count(painter); band++) {
		for (unsigned x = 0; x < band_width(painter); x++) {
			const uint8_t *rows = glass.cells[band][x / CELL_WIDTH].dots.rows;
			unsigned column = 0;

			for (unsigned y = 0; y < CELL_HEIGHT; y++)
				column |= rows[y] & dot_mask(x) ? 1U << y : 0;
			picture->pixels[band * BAND_WIDTH + x] = (maybe_byte)column;
		}
	}
}

void painter_paint(struct painter *painter, struct frame *frame)
{
	if (painter->display->graphic)
		paint_pixels(painter, frame);
	else
		paint_text(painter, frame);
}

static void read_pixels(const struct painter *painter, const struct model *model,
			struct glass *glass)
{
	for (unsigned band = 0; band < band_count(painter); band++) {
		for (unsigned x = 0; x < band_width(painter); x++) {
			uint8_t *rows = glass->cells[band][x / CELL_WIDTH].dots.rows;

			for (unsigned y = 0; y < CELL_HEIGHT; y++)
				rows[y] = (uint8_t)(model->pixels[band][x] >> y & 1
							    ? rows[y] | dot_mask(x)
							    : rows[y] & ~dot_mask(x));
		}
	}
}

static void read_text(const struct painter *painter, const struct model *model, unsigned chip,
		      struct coded_frame *coded, struct cursor *cursor)
{
	const struct layout *layout = painter->layout;
	const unsigned shape =
		(model->cursor ? CURSOR_LINE : 0U) | (model->blink ? CURSOR_BLINK : 0U);

	for (unsigned cell = 0; cell < layout->cell_count; cell++) {
		const struct place place = layout->places[cell];
		const unsigned address = model_address_at(model, place.line, place.position);
		const unsigned row = chip * layout->rows_per_chip + cell / painter->display->cols;
		const unsigned col = cell % painter->display->cols, code = model->ddram[address];

		coded->codes[row][col] =
			(uint8_t)(code < SLOTS_MAX ? code / codes_per_glyph(painter) : code);
		if (shape && !model->in_cgram && model->counter == address)
			*cursor = (struct cursor){ (enum cursor_shape)shape, col, row };
	}
	for (size_t slot = 0; slot < painter->target.slot_count; slot++)
		for (size_t y = 0; y < CELL_HEIGHT; y++)
			coded->slots[chip].dots[slot].rows[y] =
				model->cgram[slot * CELL_HEIGHT * codes_per_glyph(painter) + y] &
				FULL_ROW;
}

void painter_describe(const struct painter *painter, const struct frame *frame,
		      const struct bus *bus, struct glass *glass)
{
	const struct model *model = bus_model(bus, 0);
	struct coded_frame coded = painter->coded;

	*glass = (struct glass){
		.cols = painter->display->cols,
		.rows = painter->display->rows,
		.cursor = frame->cursor,
		.backlight = frame->backlight,
		.powered = model ? model->on && model->powered : frame->power == POWER_ON,
	};
	if (painter->display->graphic) {
		glyph_draw_all(painter->display->rom, frame, glass);
		if (model)
			read_pixels(painter, model, glass);
		return;
	}
	if (model) {
		glass->cursor = (struct cursor){ 0 };
		for (unsigned chip = 0; chip < painter->layout->chip_count; chip++)
			read_text(painter, bus_model(bus, chip), chip, &coded, &glass->cursor);
	}
	glyph_describe(&painter->target, frame, &coded, glass);
}
