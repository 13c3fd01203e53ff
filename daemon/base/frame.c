#include "base/frame.h"

const char *const light_names[LIGHT_COUNT] = {
	"off", "red", "green", "yellow", "blue", "magenta", "cyan", "white",
};

const char *const cursor_shape_names[CURSOR_SHAPE_COUNT] = { "none", "line", "blink", "both" };
