/*
 * On a controller of six bytes, Dijkstra's algorithm tries every sequence of addresses, writes,
 * shifts and Clears. It knows only the planner's two rules: a cell that keeps its code shows it
 * throughout, and shifts come before all writes or after them.
 */
#include "common/util.h"
#include "driver/hd44780/instructions.h"
#include "driver/hd44780/planner.h"
#include "unit.h"

#include <string.h>

enum { BYTES = 6, LETTERS = 3, MEMORIES = 729, LOST = BYTES, COST_MAX = 100 };
enum phase { UNTOUCHED, SHIFTED_FIRST, WRITING_AFTER, WRITING_FIRST, SHIFTED_LAST, PHASES };
enum { STATES = MEMORIES * (BYTES + 1) * BYTES * 2 * PHASES };

static const char letters[LETTERS] = { ' ', 'a', 'b' };

struct state {
	uint8_t memory[BYTES]; /* indices of letters */
	uint8_t counter, shift, after_data, phase;
};

struct puzzle {
	unsigned line_length, cols, cell_count;
	bool oled;
	struct costs costs;
	struct state start;
	uint8_t wanted[BYTES];
};

/* For each cost, a list of the states that were reached at it. */
static struct {
	struct node {
		struct state state;
		unsigned next;
	} nodes[STATES];
	unsigned node_count, heads[COST_MAX];
	uint8_t best[STATES];
} queue;

static unsigned number_of(const struct state *state)
{
	unsigned number = 0;

	for (unsigned i = 0; i < BYTES; i++)
		number = number * LETTERS + state->memory[i];
	number = (number * (BYTES + 1) + state->counter) * BYTES + state->shift;
	return (number * 2 + state->after_data) * PHASES + state->phase;
}

static uint8_t shown(const struct puzzle *puzzle, const struct state *state, unsigned cell)
{
	return state->memory[cell / puzzle->cols * puzzle->line_length +
			     (cell % puzzle->cols + state->shift) % puzzle->line_length];
}

static void reach(const struct puzzle *puzzle, struct state state, unsigned cost)
{
	const unsigned number = number_of(&state);

	if (cost >= queue.best[number])
		return;
	for (unsigned cell = 0; cell < puzzle->cell_count; cell++)
		if (shown(puzzle, &puzzle->start, cell) == puzzle->wanted[cell] &&
		    shown(puzzle, &state, cell) != puzzle->wanted[cell])
			return;
	queue.best[number] = (uint8_t)cost;
	assert_true(++queue.node_count < STATES);
	queue.nodes[queue.node_count] = (struct node){ state, queue.heads[cost] };
	queue.heads[cost] = queue.node_count;
}

static void try_writes(const struct puzzle *puzzle, struct state state, unsigned cost)
{
	const unsigned at = state.counter;

	if (at == LOST || state.phase == SHIFTED_LAST)
		return;
	cost += puzzle->costs.data_ns + (state.after_data ? 0 : puzzle->costs.turn_ns);
	state.after_data = true;
	state.phase = state.phase == UNTOUCHED || state.phase == WRITING_FIRST ? WRITING_FIRST
									       : WRITING_AFTER;
	state.counter = (uint8_t)((at + 1) % BYTES);
	if (puzzle->oled && state.counter % puzzle->line_length == 0)
		state.counter = LOST;
	for (state.memory[at] = 0; state.memory[at] < LETTERS; state.memory[at]++)
		reach(puzzle, state, cost);
}

static void try_commands(const struct puzzle *puzzle, struct state state, unsigned cost)
{
	const unsigned length = puzzle->line_length;
	struct state next;

	state.after_data = false;
	for (next = state, next.counter = 0; next.counter < BYTES; next.counter++)
		reach(puzzle, next, cost + puzzle->costs.command_ns);
	next = (struct state){ .counter = puzzle->oled ? LOST : 0, .phase = state.phase };
	reach(puzzle, next, cost + puzzle->costs.clear_ns);
	if (puzzle->oled || state.phase == WRITING_AFTER)
		return;
	next = state;
	next.phase = state.phase <= SHIFTED_FIRST ? SHIFTED_FIRST : SHIFTED_LAST;
	for (unsigned way = 0; way < 2; way++) {
		next.shift = (uint8_t)((state.shift + (way ? 1 : length - 1)) % length);
		reach(puzzle, next, cost + puzzle->costs.command_ns);
	}
}

