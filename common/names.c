#include "common/names.h"

const char *const priority_names[PRIORITY_COUNT] = {
	"hidden", "background", "info", "foreground", "alert", "input",
};
const char *const choice_names[CHOICE_COUNT] = { "open", "off", "on" };
const char *const usual_key_names[USUAL_KEY_COUNT] = { "Escape", "Enter", "Up",
						       "Down",	 "Left",  "Right" };
