/* Debounces each key, and repeats a key that is held. */
#include "panel/keypad.h"

#include "common/clock.h"
#include "common/limits.h"
#include "common/util.h"

#define DEBOUNCE_NS (15 * NS_PER_MS)
#define REPEAT_DELAY_NS (KEY_REPEAT_DELAY_MS * NS_PER_MS)
#define REPEAT_PERIOD_NS (KEY_REPEAT_PERIOD_MS * NS_PER_MS)

void keypad_init(struct keypad *keypad, uint32_t down, bool debounces)
{
	keypad->debounces = debounces;
	keypad->sampled = keypad->down = down;
	for (unsigned key = 0; key < KEYS_MAX; key++)
		keypad->debounced_ns[key] = keypad->repeats_ns[key] = NEVER;
}

static bool sample_key(struct keypad *keypad, unsigned key, uint32_t down, int64_t now_ns)
{
	const uint32_t bit = UINT32_C(1) << key;

	if ((down ^ keypad->sampled) & bit)
		keypad->debounced_ns[key] = (down ^ keypad->down) & bit
						    ? now_ns + (keypad->debounces ? DEBOUNCE_NS : 0)
						    : NEVER;
	if (now_ns >= keypad->debounced_ns[key]) {
		keypad->down ^= bit;
		keypad->debounced_ns[key] = NEVER;
		keypad->repeats_ns[key] = down & bit ? now_ns + REPEAT_DELAY_NS : NEVER;
		return down & bit;
	}
	if (now_ns < keypad->repeats_ns[key])
		return false;
	keypad->repeats_ns[key] = now_ns + REPEAT_PERIOD_NS;
	return down & bit;
}

uint32_t keypad_sample(struct keypad *keypad, uint32_t down, int64_t now_ns)
{
	uint32_t presses = 0;

	for (unsigned key = 0; key < KEYS_MAX; key++)
		if (sample_key(keypad, key, down, now_ns))
			presses |= UINT32_C(1) << key;
	keypad->sampled = down;
	return presses;
}

int64_t keypad_due_ns(const struct keypad *keypad)
{
	int64_t due_ns = NEVER;

	for (unsigned key = 0; key < KEYS_MAX; key++)
		due_ns = MIN(due_ns, MIN(keypad->debounced_ns[key], keypad->repeats_ns[key]));
	return due_ns;
}
