/* A picture in which a wrong size, a wrong ROM and swapped data lines each spoil another part. */
#pragma once

#include "driver/driver.h"

void test_pattern_draw(const struct display_settings *display, struct frame *frame, FILE *out);
