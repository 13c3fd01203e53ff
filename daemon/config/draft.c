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
		.color = LIGHT_WHITE,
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
	.hardware.display = {
		.cols = 20,
		.rows = 4,
		.oscillator_khz = 180,
		.heal_ms = 2000,
	},
};

void draft_init(struct draft *draft, struct reporter *reporter)
{
	memset(draft, 0, sizeof(*draft));
	memcpy(&draft->settings, &defaults, sizeof(defaults));
	draft->pin_keys = pin_names;
	draft->reporter = reporter;
}

/* Returns given_count if the field was not given. */
static size_t index_of(const struct draft *draft, const void *field)
{
	size_t i = 0;

	while (i < draft->given_count && draft->given[i].field != field)
		i++;
	return i;
}

struct given *draft_note(struct draft *draft, const void *field, struct origin origin)
{
	const size_t i = index_of(draft, field);

	assert(i < GIVEN_MAX);
	draft->given_count = MAX(draft->given_count, i + 1);
	draft->given[i] = (struct given){ .field = field, .origin = origin };
	return &draft->given[i];
}

bool draft_set(struct draft *draft, const struct value_type *type, struct field field,
	       struct origin origin, struct word word)
{
	struct given *given = draft_note(draft, field.at, origin);
	struct message advice = { 0 };

	if (type->parse(type, word, field, &advice))
		return true;
	if (!advice.text[0])
		message_add(&advice, "expected %s", type->expected);
	report_error(draft->reporter, origin.line, "bad value \"%.60s\" for %s; %s", word.text,
		     origin.name, advice.text);
	given->rejected = true;
	return false;
}

const struct origin *draft_origin(const struct draft *draft, const void *field)
{
	const size_t i = index_of(draft, field);

	return i < draft->given_count ? &draft->given[i].origin : NULL;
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
	const size_t i = index_of(draft, field);

	return i < draft->given_count && draft->given[i].rejected;
}