static unsigned search(const struct puzzle *puzzle)
{
	queue.node_count = 0;
	memset(queue.heads, 0, sizeof(queue.heads));
	memset(queue.best, COST_MAX, sizeof(queue.best));
	reach(puzzle, puzzle->start, 0);
	for (unsigned cost = 0; cost < COST_MAX; cost++) {
		for (unsigned n = queue.heads[cost]; n; n = queue.nodes[n].next) {
			const struct state state = queue.nodes[n].state;
			unsigned right = 0;

			for (unsigned cell = 0; cell < puzzle->cell_count; cell++)
				right += shown(puzzle, &state, cell) == puzzle->wanted[cell];
			if (right == puzzle->cell_count)
				return cost;
			try_writes(puzzle, state, cost);
			try_commands(puzzle, state, cost);
		}
	}
	return COST_MAX;
}

struct tally {
	unsigned cost, shifts, clears;
};

static void count_plan(const struct plan *plan, struct tally *tally)
{
	bool after_data = false;

	tally->cost = 0;
	for (const struct transfer *next = plan->transfers; next < plan->transfers + plan->count;
	     after_data = next++->kind == TRANSFER_DATA) {
		if (next->kind == TRANSFER_DATA) {
			tally->cost += plan->costs.data_ns + (after_data ? 0 : plan->costs.turn_ns);
			continue;
		}
		tally->cost += next->value == CLEAR_DISPLAY ? plan->costs.clear_ns
							    : plan->costs.command_ns;
		tally->clears += next->value == CLEAR_DISPLAY;
		tally->shifts += next->value == SHIFT_LEFT || next->value == SHIFT_RIGHT;
	}
}

static void run_planner(const struct puzzle *puzzle, struct tally *tally)
{
	static struct plan plan;
	struct shadow shadow;
	uint8_t codes[BYTES];

	plan.count = 0;
	plan.costs = puzzle->costs;
	plan.layout = (struct layout){
		.rams[RAM_TEXT] = { BYTES, puzzle->line_length, !puzzle->oled },
		.can_shift = !puzzle->oled,
		.shift_max = DDRAM_SIZE,
		.clear_homes = !puzzle->oled,
		.cell_count = puzzle->cell_count,
	};
	shadow_forget(&shadow);
	shadow.shift = puzzle->start.shift;
	shadow.counter =
		(struct counter){ puzzle->start.counter != LOST, RAM_TEXT, puzzle->start.counter };
	for (unsigned i = 0; i < BYTES; i++) {
		shadow.rams[RAM_TEXT][i] = (uint8_t)letters[puzzle->start.memory[i]];
		plan.layout.places[i] = (struct cell_position){ (uint8_t)(i / puzzle->cols),
								(uint8_t)(i % puzzle->cols) };
		codes[i] = (uint8_t)letters[puzzle->wanted[i]];
	}
	plan_text(&plan, &shadow, codes);
	count_plan(&plan, tally);
}

static struct puzzle random_puzzle(uint64_t *seed)
{
	const unsigned lines = 1 + random_below(seed, 2), length = BYTES / lines;
	struct puzzle puzzle = { .line_length = length };

	puzzle.oled = !random_below(seed, 6);
	puzzle.cols = 2 + random_below(seed, length - 1);
	puzzle.cell_count = lines * puzzle.cols;
	puzzle.costs.command_ns = 1 + random_below(seed, 6);
	puzzle.costs.data_ns = 1 + random_below(seed, 6);
	puzzle.costs.clear_ns = 1 + random_below(seed, 16);
	puzzle.costs.turn_ns = random_below(seed, 4);
	puzzle.start.counter = (uint8_t)random_below(seed, BYTES + 1);
	puzzle.start.shift = (uint8_t)(puzzle.oled ? 0 : random_below(seed, length));
	for (unsigned i = 0; i < BYTES; i++) {
		puzzle.start.memory[i] = (uint8_t)random_below(seed, LETTERS);
		puzzle.wanted[i] = (uint8_t)random_below(seed, LETTERS);
	}
	return puzzle;
}

static void no_sequence_is_cheaper_than_the_plan(void **state)
{
	const unsigned puzzles = 3000;
	struct tally tally = { 0 };
	uint64_t seed = 3;

	(void)state;
	for (unsigned n = 0; n < puzzles; n++) {
		const struct puzzle puzzle = random_puzzle(&seed);

		run_planner(&puzzle, &tally);
		assert_int_equal(tally.cost, search(&puzzle));
	}
	/* The puzzles did call for every kind of plan. */
	assert_in_range(tally.shifts, puzzles / 20, puzzles);
	assert_in_range(tally.clears, puzzles / 50, puzzles);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(no_sequence_is_cheaper_than_the_plan),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
