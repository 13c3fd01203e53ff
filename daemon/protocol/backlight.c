#include "protocol/handlers.h"

#include <string.h>

bool backlight_request_set(struct backlight_request *request, const char *mode)
{
	static const enum choice toggled[] = {
		[CHOICE_OPEN] = CHOICE_OPEN,
		[CHOICE_OFF] = CHOICE_ON,
		[CHOICE_ON] = CHOICE_OFF,
	};
	const struct {
		const char *name;
		struct backlight_request result;
	} modes[] = {
		{ "on", { CHOICE_ON, PULSE_NONE } },
		{ "off", { CHOICE_OFF, PULSE_NONE } },
		{ "open", { CHOICE_OPEN, PULSE_NONE } },
		{ "blink", { request->state, PULSE_BLINK } },
		{ "flash", { request->state, PULSE_FLASH } },
		{ "toggle",
		  { request->pulse ? request->state : toggled[request->state], request->pulse } },
	};

	for (size_t i = 0; i < COUNT_OF(modes); i++) {
		if (strcmp(mode, modes[i].name) == 0) {
			*request = modes[i].result;
			return true;
		}
	}
	return false;
}
