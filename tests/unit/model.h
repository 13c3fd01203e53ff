/* A controller as its datasheet describes it, a byte at a time: the heart of the virtual module. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

struct model {
	bool oled; /* a WS0010 */
	uint8_t ddram[128], cgram[64], pixels[2][128];
	unsigned counter, band, shift;
	bool in_cgram, increments, entry_shifts, two_line;
	bool on, cursor, blink;
	bool graphic, powered;
};

void model_power_on(struct model *model, bool oled);
void model_command(struct model *model, uint8_t instruction);
void model_write(struct model *model, uint8_t data);

/* The DDRAM address that a position on a line shows. */
unsigned model_address_at(const struct model *model, unsigned line, unsigned position);
