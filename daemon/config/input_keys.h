/* The values of [input]: which devices, and what their keys are called. */
#pragma once

#include "config/values.h"

/* A key's code is the kernel's, or one of these for a step of a knob. */
enum { INPUT_CLOCKWISE = 0x1000, INPUT_ANTICLOCKWISE };

/* The fields of these types are the devices and the names of a struct input_settings. */
extern const struct value_type input_devices_type, input_names_type;
