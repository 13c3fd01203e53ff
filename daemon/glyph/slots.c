#include "glyph/slots.h"

#include <limits.h>

struct sharing {
	struct slots *slots; /* `used` describes the previous frame until sharing ends */
	unsigned slot_count;
	unsigned taken; /* a bit for each slot */
};

static bool has_bit(unsigned bits, unsigned slot)
{
	return bits >> slot & 1;
}

static void give(struct sharing *sharing, struct claim *claim, unsigned slot)
{
	claim->slot = (uint8_t)slot;
	sharing->slots->dots[slot] = claim->dots;
	sharing->taken |= 1U << slot;
}

/* Gives the claim a slot among the candidates, if one of them already holds its pattern. */
static bool give_if_loaded(struct sharing *sharing, struct claim *claim, unsigned candidates)
{
	for (unsigned slot = 0; slot < sharing->slot_count; slot++) {
		if (has_bit(candidates, slot) &&
		    dots_equal(&sharing->slots->dots[slot], &claim->dots)) {
			give(sharing, claim, slot);
			return true;
		}
	}
	return false;
}

/*
 * Ranks a slot for a new pattern; the lowest cost wins. A slot that was never filled is best,
 * because an animation then finds its earlier patterns still loaded. Next comes a slot that is out
 * of view, and then the slot that the cell already shows, which changes in place. Among equals, the
 * slot with the fewest rows to rewrite wins.
 */
static unsigned slot_cost(const struct sharing *sharing, const struct claim *claim, unsigned slot)
{
	const struct dots *held = &sharing->slots->dots[slot];
	unsigned rows = 0;

	if (dots_equal(held, &(struct dots){ 0 }))
		return 0;
	for (unsigned row = 0; row < CELL_HEIGHT; row++)
		rows += held->rows[row] != claim->dots.rows[row];
	if (!has_bit(sharing->slots->used, slot))
		return rows;
	return rows + (slot == claim->code_before ? 1U : 2U) * CELL_HEIGHT;
}

static void give_best_free(struct sharing *sharing, struct claim *claim)
{
	unsigned best = 0, least = UINT_MAX;

	for (unsigned slot = 0; slot < sharing->slot_count; slot++) {
		const unsigned cost =
			has_bit(sharing->taken, slot) ? UINT_MAX : slot_cost(sharing, claim, slot);

		if (cost < least) {
			least = cost;
			best = slot;
		}
	}
	give(sharing, claim, best);
}

void slots_share(struct slots *slots, unsigned slot_count, struct claim *claims, size_t count)
{
	struct sharing sharing = { slots, slot_count, 0 };
	struct claim *admitted[SLOTS_MAX];
	size_t room = slot_count, admitted_count = 0;

	for (size_t i = 0; i < count; i++) {
		claims[i].slot = NO_SLOT;
		room -= give_if_loaded(&sharing, &claims[i], slots->used);
	}
	for (enum cell_kind kind = CELL_LETTER; kind <= CELL_HEARTBEAT; kind++)
		for (size_t i = 0; i < count && admitted_count < room; i++)
			if (claims[i].kind == kind && claims[i].slot == NO_SLOT)
				admitted[admitted_count++] = &claims[i];
	for (size_t i = 0; i < admitted_count; i++)
		give_if_loaded(&sharing, admitted[i], ~sharing.taken);
	for (size_t i = 0; i < admitted_count; i++)
		if (admitted[i]->slot == NO_SLOT)
			give_best_free(&sharing, admitted[i]);
	slots->used = (uint8_t)sharing.taken;
}
