/* From cells to codes. ROM codes are those of the datasheets' charts. */
#include "unit.h"

#include "common/util.h"
#include "glyph/font.h"
#include "glyph/glyph.h"
#include "glyph/rom.h"

#include <uchar.h>

struct bench {
	struct glyph_target target;
	struct frame frame;
	struct coded_frame coded;
	struct glass glass;
};

static struct bench *new_bench(enum rom_id rom, unsigned cols, unsigned rows)
{
	static struct bench bench;

	bench = (struct bench){ .target = { rom, SLOTS_MAX, cols * rows > 80 ? 2 : rows },
				.frame = { .cols = cols, .rows = rows } };
	return &bench;
}

static void encode(struct bench *bench)
{
	glyph_encode(&bench->target, &bench->frame, &bench->coded);
	glyph_describe(&bench->target, &bench->frame, &bench->coded, &bench->glass);
}

static void show(struct bench *bench, unsigned row, const char32_t *text)
{
	for (unsigned col = 0; col < bench->frame.cols; col++)
		bench->frame.cells[row][col] = (struct cell){ .letter = *text ? *text++ : ' ' };
	encode(bench);
}

static void expect_row(const struct bench *bench, unsigned row, const char32_t *text)
{
	for (unsigned col = 0; text[col]; col++)
		assert_int_equal(bench->glass.cells[row][col].letter, text[col]);
}

static void expect_codes(enum rom_id rom, const char32_t *text, const char *codes)
{
	struct bench *bench = new_bench(rom, 20, 1);

	show(bench, 0, text);
	assert_memory_equal(bench->coded.codes[0], codes, strlen(codes));
	assert_int_equal(bench->coded.slots[0].used, 0);
	expect_row(bench, 0, text);
}

static struct cell picture(enum cell_kind kind, uint8_t top_row)
{
	return (struct cell){ kind, U'▒', { { top_row, 1 } }, '*' };
}

static void the_rom_serves_first(void **state)
{
	(void)state;
	expect_codes(ROM_A00, U"21°Cアイ¥→█öµ", "21\337C\261\262\\~\377\357\344");
	expect_codes(ROM_A00, U"М’“–\u00a0Ａｱgy", "M'\"- A\261gy");
	expect_codes(ROM_A02, U"\\~é▶ДГÿ", "\\~\351\020\201\222\377");
	expect_codes(ROM_0B, U"éΔ→Υ", "\202\177\307\333");
	expect_codes(ROM_0T, U"Привет", "\250p\270\263e\277");
	expect_codes(ROM_FT00, U"אתア", "\020\212\261");
	expect_codes(ROM_FT01, U"é\\½", "\226\332\275");
	expect_codes(ROM_FT10, U"ÀЯ", "\020\261");
	expect_codes(ROM_FT11, U"éñ", "\202\233");
}

static void what_the_rom_lacks_is_drawn_once(void **state)
{
	struct bench *bench = new_bench(ROM_A00, 20, 1);
	const struct dots backslash = { { 0, 16, 8, 4, 2, 1 } };

	(void)state;
	show(bench, 0, U"\\~Łódź\\ГΓ");
	expect_row(bench, 0, U"\\~Łódź\\ГΓ");
	assert_memory_equal(bench->coded.codes[0], "\0\1\2\3d\4\0\5\5", 9);
	assert_memory_equal(&bench->coded.slots[0].dots[0], &backslash, sizeof(backslash));
}

static void the_rest_get_stand_ins(void **state)
{
	struct bench *bench = new_bench(ROM_A00, 20, 1);

	(void)state;
	show(bench, 0, U"ąćęłńóśźżŁЙ\\€≠∉漢あế½");
	expect_row(bench, 0, U"ąćęłńóśźzLI/E#??アe?");
	assert_int_equal(bench->coded.slots[0].used, 0xff);

	bench = new_bench(ROM_A00, 20, 1);
	bench->target.slot_count = 4;
	show(bench, 0, U"ąćęłńó");
	expect_row(bench, 0, U"ąćęłno");
}

