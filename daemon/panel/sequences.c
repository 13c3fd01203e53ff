#include "panel/sequences.h"

#include "base/clock.h"
#include "base/util.h"
#include "panel/instructions.h"

enum { OLED_RESYNC_ZEROS = 5 };

#define LONG_STEP_NS ((uint32_t)(5 * NS_PER_MS))
#define SHORT_STEP_NS ((uint32_t)NS_PER_MS)

struct interface interface_for(const struct display_settings *display, bool oled, bool four_bit)
{
	unsigned function = FUNCTION_SET | (four_bit ? 0U : FUNCTION_EIGHT_BIT);

	if (display->rows > 1 || display->split || display->graphic)
		function |= FUNCTION_TWO_LINE;
	if (display->tall_font)
		function |= FUNCTION_TALL_FONT;
	if (oled && display->rom >= ROM_FT00)
		function |= display->rom - ROM_FT00;
	return (struct interface){ oled, four_bit, (uint8_t)function };
}

static void strobe(struct plan *plan, unsigned value, uint32_t least_ns)
{
	plan_add(plan, TRANSFER_STROBE, value, MAX(least_ns, plan->timing.command_ns));
}

/* After five zeros the next strobe is a low half: so 2 is Home if warm, and "4-bit" if cold. */
static void resync_oled(struct plan *plan, uint32_t step_ns)
{
	for (unsigned i = 0; i < OLED_RESYNC_ZEROS; i++)
		strobe(plan, 0, step_ns);
	strobe(plan, FUNCTION_SET, plan->timing.clear_ns);
}

/* A pending half byte takes the first strobe, and may become Home; two more give 8-bit mode. */
static void force_eight_bits(struct plan *plan, unsigned function, uint32_t first_ns,
			     uint32_t later_ns)
{
	strobe(plan, function, MAX(first_ns, plan->timing.clear_ns));
	strobe(plan, function, later_ns);
	strobe(plan, function, later_ns);
}

/*
 * The usual 3, 3, 3, 2 passes through one-line mode, which blanks the second row. The halves
 * 8, 3, 8, 2 are two harmless addresses to a controller that is in step. One that is half a byte
 * behind reads 38, which is 8-bit mode; and in 8-bit mode the last half is "4-bit".
 */
static void resync_lcd(struct plan *plan)
{
	static const uint8_t halves[] = { 0x80, 0x30, 0x80, 0x20 };

	for (size_t i = 0; i < COUNT_OF(halves); i++)
		strobe(plan, halves[i], 0);
}

void sequence_resync(struct plan *plan, const struct interface *interface)
{
	if (!interface->four_bit)
		force_eight_bits(plan, interface->function, 0, 0);
	else if (interface->oled)
		resync_oled(plan, 0);
	else
		resync_lcd(plan);
}

void sequence_start(struct plan *plan, const struct interface *interface)
{
	/* An HD44780's start is said to swap an OLED's rows, so that has its own. */
	if (interface->oled && interface->four_bit) {
		resync_oled(plan, LONG_STEP_NS);
	} else if (interface->oled) {
		force_eight_bits(plan, interface->function, LONG_STEP_NS, LONG_STEP_NS);
	} else {
		force_eight_bits(plan, FUNCTION_SET | FUNCTION_EIGHT_BIT, LONG_STEP_NS,
				 SHORT_STEP_NS);
		if (interface->four_bit)
			strobe(plan, FUNCTION_SET, SHORT_STEP_NS);
	}
	plan_add(plan, TRANSFER_COMMAND, interface->function,
		 MAX(interface->oled ? LONG_STEP_NS : SHORT_STEP_NS, plan->timing.command_ns));
}

void sequence_fixed_modes(struct plan *plan, const struct interface *interface)
{
	plan_command(plan, interface->function);
	plan_command(plan, ENTRY_MODE | ENTRY_INCREMENT);
}
