#include "bus/three_wire.h"

enum { FRAME_BITS = 10, BARE_BITS = 8, FRAME_RS = 0x200 };

static void change(struct bus *bus, pin_set pins, pin_set levels, int64_t not_before_ns)
{
	bus_drive(bus, (bus->levels & ~pins) | levels,
		  MAX(not_before_ns, bus->changed_ns + bus->step_ns));
}

void three_wire_send(struct bus *bus, const struct transfer *transfers, size_t count)
{
	const pin_set cs = PIN_BIT(PIN_CS), scl = PIN_BIT(PIN_SCL), sdi = PIN_BIT(PIN_SDI);

	for (size_t i = 0; i < count; i++) {
		const bool is_data = transfer_is_data(&transfers[i]);
		const bool selected = !(bus->levels & cs);
		const unsigned frame = transfers[i].value | (is_data ? FRAME_RS : 0U);

		if (!selected)
			change(bus, cs, 0, bus->ready_ns[0]);
		for (unsigned bit = selected ? BARE_BITS : FRAME_BITS; bit--;) {
			change(bus, scl | sdi, frame >> bit & 1 ? sdi : 0, bus->ready_ns[0]);
			change(bus, scl, scl, 0);
		}
		bus->ready_ns[0] = bus->changed_ns + transfers[i].busy_ns;
		if (!bus->settings->continuous || !is_data || i + 1 == count ||
		    transfers[i + 1].kind != TRANSFER_DATA)
			change(bus, cs, cs, 0);
	}
}