static void slots_go_by_kind(void **state)
{
	(void)state;
	for (unsigned slot_count = 1; slot_count <= 5; slot_count++) {
		struct bench *bench = new_bench(ROM_A00, 6, 1);

		bench->target.slot_count = slot_count;
		for (uint8_t col = 0; col < 5; col++)
			bench->frame.cells[0][col] = picture(CELL_HEARTBEAT - col, col);
		bench->frame.cells[0][5].letter = U'ź';
		encode(bench);
		for (unsigned col = 0; col < 6; col++)
			assert_int_equal(bench->coded.codes[0][col] < SLOTS_MAX,
					 6 - col <= slot_count);
		assert_int_equal(bench->coded.codes[0][0], '*');
	}
}

static void a_glyph_in_view_keeps_its_slot(void **state)
{
	struct bench *bench = new_bench(ROM_A00, 20, 1);

	(void)state;
	show(bench, 0, U"ąćęłńóśź");
	show(bench, 0, U"żźśóńłęćą");
	assert_memory_equal(bench->coded.codes[0], "z\7\6\5\4\3\2\1\0", 9);
	show(bench, 0, U"żźśóń ęćą");
	assert_memory_equal(bench->coded.codes[0], "\3\7\6\5\4 \2\1\0", 9);
}

static void an_animation_finds_its_patterns_still_loaded(void **state)
{
	struct bench *bench = new_bench(ROM_A00, 1, 1);

	(void)state;
	for (uint8_t step = 0; step < 9; step++) {
		bench->frame.cells[0][0] = picture(CELL_HEARTBEAT, step % 3);
		encode(bench);
		assert_int_equal(bench->coded.codes[0][0], step % 3);
	}
}

static void full_and_empty_cells_need_no_slot_if_the_rom_has_them(void **state)
{
	(void)state;
	for (enum rom_id rom = ROM_A00; rom <= ROM_A02; rom++) {
		struct bench *bench = new_bench(rom, 2, 1);

		bench->frame.cells[0][0] = (struct cell){ CELL_BAR, U'█', font_draw(U'█'), '#' };
		bench->frame.cells[0][1] = (struct cell){ .kind = CELL_DIGIT, .letter = ' ' };
		encode(bench);
		assert_memory_equal(bench->coded.codes[0], rom == ROM_A00 ? "\377 " : "\0 ", 2);
		expect_row(bench, 0, U"█ ");
	}
}

static void each_controller_has_its_own_slots(void **state)
{
	struct bench *bench = new_bench(ROM_A00, 40, 4);

	(void)state;
	show(bench, 1, U"ąćęłńóśźż");
	show(bench, 2, U"żčěřšžůýą");
	expect_row(bench, 1, U"ąćęłńóśźz");
	expect_row(bench, 2, U"żčěřšžůýa");
}

static void raw_codes_pass_but_never_as_slots(void **state)
{
	struct bench *bench = new_bench(ROM_A00, 4, 1);

	(void)state;
	show(bench, 0,
	     (const char32_t[]){ LETTER_RAW | 0x5c, LETTER_RAW | 0x80, LETTER_RAW | 3, 9, 0 });
	assert_memory_equal(bench->coded.codes[0], "\\\200  ", 4);
	expect_row(bench, 0, U"¥   ");
	glyph_draw_all(ROM_A02, &bench->frame, &bench->glass);
	expect_row(bench, 0, U"\\Б  ");
}

static void a_wrong_code_or_slot_is_described_as_it_looks(void **state)
{
	struct bench *bench = new_bench(ROM_A00, 2, 1);

	(void)state;
	show(bench, 0, U"aź");
	bench->coded.codes[0][0] = 'b';
	bench->coded.slots[0].dots[0].rows[7] = 1;
	glyph_describe(&bench->target, &bench->frame, &bench->coded, &bench->glass);
	expect_row(bench, 0, U"b\ufffd");
}

