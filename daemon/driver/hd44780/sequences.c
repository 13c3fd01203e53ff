#include "driver/hd44780/sequences.h"

#include "common/clock.h"
#include "driver/hd44780/instructions.h"

enum { RESYNC_ZEROS = 5 };

#define LONG_STEP_NS ((uint32_t)(5 * NS_PER_MS))
#define SHORT_STEP_NS ((uint32_t)NS_PER_MS)

static void strobe(struct plan *plan, unsigned value, uint32_t least_ns)
{
	plan_add(plan, TRANSFER_STROBE, value, MAX(least_ns, plan->timing.command_ns));
}

/* After five zeros the next strobe is a low half: so 2 is Home if warm, and "4-bit" if cold. */
static void send_zeros_and_two(struct plan *plan, uint32_t step_ns)
{
	for (unsigned i = 0; i < RESYNC_ZEROS; i++)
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
 * 8, 3, 8, 2 are two harmless addresses to a controller that is in sync. One that is half a byte
 * behind reads 38, which is 8-bit mode; and in 8-bit mode the last half is "4-bit".
 */
void sequence_resync_lcd(struct plan *plan, uint8_t function)
{
	static const uint8_t halves[] = { 0x80, 0x30, 0x80, 0x20 };

	if (function & FUNCTION_EIGHT_BIT)
		force_eight_bits(plan, function, 0, 0);
	else
		for (size_t i = 0; i < COUNT_OF(halves); i++)
			strobe(plan, halves[i], 0);
}

void sequence_resync_ws0010(struct plan *plan, uint8_t function)
{
	if (function & FUNCTION_EIGHT_BIT)
		force_eight_bits(plan, function, 0, 0);
	else
		send_zeros_and_two(plan, 0);
}

void sequence_start_lcd(struct plan *plan, uint8_t function)
{
	force_eight_bits(plan, FUNCTION_SET | FUNCTION_EIGHT_BIT, LONG_STEP_NS, SHORT_STEP_NS);
	if (!(function & FUNCTION_EIGHT_BIT))
		strobe(plan, FUNCTION_SET, SHORT_STEP_NS);
	plan_add(plan, TRANSFER_COMMAND, function, MAX(SHORT_STEP_NS, plan->timing.command_ns));
}

/* An HD44780's start is said to swap this controller's rows. */
void sequence_start_ws0010(struct plan *plan, uint8_t function)
{
	if (function & FUNCTION_EIGHT_BIT)
		force_eight_bits(plan, function, LONG_STEP_NS, LONG_STEP_NS);
	else
		send_zeros_and_two(plan, LONG_STEP_NS);
	plan_add(plan, TRANSFER_COMMAND, function, MAX(LONG_STEP_NS, plan->timing.command_ns));
}

void sequence_start_aip31068(struct plan *plan, uint8_t function)
{
	force_eight_bits(plan, function, LONG_STEP_NS, LONG_STEP_NS);
}

/* The first may be taken as an argument that was pending. Elsewhere they only set an address. */
void sequence_resync_us2066(struct plan *plan, uint8_t function)
{
	(void)function;
	plan_command(plan, LEAVE_OLED_INSTRUCTIONS);
	plan_command(plan, LEAVE_OLED_INSTRUCTIONS);
}

/* Function Set leaves the extended instructions, among which Display Off has another meaning. */
void sequence_start_us2066(struct plan *plan, uint8_t function)
{
	sequence_resync_us2066(plan, function);
	plan_command(plan, function);
	plan_command(plan, DISPLAY_CONTROL);
}

void sequence_nothing(struct plan *plan, uint8_t function)
{
	(void)plan, (void)function;
}
