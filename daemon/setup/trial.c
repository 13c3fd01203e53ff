/*
 * The configuration that is being tried: its text, showing a picture with it, and saving it. An old
 * file is replaced only after asking, and is never lost.
 */
#include "setup/steps.h"

#include "common/file.h"
#include "config/config.h"
#include "driver/driver.h"
#include "panel/panel.h"
#include "render/render.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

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

/* The boards ywrobot and lcm1602 differ only in the polarity of the backlight. */
void candidate_invert_light(struct candidate *candidate)
{
	if (candidate->board == board_named("ywrobot"))
		candidate->board = board_named("lcm1602");
	else if (candidate->board == board_named("lcm1602"))
		candidate->board = board_named("ywrobot");
	else
		candidate->inverts_light = !candidate->inverts_light;
}

void trial_write(const struct trial *trial, FILE *out)
{
	struct candidate candidate = trial->candidate;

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
		fputs(trial->size_is_in_dots ? "pixels = " : "size = ", out);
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
	const struct config_context context = { .flags = &(struct flags){ 0 },
						.families = drivers_families,
						.buses = bus_types,
						.report = report };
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

/* With no rows, this shows the test pattern. */
static bool show(struct trial *trial, const char *const *rows, size_t count)
{
	struct settings settings;
	struct panel_status status;
	struct frame frame;

	if (!trial_settings(trial, &settings))
		return false;
	/* Without a terminal nobody has confirmed the board, so its light chip is left alone. */
	if (!ask_has_terminal())
		settings.hardware.bus.light_chip = 0;

	const struct capabilities display = driver_capabilities(&settings.hardware);
	struct panel *panel = panel_start(&settings.hardware);

	if (!panel)
		return false;
	if (count)
		render_lines(&display, rows, count, &frame);
	else
		render_test_pattern(&display, &frame);
	frame.levels = settings_levels(&settings.scene);
	panel_wait_for(panel, panel_show(panel, &frame));
	panel_status(panel, &status);
	trial->is_readable = status.readable;
	panel_stop(panel);
	if (!status.online)
		ask_tell("Problem: %s.", status.problem);
	return status.online;
}

bool trial_show(struct trial *trial, const char *first, const char *second)
{
	const char *const rows[] = { first, second };

	return show(trial, rows, COUNT_OF(rows));
}

bool trial_show_pattern(struct trial *trial)
{
	return show(trial, NULL, 0);
}

/* A path that is cut to this size is still too long for the kernel, so it names no other file. */
enum { SUFFIXED_PATH_SIZE = PATH_MAX + 1 };

static bool is_regular_file(const char *path)
{
	struct stat status;

	return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

bool output_ask_to_replace(const char *path)
{
	if (!is_regular_file(path))
		return true;
	ask_tell("%s exists.", path);
	if (ask_has_terminal() && ask_yes(false, "Replace it, and keep the old one beside it?"))
		return true;
	ask_tell("It is left as it is. Remove it first, or give --output another file.");
	return false;
}

/* Writes and closes the file, which may be NULL. A pipe or a terminal cannot be synchronised. */
static bool write_and_close(const struct trial *trial, FILE *out)
{
	if (!out)
		return false;
	trial_write(trial, out);

	const bool is_stored = fflush(out) == 0 && (fsync(fileno(out)) == 0 || errno == EINVAL);

	return file_close(out) && is_stored;
}

/* The old file moves to `old`, unless that is empty, and only once the new one is whole. */
static bool replace(const struct trial *trial, const char *path, const char *old)
{
	char temporary[SUFFIXED_PATH_SIZE];

	snprintf(temporary, sizeof(temporary), "%s.XXXXXX", path);

	const int fd = mkostemp(temporary, O_CLOEXEC);

	if (fd < 0)
		return false;
	/* The service runs as another user, whatever the umask is. */
	fchmod(fd, 0644);

	const bool has_room =
		write_and_close(trial, fdopen(fd, "w")) && (!*old || rename(path, old) == 0);

	if (has_room && rename(temporary, path) == 0)
		return true;

	const int error = errno;

	if (has_room && *old)
		rename(old, path);
	unlink(temporary);
	errno = error;
	return false;
}

bool output_save(const struct trial *trial, const char *path)
{
	char old[SUFFIXED_PATH_SIZE] = "";
	struct stat status;

	/* A limit on the size of files is then an error like a full disk. */
	signal(SIGXFSZ, SIG_IGN);
	if (is_regular_file(path))
		snprintf(old, sizeof(old), "%s.old", path);
	for (unsigned number = 2; lstat(old, &status) == 0; number++)
		snprintf(old, sizeof(old), "%s.old-%u", path, number);

	/* A device, a pipe or a link to a missing file is written through, not replaced. */
	const bool is_special = !*old && lstat(path, &status) == 0;

	if (is_special ? write_and_close(trial, fopen(path, "we")) : replace(trial, path, old)) {
		if (is_special && is_regular_file(path))
			chmod(path, 0644);
		ask_tell("Wrote %s%s%s.", path, *old ? "; the old one is " : "", old);
		return true;
	}
	ask_tell("Cannot write %s: %s.%s Save the following there yourself%s.", path,
		 strerror(errno), *old ? " The old file is unchanged." : "",
		 errno == EACCES ? ", or run this again with sudo" : "");
	trial_write(trial, stdout);
	return false;
}
