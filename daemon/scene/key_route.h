/* Where a key press goes. */
#pragma once

#include "scene/types.h"

void key_route_press(struct scene *scene, const char *name);
