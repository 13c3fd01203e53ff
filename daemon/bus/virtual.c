/* The virtual module: models of the controllers, which take the bytes at once. */
#include "bus/driver.h"
#include "bus/model.h"

struct virtual_bus {
	struct bus bus;
	struct model chips[CHIPS_MAX];
};

static void virtual_open(struct bus *bus)
{
	for (unsigned chip = 0; chip < CHIPS_MAX; chip++)
		model_power_on(&CONTAINER_OF(bus, struct virtual_bus, bus)->chips[chip],
			       bus->display->controller == CONTROLLER_WS0010);
}

static void virtual_send(struct bus *bus, const struct transfer *transfers, size_t count)
{
	struct model *chips = CONTAINER_OF(bus, struct virtual_bus, bus)->chips;

	for (const struct transfer *next = transfers; next < transfers + count; next++) {
		for (unsigned chip = 0; chip < CHIPS_MAX; chip++) {
			if (!(next->chips >> chip & 1))
				continue;
			if (next->kind == TRANSFER_DATA)
				model_write(&chips[chip], next->value);
			else
				model_command(&chips[chip], next->value);
		}
	}
}

const struct model *bus_model(const struct bus *bus, unsigned chip)
{
	if (bus->driver != &virtual_driver)
		return NULL;
	return &CONTAINER_OF(bus, const struct virtual_bus, bus)->chips[chip];
}

const struct bus_driver virtual_driver = {
	.size = sizeof(struct virtual_bus),
	.open = virtual_open,
	.send = virtual_send,
};