static struct cell random_cell(uint64_t *seed)
{
	static const letter_t starts[] = { 0x20,   0x20,   0xa0,   0x100,  0x391, 0x400,
					   0x1ea0, 0x2190, 0x2580, 0x30a1, 0x4e00 };

	if (!random_below(seed, 8)) {
		const enum cell_kind kind = CELL_GLYPH + random_below(seed, 5);
		const uint8_t shape = (uint8_t)random_below(seed, 6);

		if (kind == CELL_BAR)
			return shape % 2 ? cell_bar_up(shape) : cell_bar_right(shape);
		return picture(kind, shape);
	}
	return (struct cell){ .letter = starts[random_below(seed, COUNT_OF(starts))] +
					random_below(seed, 0x5f) };
}

static void check_cell(const struct bench *bench, const struct coded_frame *before, unsigned row,
		       unsigned col)
{
	const unsigned controller = row / bench->target.rows_per_controller;
	const struct slots *slots = &bench->coded.slots[controller],
			   *old = &before->slots[controller];
	const struct cell *cell = &bench->frame.cells[row][col];
	const uint8_t code = bench->coded.codes[row][col];
	const enum rom_id rom = bench->target.rom;
	const bool is_letter = cell->kind == CELL_LETTER;
	struct dots dots = cell->dots;
	const bool drawable = !is_letter || font_find(cell->letter, &dots);

	if (is_letter && rom_code(rom, cell->letter)) {
		assert_int_equal(code, rom_code(rom, cell->letter));
		return;
	}
	for (unsigned slot = 0; drawable && slot < SLOTS_MAX; slot++) {
		if (old->used >> slot & 1 && dots_equal(&old->dots[slot], &dots))
			assert_int_equal(code, slot);
		if (slots->used >> slot & 1)
			assert_int_equal(code == slot, dots_equal(&slots->dots[slot], &dots));
	}
	if (code < bench->target.slot_count) {
		assert_true(drawable && slots->used >> code & 1);
		return;
	}
	assert_int_equal(
		code, rom_code(rom, rom_nearest(rom, is_letter ? cell->letter : cell->stand_in)));
	if (drawable)
		assert_int_equal(slots->used, (1U << bench->target.slot_count) - 1);
}

static void random_frames_keep_every_rule_on_every_rom(void **state)
{
	uint64_t seed = 5;

	(void)state;
	for (unsigned round = 0; round < 6 * ROM_COUNT; round++) {
		const unsigned cols = (const unsigned[]){ 4, 8, 40 }[round % 3];
		struct bench *bench = new_bench(round / 6, cols, 4);

		bench->target.slot_count = round % 2 ? 4 : 8;
		for (unsigned step = 0; step < 100; step++) {
			struct coded_frame before = bench->coded;

			for (unsigned changes = random_below(&seed, 12); changes; changes--) {
				const unsigned at = random_below(&seed, 4 * cols);

				bench->frame.cells[at / cols][at % cols] = random_cell(&seed);
			}
			encode(bench);
			for (unsigned at = 0; at < 4 * cols; at++)
				check_cell(bench, &before, at / cols, at % cols);
			before = bench->coded;
			encode(bench);
			assert_memory_equal(&before, &bench->coded, sizeof(before));
		}
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_rom_serves_first),
		cmocka_unit_test(what_the_rom_lacks_is_drawn_once),
		cmocka_unit_test(the_rest_get_stand_ins),
		cmocka_unit_test(slots_go_by_kind),
		cmocka_unit_test(a_glyph_in_view_keeps_its_slot),
		cmocka_unit_test(an_animation_finds_its_patterns_still_loaded),
		cmocka_unit_test(full_and_empty_cells_need_no_slot_if_the_rom_has_them),
		cmocka_unit_test(each_controller_has_its_own_slots),
		cmocka_unit_test(raw_codes_pass_but_never_as_slots),
		cmocka_unit_test(a_wrong_code_or_slot_is_described_as_it_looks),
		cmocka_unit_test(random_frames_keep_every_rule_on_every_rom),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
