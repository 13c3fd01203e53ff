#include "setup/setup.h"

#include "common/file.h"
#include "common/limits.h"

#include "setup/ask.h"
#include "setup/identify.h"
#include "setup/ports.h"
#include "setup/scan.h"
#include "setup/trial.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define USUAL_FILE GLYPHD_SYSCONFDIR "/glyphd.conf"

/* A 40x2 is all of a controller's memory. A split 16x1 shows the first 8 cells of both its rows. */
#define RULER_SIZE "40x2"
static const char *const ruler[] = { "---4---8--12--16--20--24--28--32--36--40",
				     "==12==16================================" };

static bool read_flags(const struct flags *flags, struct trial *trial)
{
	const char *device = flags->setup.device ? flags->setup.device : "",
		   *address = flags->setup.address;
	const bool is_number = *device && !device[strspn(device, "0123456789")];

	/*
	 * A bare 27 would be decimal in the file, but i2cdetect shows hex, and a wrong guess writes
	 * to another chip.
	 */
	if (address && (strncasecmp(address, "0x", 2) != 0 ||
			!value_read_unsigned(address, I2C_ADDRESS_MAX, &trial->location.address) ||
			trial->location.address < 8)) {
		ask_tell("glyphd: bad address \"%s\"; write it in hex, from 0x08 to 0x77, such as "
			 "0x27",
			 address);
		return false;
	}
	if (!field_set_text(FIELD(trial->location.device),
			    is_number ? message_format("/dev/i2c-%s", device).text : device)) {
		ask_tell("glyphd: the device's path is too long");
		return false;
	}
	trial->size = message_format("%s", flags->setup.size ? flags->setup.size : "");
	return true;
}

static bool may_write(const char *path)
{
	struct stat status;

	if (stat(path, &status) != 0 || !S_ISREG(status.st_mode))
		return true;
	if (ask_has_terminal() &&
	    ask_yes(false,
		    message_format("%s exists. Replace it, and keep the old one beside it?", path)
			    .text))
		return true;
	ask_tell("%s exists, and is left as it is. Remove it first, or give --output another file.",
		 path);
	return false;
}

static bool is_showing(size_t index, size_t count, const struct candidate *candidate)
{
	if (index == 0)
		ask_tell("This module cannot be read, so please look at it. If it shows nothing or "
			 "only blocks, turn its contrast screw.");
	return ask_yes(false,
		       message_format("Board %zu of %zu, %s: does the top row say \"Try %zu\"?",
				      index + 1, count, candidate->board->names[0], index + 1)
			       .text);
}

/*
 * A module that returns the address it was given proves the wiring. Failing that, the user must
 * look.
 */
static bool choose_board(struct trial *trial, const struct candidate *candidates, size_t count)
{
	struct panel_status status;

	for (size_t i = 0; i < count; i++) {
		trial->candidate = candidates[i];
		if (candidates[i].never_reads || !candidates[i].board->pins[PIN_RW])
			continue;
		if (!trial_show(trial, ruler[0], ruler[1], &status))
			return false;
		if (status.readable) {
			ask_tell("The module answers on the pins of the board %s.",
				 candidates[i].board->names[0]);
			return true;
		}
	}
	for (size_t i = 0; i < count; i++) {
		trial->candidate = candidates[i];
		trial->candidate.never_reads = candidates[i].board->pins[PIN_RW];
		/* A wrong board leaves an earlier picture as it is, so each has its own. */
		if (!trial_show(trial, message_format("Try %zu", i + 1).text, "", &status))
			return false;
		if (!ask_has_terminal())
			ask_tell("This module cannot be read, so the board %s is a guess. If "
				 "nothing shows, run glyphd --setup in a terminal.",
				 candidates[i].board->names[0]);
		if (!ask_has_terminal() || is_showing(i, count, &candidates[i]))
			return trial_show(trial, ruler[0], ruler[1], &status);
	}
	ask_tell("No known board fits. Check the contrast and the solder joints, or name the pins "
		 "in [pins]: see glyphd.conf(5).");
	return false;
}

/* A whole module has its size, so there is little to ask. */
static bool try_module(const struct trial *trial)
{
	struct panel_status status;
	if (!trial_show(trial, ruler[0], ruler[1], &status))
		return false;
	if (ask_has_terminal() &&
	    !ask_yes(true, message_format("Does the top row start with %.8s?", ruler[0]).text))
		ask_tell("Check its supply voltage, and run this again if it may be another of "
			 "those. On an LCD, once glyphd runs, `glyphctl contrast 30` or another "
			 "percentage may bring the text out; put the best one under [display].");
	return true;
}

static bool check_light(struct trial *trial)
{
	struct panel_status status;

	/* A pull-up or a FET on the light's pin misleads the test of its polarity. */
	if (!ask_has_terminal() || trial->candidate.board->type != BUS_PCF8574 ||
	    ask_yes(true, "Is the backlight on?"))
		return true;
	trial->candidate.inverts_light = !trial->candidate.inverts_light;
	if (!trial_show(trial, ruler[0], ruler[1], &status))
		return false;
	if (!ask_yes(true, "Is it on now?")) {
		trial->candidate.inverts_light = !trial->candidate.inverts_light;
		ask_tell("Then it has no backlight, or the jumper at the end of the backpack is "
			 "missing.");
	}
	return true;
}

