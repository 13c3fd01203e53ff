#include "driver/serial/draw.h"

static struct ram ram_of(const struct serial_state *state)
{
	const struct frame *frame = &state->driver.frame;

	return (struct ram){ frame->cols * frame->rows, frame->cols, false };
}

static void fill_with_blanks(int16_t codes[RAM_MAX])
{
	for (size_t i = 0; i < RAM_MAX; i++)
		codes[i] = ' ';
}

void serial_clear(struct serial_state *state)
{
	state->display->protocol->clear(state);
	fill_with_blanks(state->codes);
}

static struct runs find_runs(const struct serial_state *state, const int16_t *held,
			     const uint8_t *wanted, int counter)
{
	const struct ram ram = ram_of(state);
	const struct run_costs costs = { .byte = 1, .jump = state->display->protocol->jump_bytes };
	bool changes[RAM_MAX] = { 0 };
	struct runs runs;

	for (unsigned cell = 0; cell < ram.size; cell++) {
		changes[cell] |= held[cell] != wanted[cell];
		if (held[cell] != wanted[cell] && state->takes_whole_rows)
			memset(&changes[cell - cell % ram.line_length], true, ram.line_length);
	}
	runs_find(&runs, &ram, &costs, changes, counter);
	return runs;
}

/* Clear may be used only if no cell would blink, and none is merely being repaired. */
static bool may_clear(const struct serial_state *state, const uint8_t *wanted)
{
	for (unsigned cell = 0; cell < ram_of(state).size; cell++)
		if (state->codes[cell] == UNKNOWN ||
		    (state->codes[cell] == wanted[cell] && wanted[cell] != ' '))
			return false;
	return true;
}

static struct runs clear_if_cheaper(struct serial_state *state, const uint8_t *wanted)
{
	const struct runs in_place = find_runs(state, state->codes, wanted, state->counter);
	int16_t blanks[RAM_MAX];

	if (!in_place.cost || !may_clear(state, wanted))
		return in_place;
	fill_with_blanks(blanks);

	const struct runs after_clear = find_runs(state, blanks, wanted, NO_COUNTER);

	if (after_clear.cost + state->display->protocol->clear_bytes >= in_place.cost)
		return in_place;
	serial_clear(state);
	return after_clear;
}

static void write_cells(struct serial_state *state, const uint8_t *wanted)
{
	const struct ram ram = ram_of(state);
	const struct runs runs = clear_if_cheaper(state, wanted);

	for (unsigned done = 0, length = 0; done < ram.size; done += MAX(length, 1), length = 0) {
		const unsigned first = (runs.start + done) % ram.size;
		const unsigned room =
			MIN(ram.line_length - first % ram.line_length, ram.size - done);

		for (; length < room && runs.bytes[first + length]; length++)
			state->codes[first + length] = wanted[first + length];
		if (length)
			state->display->protocol->write(state, first, &wanted[first], length);
	}
}

static bool is_among(int code, unsigned slots)
{
	return code >= 0 && code < SLOTS_MAX && slots >> code & 1;
}

/* If a glyph that is in view must change, first take it out of the cells that will not keep it. */
static void vacate_glyphs(struct serial_state *state, const uint8_t *wanted, unsigned changing)
{
	uint8_t meanwhile[RAM_MAX];
	bool is_needed = false;

	for (unsigned cell = 0; cell < ram_of(state).size; cell++) {
		const int16_t held = state->codes[cell];
		const bool must_go = held != wanted[cell] && is_among(held, changing);

		is_needed |= must_go;
		meanwhile[cell] = !is_among(wanted[cell], changing) ? wanted[cell]
				  : must_go || held == UNKNOWN	    ? ' '
								    : (uint8_t)held;
	}
	if (is_needed)
		write_cells(state, meanwhile);
}

static void define_glyphs(struct serial_state *state, const uint8_t *wanted)
{
	const struct slots *slots = &state->coded.slots[0];
	unsigned changing = slots->used & ~state->known_glyphs;

	for (unsigned slot = 0; slot < SLOTS_MAX; slot++)
		if (!dots_equal(&slots->dots[slot], &state->glyphs[slot]))
			changing |= slots->used & 1U << slot;
	vacate_glyphs(state, wanted, changing);
	for (unsigned slot = 0; slot < SLOTS_MAX; slot++) {
		if (changing >> slot & 1) {
			state->display->protocol->define_glyph(state, slot, &slots->dots[slot]);
			state->glyphs[slot] = slots->dots[slot];
		}
	}
	state->known_glyphs |= changing;
}

/* These displays cannot be switched off, so they show blanks instead. */
void serial_draw(struct serial_state *state)
{
	const struct frame *frame = &state->driver.frame;
	const struct cursor *cursor = &frame->cursor;
	const bool is_on = frame->power == POWER_ON;
	const bool has_cursor = is_on && cursor->col < frame->cols && cursor->row < frame->rows;
	uint8_t wanted[RAM_MAX];

	memset(wanted, ' ', sizeof(wanted));
	for (size_t row = 0; is_on && row < frame->rows; row++)
		memcpy(&wanted[row * frame->cols], state->coded.codes[row], frame->cols);
	if (is_on)
		define_glyphs(state, wanted);
	write_cells(state, wanted);
	state->display->protocol->set_cursor(state, has_cursor ? cursor->shape : CURSOR_NONE,
					     cursor->row * frame->cols + cursor->col);
}
