/* Plans are run on the controller model, with the glass checked after every transfer. */
#include "common/util.h"
#include "driver/hd44780/instructions.h"
#include "driver/hd44780/planner.h"
#include "model.h"
#include "unit.h"

#include <string.h>

/* A PCF8574 at 100 kHz, in microseconds. */
static const struct costs backpack = { 360, 360, 3330, 180 };

struct bench {
	struct plan plan;
	struct shadow shadow;
	struct picture picture;
	struct model model;
	unsigned cols;
};

static struct bench bench;

/* The first address of each row, from the datasheets. */
static unsigned address_of(unsigned cell)
{
	const unsigned cols = bench.cols, row = cell / cols;

	return model_address_at(&bench.model, row % 2, row / 2 * cols + cell % cols);
}

static uint8_t code_at(unsigned cell)
{
	return bench.model.ddram[address_of(cell)];
}

static void start(unsigned cols, unsigned rows, bool oled, struct costs costs)
{
	const struct module_options display = { .cols = cols, .rows = rows };

	memset(&bench, 0, sizeof(bench));
	bench.cols = cols;
	bench.plan.costs = costs;
	layout_init(&bench.plan.layout, &display, oled);
	shadow_forget(&bench.shadow);
	shadow_clear(&bench.shadow, &bench.plan.layout);
	model_power_on(&bench.model, oled);
	model_command(&bench.model, rows > 1 ? 0x38 : 0x30);
	model_command(&bench.model, 0x06);
	memset(bench.picture.codes, ' ', DDRAM_SIZE);
	plan_fill_bytes(bench.picture.glyphs, CGRAM_SIZE, NO_BYTE);
	bench.picture.cursor_cell = NO_CURSOR;
}

/* A glyph's dots, or else a value for the code that no dots have. */
static uint64_t look_of(uint8_t code, const uint8_t *cgram)
{
	uint64_t look = UINT64_C(1) << 63 | code;

	if (code < 8)
		memcpy(&look, &cgram[(size_t)code * 8], sizeof(look));
	return look;
}

static void require_glyph_out_of_view(uint8_t value)
{
	if (!bench.model.in_cgram || bench.model.cgram[bench.model.counter] == value)
		return;
	for (unsigned cell = 0; cell < bench.plan.layout.cell_count; cell++)
		assert_int_not_equal(code_at(cell), bench.model.counter / 8);
}

static void feed(const struct transfer *transfer)
{
	if (transfer->kind == TRANSFER_DATA) {
		require_glyph_out_of_view(transfer->value);
		model_write(&bench.model, transfer->value);
	} else {
		model_command(&bench.model, transfer->value);
	}
}

/* Plan the picture, run the plan, and return its length. */
static size_t draw(void)
{
	const unsigned cells = bench.plan.layout.cell_count;
	const struct picture *picture = &bench.picture;
	uint64_t looks[DDRAM_SIZE] = { 0 };
	uint8_t glyphs[CGRAM_SIZE];
	bool stays[DDRAM_SIZE] = { 0 };

	for (unsigned i = 0; i < CGRAM_SIZE; i++)
		glyphs[i] = (uint8_t)picture->glyphs[i];
	for (unsigned cell = 0; cell < cells; cell++) {
		looks[cell] = look_of(picture->codes[cell], glyphs);
		stays[cell] = code_at(cell) == picture->codes[cell] &&
			      look_of(code_at(cell), bench.model.cgram) == looks[cell];
	}
	bench.plan.count = 0;
	plan_picture(&bench.plan, &bench.shadow, picture);
	for (size_t i = 0; i <= bench.plan.count; i++) {
		for (unsigned cell = 0; cell < cells; cell++)
			if (stays[cell] || i == bench.plan.count)
				assert_true(look_of(code_at(cell), bench.model.cgram) ==
					    looks[cell]);
		if (i < bench.plan.count)
			feed(&bench.plan.transfers[i]);
	}
	if (picture->cursor_cell != NO_CURSOR) {
		assert_false(bench.model.in_cgram);
		assert_int_equal(bench.model.counter, address_of((unsigned)picture->cursor_cell));
	}
	return bench.plan.count;
}

static size_t show(const char *text)
{
	memset(bench.picture.codes, ' ', DDRAM_SIZE);
	for (size_t i = 0; text[i]; i++)
		bench.picture.codes[i] = (uint8_t)text[i];
	return draw();
}

