#include "base/frame.h"

const char *const light_names[LIGHT_COUNT] = {
	"off", "red", "green", "yellow", "blue", "magenta", "cyan", "white",
};
