#include "driver/serial/state.h"

#include "bus/serial_port.h"

#include <ctype.h>

bool serial_state_is_saved(const struct serial_state *state, enum serial_setting setting)
{
	return state->saving == SAVES_ALL_SETTINGS ||
	       (state->saving == SAVES_LEVELS && setting < SENT_LIGHT);
}

bool serial_state_changes(struct serial_state *state, enum serial_setting setting, unsigned value)
{
	const bool changes = state->sent[setting] != (int)value;

	state->saved_changed |= changes && serial_state_is_saved(state, setting);
	state->sent[setting] = (int)value;
	return changes;
}

bool serial_state_press(struct serial_state *state, unsigned code)
{
	const struct bus_settings *bus = &state->driver.settings->bus;

	for (size_t key = 0; key < bus->key_count; key++) {
		const struct pin *pin = &bus->keys[key].pin;

		if (code != (*pin->line ? (unsigned)toupper(*pin->line) : pin->number))
			continue;
		if (state->press_count < PRESSES_MAX)
			state->presses[state->press_count++] = (uint8_t)key;
		return true;
	}
	return false;
}

void serial_state_send(struct serial_state *state, const uint8_t *bytes, size_t count)
{
	struct bus *bus = state->driver.bus;

	serial_port_write(bus, bytes, count, 0);
	bus->transfers += bus->error ? 0 : count;
}
