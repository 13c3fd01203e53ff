#include "config/draft.h"

#include <assert.h>
#include <string.h>

static const struct settings defaults = {
	.listen.socket_path = AUTO_PATH,
	.process = { .state_path = AUTO_PATH, .foreground = true, .log_level = LEVEL_NOTICE },
	.scene = {
		.frame_us = 125000,
		.wait_time_ms = 4000,
		.auto_rotate = true,
		.server_screen = SERVER_SCREEN_IDLE,
		.alert_light = ALERT_LIGHT_AUTO,
		.color = LIGHT_WHITE,
		.percent[ADJUST_BRIGHTNESS] = 100,
		.title_speed = 10,
		.keys = {
			[KEY_MENU] = "Escape",
			[KEY_ENTER] = "Enter",
			[KEY_UP] = "Up",
			[KEY_DOWN] = "Down",
			[KEY_LEFT] = "Left",
			[KEY_RIGHT] = "Right",
			[KEY_TOGGLE_ROTATE] = "Enter",
			[KEY_PREVIOUS_SCREEN] = "Left",
			[KEY_NEXT_SCREEN] = "Right",
		},
	},
	.hardware.display = { .cols = 20, .rows = 4, .heal_ms = 2000 },
	.input.default_names = true,
};

void draft_init(struct draft *draft, const struct config_context *context,
		struct reporter *reporter)
{
	memset(draft, 0, sizeof(*draft));
	memcpy(&draft->settings, &defaults, sizeof(defaults));
	draft->settings.hardware.display.family = context->families[0];
	draft->settings.hardware.bus.type = &context->buses[BUS_VIRTUAL];
	draft->pin_settings = pin_names;
	draft->context = context;
	draft->reporter = reporter;
}

/* Returns NULL if the field was not given. */
static const struct given *find_given(const struct draft *draft, const void *field)
{
	for (size_t i = 0; i < draft->given_count; i++)
		if (draft->given[i].field == field)
			return &draft->given[i];
	return NULL;
}

struct given *draft_note(struct draft *draft, const void *field, struct origin origin)
{
	const struct given *earlier = find_given(draft, field);
	const size_t i = earlier ? (size_t)(earlier - draft->given) : draft->given_count++;

	assert(i < GIVEN_MAX);
	draft->given[i] = (struct given){ .field = field, .origin = origin };
	return &draft->given[i];
}

bool draft_set(struct draft *draft, const struct value_type *type, struct field field,
	       struct origin origin, struct word word)
{
	struct given *given = draft_note(draft, field.at, origin);
	struct value value = { type, field, word, .draft = draft };

	if (type->parse(&value))
		return true;
	draft_error(draft, origin.line, "bad value \"%.60s\" for %s; %s%s", word.text, origin.name,
		    *value.advice.text ? "" : "expected ",
		    *value.advice.text ? value.advice.text : type->expected);
	given->rejected = true;
	return false;
}

const struct origin *draft_origin(const struct draft *draft, const void *field)
{
	const struct given *given = find_given(draft, field);

	return given ? &given->origin : NULL;
}

unsigned draft_line(const struct draft *draft, const void *field, const void *other)
{
	const struct origin *origin = draft_origin(draft, field);

	if (!origin)
		origin = draft_origin(draft, other);
	return origin ? origin->line : 0;
}

bool draft_rejected(const struct draft *draft, const void *field)
{
	const struct given *given = find_given(draft, field);

	return given && given->rejected;
}

bool draft_controller_is_unknown(const struct draft *draft)
{
	const unsigned *controller = &draft->settings.hardware.display.controller;

	return draft_rejected(draft, draft_origin(draft, controller) ? (const void *)controller
								     : &draft->board);
}

void draft_default(const struct draft *draft, struct field field, unsigned value)
{
	if (!draft_origin(draft, field.at) || draft_rejected(draft, field.at))
		field_set_number(field, value);
}

void draft_set_bus(struct draft *draft, enum bus_id bus, struct origin origin)
{
	draft->settings.hardware.bus.type = &draft->context->buses[bus];
	draft_note(draft, &draft->settings.hardware.bus.type, origin);
}
