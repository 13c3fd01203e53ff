#include "setup/trial.h"

#include "common/file.h"
#include "config/config.h"
#include "driver/drivers.h"
#include "render/render.h"
#include "setup/ask.h"

#include <stdlib.h>

static void write_pins_with_light_inverted(const struct board *board, FILE *out)
{
	fputs("\n[pins]\n", out);
	for (size_t role = 0; role < PIN_COUNT; role++) {
		const struct board_pin pin = board->pins[role];
		const bool is_low = role == PIN_BACKLIGHT && !pin.active_low;

		if (pin.wired)
			fprintf(out, "%s = %s%u\n", pin_names[role], is_low ? "!" : "", pin.number);
	}
}

void trial_write(const struct trial *trial, FILE *out)
{
	struct candidate candidate = trial->candidate;

	/* These two differ only in that. */
	if (candidate.inverts_light && candidate.board == board_named("ywrobot"))
		candidate = (struct candidate){ board_named("lcm1602"),
						.never_reads = candidate.never_reads };
	if (trial->is_ws0010)
		candidate.controller = "ws0010";
	fputs("# Written by glyphd --setup. See glyphd.conf(5) for more keys.\n\n"
	      "[server]\naccess = strict\n",
	      out);
	if (candidate.controller || *trial->size.text)
		fputs("\n[display]\n", out);
	if (candidate.controller)
		fprintf(out, "controller = %s\n", candidate.controller);
	if (*trial->size.text) {
		fputs("size = ", out);
		quoting_print_if_needed(trial->size.text, out);
		fputs(trial->is_linear ? "\nlayout = linear\n" : "\n", out);
	}
	fprintf(out, "\n[bus]\n%s = %s\ndevice = ", candidate.board ? "board" : "type",
		candidate.board ? candidate.board->names[0] : bus_types[candidate.bus].name);
	quoting_print_if_needed(trial->location.device, out);
	if (trial->location.address)
		fprintf(out, "\naddress = 0x%02x", trial->location.address);
	fputs(candidate.never_reads ? "\nread = no\n" : "\n", out);
	if (candidate.board && candidate.inverts_light)
		write_pins_with_light_inverted(candidate.board, out);
}

static void tell_errors(enum log_level level, const char *place, const char *cause)
{
	(void)place;
	if (level == LEVEL_ERROR)
		ask_tell("glyphd: %s", cause);
}

static void tell_nothing(enum log_level level, const char *place, const char *cause)
{
	(void)level, (void)place, (void)cause;
}

static bool parse(const struct trial *trial, struct settings *settings, report_fn *report)
{
	const struct config_context context = { &(struct flags){ 0 }, drivers_families, bus_types,
						report };
	char *text = NULL;
	size_t size;
	FILE *out = open_memstream(&text, &size);

	if (out)
		trial_write(trial, out);

	const bool parsed = out && file_close(out) && config_parse(settings, text, size, &context);

	free(text);
	return parsed;
}

bool trial_is_valid(const struct trial *trial)
{
	return parse(trial, &(struct settings){ 0 }, tell_nothing);
}

bool trial_settings(const struct trial *trial, struct settings *settings)
{
	return parse(trial, settings, tell_errors);
}

bool trial_show(const struct trial *trial, const char *first, const char *second,
		struct panel_status *status)
{
	const char *const rows[] = { first, second };
	struct settings settings;
	struct frame frame;

	if (!trial_settings(trial, &settings))
		return false;
	/* Nobody has confirmed the light chip's address, unless by choosing the board. */
	if (!ask_has_terminal())
		settings.hardware.bus.light_chip = 0;

	const struct capabilities display = driver_capabilities(&settings.hardware);
	struct panel *panel = panel_start(&settings.hardware);

	if (!panel)
		return false;
	render_lines(&display, rows, COUNT_OF(rows), &frame);
	frame.levels = settings_levels(&settings.scene);
	panel_wait_for(panel, panel_show(panel, &frame));
	panel_status(panel, status);
	panel_stop(panel);
	if (!status->online)
		ask_tell("Problem: %s.", status->problem);
	return status->online;
}
