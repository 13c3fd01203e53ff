#include "scene/glyphs.h"
