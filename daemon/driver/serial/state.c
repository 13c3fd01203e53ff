#include "driver/serial/state.h"

#include "bus/serial_port.h"

#include <ctype.h>

static bool is_saved(const struct serial_state *state, enum display_setting setting)
{
	if (bus_is_virtual(&state->driver.settings->bus))
		return false;
	if (setting == SETTING_LIGHT || setting == SETTING_CURSOR)
		return state->saving == SAVES_ALL_SETTINGS;
	return state->saving != SAVES_NOTHING;
}

bool serial_state_claim(struct serial_state *state, enum display_setting setting, unsigned value)
{
	if (is_saved(state, setting))
		return wear_limit_claim(state->driver.bus, setting, &value, clock_now_ns());
	if (state->sent[setting] == (int)value)
		return false;
	state->sent[setting] = (int)value;
	return true;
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