static uint64_t plan_cost(void)
{
	const struct costs *costs = &bench.plan.costs;
	uint64_t cost = 0;

	for (size_t i = 0; i < bench.plan.count; i++) {
		const struct transfer *next = &bench.plan.transfers[i];

		if (next->kind != TRANSFER_DATA)
			cost += next->value == CLEAR_DISPLAY ? costs->clear_ns : costs->command_ns;
		else
			cost += costs->data_ns +
				(i && next[-1].kind == TRANSFER_DATA ? 0 : costs->turn_ns);
	}
	return cost;
}

static uint64_t naive_cost(void)
{
	const struct costs *costs = &bench.plan.costs;
	uint64_t cost = 0;
	bool in_run = false;

	for (unsigned cell = 0; cell < bench.plan.layout.cell_count; cell++) {
		const bool changes = code_at(cell) != bench.picture.codes[cell];

		/* On a shifted display a row can also break at the end of its line. */
		if (cell % bench.cols == 0 || address_of(cell) != address_of(cell - 1) + 1)
			in_run = false;
		if (changes)
			cost += costs->data_ns + (in_run ? 0 : costs->command_ns + costs->turn_ns);
		in_run = changes;
	}
	return cost;
}

static uint8_t random_code(uint64_t *seed, bool with_glyphs)
{
	if (with_glyphs && !random_below(seed, 4))
		return (uint8_t)random_below(seed, 8);
	return random_below(seed, 4) ? (uint8_t)('a' + random_below(seed, 26)) : ' ';
}

static void change_codes(uint64_t *seed, bool with_glyphs)
{
	const unsigned cells = bench.plan.layout.cell_count, cols = bench.cols;
	const unsigned kind = random_below(seed, 6), steps = 1 + random_below(seed, 4) / 3;
	uint8_t *codes = bench.picture.codes;

	for (unsigned step = 0; kind < 3 && step < steps; step++) {
		for (uint8_t *row = codes; row < codes + cells; row += cols) {
			memmove(kind ? row : row + 1, kind ? row + 1 : row, cols - 1);
			row[kind ? cols - 1 : 0] = random_code(seed, with_glyphs);
		}
	}
	if (kind == 3)
		memset(codes, ' ', cells);
	for (unsigned n = random_below(seed, kind == 4 ? 2 * cells : 3); n; n--)
		codes[random_below(seed, cells)] = random_code(seed, with_glyphs);
}

static void change_glyphs(uint64_t *seed)
{
	for (unsigned i = 0; i < CGRAM_SIZE; i++)
		if (bench.picture.glyphs[i] == NO_BYTE || !random_below(seed, 40))
			bench.picture.glyphs[i] = (maybe_byte)random_below(seed, 32);
}

static void start_at_random(uint64_t *seed)
{
	static const unsigned sizes[][2] = { { 8, 1 },	{ 16, 1 }, { 40, 1 }, { 8, 2 }, { 16, 2 },
					     { 24, 2 }, { 40, 2 }, { 16, 4 }, { 20, 4 } };
	const unsigned *size = sizes[random_below(seed, COUNT_OF(sizes))];
	struct costs costs = backpack;

	if (random_below(seed, 2)) {
		costs.command_ns = 1 + random_below(seed, 20);
		costs.data_ns = 1 + random_below(seed, 20);
		costs.clear_ns = 1 + random_below(seed, 200);
		costs.turn_ns = random_below(seed, 20);
	}
	start(size[0], size[1], !random_below(seed, 4), costs);
}

static void any_plan_gives_the_wanted_glass_without_a_blink(void **state)
{
	uint64_t seed = 1;

	(void)state;
	for (unsigned round = 0; round < 150; round++) {
		start_at_random(&seed);
		for (unsigned frame = 0; frame < 30; frame++) {
			change_codes(&seed, true);
			change_glyphs(&seed);
			bench.picture.cursor_cell =
				round % 3 ? NO_CURSOR
					  : (int)random_below(&seed, bench.plan.layout.cell_count);
			draw();
		}
	}
}

