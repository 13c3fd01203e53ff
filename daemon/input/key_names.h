/* What the keys of input devices are called. */
#pragma once

#include "common/message.h"
#include "config/settings.h"

/* The configured name for a code of config/input_keys.h, else its usual one. Empty: ignore it. */
struct message key_names_find(const struct input_settings *settings, unsigned code);