static void ask_size(struct trial *trial, bool has_ruler)
{
	struct settings settings;

	if (!ask_has_terminal()) {
		trial->size = message_format("16x2");
		ask_tell("There is no terminal to ask for the size, so it is taken as 16x2. --size "
			 "gives another.");
		return;
	}
	if (has_ruler)
		ask_tell("The display shows a ruler. If it shows nothing or only blocks, turn its "
			 "contrast screw.");
	do {
		const unsigned cols =
			ask_number(8, COLS_MAX,
				   has_ruler ? "What is the last number on the top row?"
					     : "How many columns does it have?");
		const unsigned rows = ask_number(
			1, 4, has_ruler ? "How many rows show something?" : "How many rows?");

		trial->size = message_format("%ux%u", cols, rows);
		trial->is_linear = has_ruler && cols == 16 && rows == 1 &&
				   !ask_yes(true, "Does the row have = signs?");
	} while (!trial_settings(trial, &settings));
}

/* Before anything is written: whether any board on I2C has this size. */
static bool check_size(struct message size)
{
	struct trial example = { .size = size };
	struct settings settings;

	for (size_t i = 0; (example.candidate.board = board_at(i)); i++)
		if (bus_traits[example.candidate.board->type].link == LINK_I2C &&
		    trial_is_valid(&example))
			return true;
	example.candidate.board = board_usual(BUS_PCF8574);
	return trial_settings(&example, &settings);
}

static bool set_up_on_i2c(struct trial *trial)
{
	const bool has_size = *trial->size.text;
	struct candidate candidates[CANDIDATES_MAX];
	if (!check_size(trial->size) || !scan_locate(&trial->location))
		return false;

	const size_t count = identify_candidates(trial, candidates);

	if (!count)
		return false;
	trial->candidate = candidates[0];
	if (trial->candidate.board->type == BUS_I2C)
		return try_module(trial);
	if (!has_size)
		trial->size = message_format(RULER_SIZE);
	if (!choose_board(trial, candidates, count) || !check_light(trial))
		return false;
	if (!has_size)
		ask_size(trial, true);
	return true;
}

static bool set_up(struct trial *trial)
{
	const enum port_choice choice = ports_choose(trial);

	if (choice != PORT_CHOSEN)
		return choice == PORT_NONE && set_up_on_i2c(trial);
	trial->location.address = 0;
	if (!*trial->size.text && !trial->candidate.has_size)
		ask_size(trial, false);
	return true;
}

static bool save(const struct trial *trial, const char *path)
{
	struct message old = message_format("%s.old", path);
	struct stat status;

	for (unsigned number = 2; access(old.text, F_OK) == 0; number++)
		old = message_format("%s.old-%u", path, number);

	const bool replaces = stat(path, &status) == 0 && S_ISREG(status.st_mode);
	FILE *out = replaces && rename(path, old.text) ? NULL : fopen(path, "we");

	if (out)
		trial_write(trial, out);
	if (!out || !file_close(out)) {
		ask_tell("Cannot write %s: %s. Save the following there yourself, or run this "
			 "again with sudo.",
			 path, strerror(errno));
		trial_write(trial, stdout);
		return false;
	}
	/* The service runs as another user, whatever the umask is. */
	if (stat(path, &status) == 0 && S_ISREG(status.st_mode))
		chmod(path, 0644);
	ask_tell("Wrote %s%s%s.", path, replaces ? "; the old one is " : "",
		 replaces ? old.text : "");
	return true;
}

static void tell_next_command(const struct trial *trial, const char *path, bool is_running)
{
	if (bus_traits[trial->candidate.type].link == LINK_SERIAL)
		ask_tell("The service may open only the serial ports of known displays. If "
			 "`glyphctl status` says that it may not open this one, run: sudo usermod "
			 "-aG dialout glyphd");
	if (path && strcmp(path, USUAL_FILE) != 0) {
		ask_tell("Next, to show this machine's state:");
		ask_tell("  glyphd -c %s & glyphctl --wait system", path);
		return;
	}
	ask_tell("%s show this machine's state, now and at every boot:",
		 path ? "Next, to" : "Save that as " USUAL_FILE ". Then, to");
	ask_tell("  %ssudo systemctl enable --now glyphd glyphd-system",
		 is_running ? "sudo systemctl restart glyphd && " : "");
}

bool setup_run(const struct flags *flags)
{
	const char *path = flags->setup.output;
	const bool is_running = access(DEFAULT_FOLDER "/socket", F_OK) == 0;
	struct trial trial = { 0 };
	struct panel_status status;

	/* Wrong guesses are expected, and their errors would mislead. */
	log_configure(LEVEL_CRITICAL, false);
	if (!read_flags(flags, &trial) || (path && !may_write(path)))
		return false;
	if (is_running)
		ask_tell("glyphd is running. If it drives this display, stop it first: sudo "
			 "systemctl stop glyphd");
	if (!set_up(&trial) || !trial_show(&trial, "glyphd", "set up", &status) ||
	    (path && !save(&trial, path)))
		return false;
	if (!path)
		trial_write(&trial, stdout);
	fflush(stdout);
	tell_next_command(&trial, path, is_running);
	return true;
}