static void no_plan_costs_more_than_the_changes_and_an_address_for_each_run(void **state)
{
	uint64_t seed = 2;

	(void)state;
	for (unsigned round = 0; round < 150; round++) {
		start_at_random(&seed);
		for (unsigned frame = 0; frame < 30; frame++) {
			change_codes(&seed, false);
			const uint64_t bound = naive_cost();

			draw();
			assert_in_range(plan_cost(), 0, bound);
		}
	}
}

static void two_rows_slide_for_five_transfers_a_step(void **state)
{
	static const char news[] =
		"All 412 files  were copied, and no errors occurred... Still, look! ";
	const size_t length = strlen(news);

	(void)state;
	for (unsigned backward = 0; backward < 2; backward++) {
		start(16, 2, false, backpack);
		bench.plan.shifts_only_to_slide = true;
		for (size_t step = 0; step < 3 * length; step++) {
			const size_t at = backward ? 3 * length - step : step;

			for (size_t cell = 0; cell < 32; cell++)
				bench.picture.codes[cell] =
					(uint8_t)news[(at + cell % 16 + cell / 16 * 23) % length];
			assert_in_range(draw(), 1, step ? 5 : 34);
		}
	}
}

static void with_self_repair_a_chance_saving_is_no_reason_to_shift(void **state)
{
	(void)state;
	for (unsigned repairs = 0; repairs < 2; repairs++) {
		start(8, 1, false, backpack);
		bench.plan.shifts_only_to_slide = repairs;
		show("abcdefgh");
		show("bcdzyxwv");
		assert_int_equal(bench.model.shift, repairs ? 0 : 1);
	}
}

static void an_address_that_the_counter_holds_is_not_sent(void **state)
{
	(void)state;
	start(20, 4, false, backpack);
	assert_int_equal(show("ab"), 2);
	assert_int_equal(show("abc"), 1);
	assert_int_equal(show("abc"), 0);
	assert_int_equal(show("xbc"), 2);
}

static void a_page_runs_on_through_all_four_rows(void **state)
{
	(void)state;
	start(20, 4, false, backpack);
	memset(bench.picture.codes, 'x', DDRAM_SIZE);
	assert_int_equal(draw(), 80);
	assert_int_equal(show("y"), 2);
	assert_int_equal(bench.plan.transfers[0].value, CLEAR_DISPLAY);
}

static void only_the_changed_rows_of_a_glyph_are_written(void **state)
{
	(void)state;
	start(16, 2, false, backpack);
	plan_fill_bytes(&bench.picture.glyphs[16], 8, 0x11);
	assert_int_equal(draw(), 1 + 8);
	bench.picture.glyphs[21] = 0x1f;
	assert_int_equal(draw(), 2);
	assert_int_equal(bench.plan.transfers[0].value, 0x40 + 21);
}

static void forgotten_cells_are_rewritten_in_place(void **state)
{
	(void)state;
	start(20, 4, false, backpack);
	plan_fill_bytes(bench.shadow.rams[RAM_TEXT], DDRAM_SIZE, NO_BYTE);
	assert_int_equal(show(""), 80);
}

static void unshifting_ends_with_the_same_glass(void **state)
{
	(void)state;
	start(8, 1, false, backpack);
	show("abcdefgh");
	show("bcdefghi");
	assert_int_equal(bench.model.shift, 1);
	bench.plan.count = 0;
	plan_unshift(&bench.plan, &bench.shadow, bench.picture.codes);
	for (size_t i = 0; i < bench.plan.count; i++)
		feed(&bench.plan.transfers[i]);
	assert_int_equal(bench.model.shift, 0);
	assert_memory_equal(bench.model.ddram, "bcdefghi", 8);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(any_plan_gives_the_wanted_glass_without_a_blink),
		cmocka_unit_test(no_plan_costs_more_than_the_changes_and_an_address_for_each_run),
		cmocka_unit_test(two_rows_slide_for_five_transfers_a_step),
		cmocka_unit_test(with_self_repair_a_chance_saving_is_no_reason_to_shift),
		cmocka_unit_test(an_address_that_the_counter_holds_is_not_sent),
		cmocka_unit_test(a_page_runs_on_through_all_four_rows),
		cmocka_unit_test(only_the_changed_rows_of_a_glyph_are_written),
		cmocka_unit_test(forgotten_cells_are_rewritten_in_place),
		cmocka_unit_test(unshifting_ends_with_the_same_glass),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
