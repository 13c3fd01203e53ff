/* Turns samples of the keys into presses, with debouncing and repeat. Bit n of a set is key n. */
#pragma once

#include "config/hardware.h"

struct keypad {
	uint32_t sampled, down;
	bool debounces;
	int64_t debounced_ns[KEYS_MAX], repeats_ns[KEYS_MAX];
};

/* Keys that are down at the start count only once they have been released. */
void keypad_init(struct keypad *keypad, uint32_t down, bool debounces);

/* Returns the keys that are pressed, or that repeat, now. */
uint32_t keypad_sample(struct keypad *keypad, uint32_t down, int64_t now_ns);

/* Returns when the next sample is needed even if no key moves, or NEVER if all keys are at rest. */
int64_t keypad_due_ns(const struct keypad *keypad);
