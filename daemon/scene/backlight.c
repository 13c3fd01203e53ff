#include "scene/backlight.h"

#include <string.h>

bool backlight_wish_set(struct backlight_wish *wish, const char *mode)
{
	static const enum choice toggled[] = {
		[CHOICE_OPEN] = CHOICE_OPEN,
		[CHOICE_OFF] = CHOICE_ON,
		[CHOICE_ON] = CHOICE_OFF,
	};
	const struct {
		const char *name;
		struct backlight_wish result;
	} modes[] = {
		{ "on", { CHOICE_ON, PULSE_NONE } },
		{ "off", { CHOICE_OFF, PULSE_NONE } },
		{ "open", { CHOICE_OPEN, PULSE_NONE } },
		{ "blink", { wish->state, PULSE_BLINK } },
		{ "flash", { wish->state, PULSE_FLASH } },
		{ "toggle", { wish->pulse ? wish->state : toggled[wish->state], wish->pulse } },
	};

	for (size_t i = 0; i < COUNT_OF(modes); i++) {
		if (strcmp(mode, modes[i].name) == 0) {
			*wish = modes[i].result;
			return true;
		}
	}
	return false;
}
