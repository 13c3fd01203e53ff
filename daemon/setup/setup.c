/* The course of glyphd --setup: find the display, try pictures on it, and write the file. */
#include "setup/setup.h"

#include "common/limits.h"
#include "driver/driver.h"
#include "setup/steps.h"

#include <errno.h>
#include <limits.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#define USUAL_FILE GLYPHD_SYSCONFDIR "/glyphd.conf"

/* A 40x2 is all of a controller's memory. A split 16x1 shows the first 8 cells of both its rows. */
#define RULER_SIZE "40x2"
#define RULER_START "---4---8"

static bool show_ruler(struct trial *trial)
{
	return trial_show(trial, RULER_START "--12--16--20--24--28--32--36--40",
			  "==12==16================================");
}

/* A verdict says how one pass through the questions ends. */
enum verdict { VERDICT_RIGHT, VERDICT_WRONG_PICTURE, VERDICT_FAILED };

static bool read_flags(const struct flags *flags, struct trial *trial)
{
	const char *device = flags->setup.device ? flags->setup.device : "";
	const char *address = flags->setup.address;
	char path[PATH_MAX];

	/* A bare 27 may be meant as hex or as decimal, and a wrong guess writes to another chip. */
	if (address && (strncasecmp(address, "0x", 2) != 0 ||
			!value_read_unsigned(address, I2C_ADDRESS_MAX, &trial->location.address) ||
			trial->location.address < 8)) {
		ask_tell("glyphd: bad address \"%s\"; write it in hex, from 0x08 to 0x77, such as "
			 "0x27",
			 address);
		return false;
	}
	/* A number stands for an I2C bus. A relative path would be of no use to the daemon. */
	if (*device && !device[strspn(device, "0123456789")])
		snprintf(path, sizeof(path), "/dev/i2c-%s", device);
	else if (*device == '/' || !realpath(device, path) || strstr(path, "/dev/") != path)
		snprintf(path, sizeof(path), "%s", device);
	if (!field_set_text(FIELD(trial->location.device), path)) {
		ask_tell("glyphd: the device's path is too long");
		return false;
	}
	if (!field_set_text(FIELD(trial->size.text), flags->setup.size ? flags->setup.size : "")) {
		ask_tell("glyphd: the size is too long; write it as in 16x2");
		return false;
	}
	return true;
}

/* This comes before the first start, because an HD44780's start is said to swap a WS0010's rows. */
static void ask_about_ws0010(struct trial *trial)
{
	if (ask_has_terminal())
		trial->is_ws0010 = ask_yes(false, "Is it an OLED (a Winstar WS0010: glowing "
						  "letters, no backlight), not an LCD?");
	else
		ask_tell("There is no terminal to ask, so the module is taken as an LCD. For a "
			 "character OLED, put controller = ws0010 under [display].");
}

static const char *blank_glass_advice(const struct trial *trial)
{
	return trial->is_ws0010 ? "If its rows are swapped, cut its power once."
				: "If it shows nothing or only blocks, turn its contrast screw.";
}

static bool ask_if_showing(const struct trial *trial, size_t index, size_t count)
{
	if (index == 0)
		ask_tell("This module cannot be read, so please look at it. %s",
			 blank_glass_advice(trial));
	return ask_yes(false,
		       message_format("Board %zu of %zu, %s: does the top row say \"Try %zu\"?",
				      index + 1, count, trial->candidate.board->names[0], index + 1)
			       .text);
}

/* A board is right if the module answers reads on its pins. Otherwise the user must look. */
static bool choose_board(struct trial *trial, const struct candidate *candidates, size_t count)
{
	for (size_t i = 0; i < count; i++) {
		trial->candidate = candidates[i];
		if (candidates[i].never_reads || !candidates[i].board->pins[PIN_RW].wired)
			continue;
		if (!show_ruler(trial))
			return false;
		if (trial->is_readable) {
			ask_tell("The module answers on the pins of the board %s.",
				 candidates[i].board->names[0]);
			return true;
		}
	}
	for (size_t i = 0; i < count; i++) {
		trial->candidate = candidates[i];
		trial->candidate.never_reads = candidates[i].board->pins[PIN_RW].wired;
		/* A wrong board leaves an earlier picture as it is, so each has its own. */
		if (!trial_show(trial, message_format("Try %zu", i + 1).text, ""))
			return false;
		if (!ask_has_terminal())
			ask_tell("This module cannot be read, so the board %s is a guess. If "
				 "nothing shows, run glyphd --setup in a terminal.",
				 candidates[i].board->names[0]);
		if (!ask_has_terminal() || ask_if_showing(trial, i, count))
			return show_ruler(trial);
	}
	ask_tell("No known board fits. Check the contrast and the solder joints, or name the pins "
		 "in [pins]: see glyphd.conf(5).");
	return false;
}

static bool ask_about_light(struct trial *trial)
{
	/* A pull-up or a FET on the light's pin misleads the test of its polarity. */
	if (!ask_has_terminal() || trial->is_ws0010 || trial->candidate.board->bus != BUS_PCF8574 ||
	    ask_yes(true, "Is the backlight on?"))
		return true;
	candidate_invert_light(&trial->candidate);
	if (!show_ruler(trial))
		return false;
	if (!ask_yes(true, "Is it on now?")) {
		candidate_invert_light(&trial->candidate);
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
		ask_tell("The display shows a ruler. %s", blank_glass_advice(trial));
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

static bool suits_a_board_on_i2c(struct trial example)
{
	for (size_t i = 0; (example.candidate.board = board_at(i)); i++)
		if (bus_types[example.candidate.board->bus].link == LINK_I2C &&
		    trial_is_valid(&example))
			return true;
	return false;
}

/* Finds out, before any chip is written to, whether the size is one in letters or in dots. */
static bool check_size(struct trial *trial)
{
	const struct trial backpack = { .size = trial->size,
					.candidate.board = board_named("ywrobot") };
	struct settings settings;

	if (suits_a_board_on_i2c((struct trial){ .size = trial->size }))
		return true;
	trial->size_is_in_dots = suits_a_board_on_i2c(
		(struct trial){ .size = trial->size, .size_is_in_dots = true });
	/* A backpack's error says what is wrong with a size in letters. */
	if (trial->size_is_in_dots || trial_settings(&backpack, &settings))
		return true;
	ask_tell("--size is in letters, or a pixel OLED's dots, such as 128x32 or 72x40.");
	return false;
}

/* Returns false, after giving the advice, if the user says that the picture is wrong. */
static bool ask_if_right(const char *question, const char *advice)
{
	if (!ask_has_terminal() || ask_yes(true, question))
		return true;
	ask_tell("%s", advice);
	return false;
}

/* Asks the last question about a display whose size has been asked or given. */
static enum verdict confirm_greeting(struct trial *trial, const char *advice)
{
	if (!trial_show(trial, "glyphd", "set up"))
		return VERDICT_FAILED;
	if (ask_if_right("Does the top row say \"glyphd\", with \"set up\" on the second row if "
			 "there is one?",
			 advice))
		return VERDICT_RIGHT;
	trial->size = (struct message){ "" };
	trial->is_linear = trial->is_ws0010 = false;
	if (ask_yes(true, "Go through the choices again?"))
		return VERDICT_WRONG_PICTURE;
	ask_tell("No file was written.");
	return VERDICT_FAILED;
}

static bool has_pixels(const struct board *board)
{
	struct settings settings;

	return trial_settings(&(struct trial){ .candidate.board = board }, &settings) &&
	       driver_capabilities(&settings.hardware).grid.width;
}

/*
 * A module with I2C of its own has a known size, so there is little to ask. A pixel display shows
 * its edges, because text can look right on glass of another size.
 */
static enum verdict try_module(struct trial *trial, struct candidate candidate)
{
	const bool shows_frame = has_pixels(candidate.board);
	const char *question = "Does the top row start with " RULER_START
			       ", in clear letters and with no stray dots?";
	const char *advice =
		"Then choose another, or check its supply voltage. A blank LCD may only need more "
		"contrast: if you are sure of the module, choose it again, answer yes, and try "
		"`glyphctl contrast 30` and other percentages once glyphd runs.";

	if (shows_frame) {
		question = "Is there a whole frame round its very edge, with a line across it and "
			   "no stray dots?";
		advice = "Then choose another size or controller.";
	}
	trial->candidate = candidate;
	if (shows_frame ? !trial_show_pattern(trial) : !show_ruler(trial))
		return VERDICT_FAILED;
	if (ask_if_right(question, advice))
		return trial_show(trial, "glyphd", "set up") ? VERDICT_RIGHT : VERDICT_FAILED;
	/* A --size in dots would overrule the glass of the board that is chosen next. */
	if (trial->size_is_in_dots)
		trial->size = (struct message){ "" };
	trial->size_is_in_dots = false;
	return VERDICT_WRONG_PICTURE;
}

static enum verdict try_backpack(struct trial *trial, const struct candidate *candidates,
				 size_t count)
{
	const bool has_size = *trial->size.text;

	ask_about_ws0010(trial);
	if (!has_size)
		trial->size = message_format(RULER_SIZE);
	if (!choose_board(trial, candidates, count) || !ask_about_light(trial))
		return VERDICT_FAILED;
	if (!has_size)
		ask_size(trial, true);
	return confirm_greeting(trial, blank_glass_advice(trial));
}

static enum verdict try_port(struct trial *trial)
{
	const struct candidate *candidate = &trial->candidate;

	if (!candidate->has_size && strcmp(candidate->controller, "hd44780") == 0)
		ask_about_ws0010(trial);
	if (!candidate->has_size && !*trial->size.text)
		ask_size(trial, false);
	if (strcmp(candidate->controller, "adafruit-usb") == 0)
		ask_tell(
			"This backpack saves its size, and uses a new one only after a restart. If "
			"its rows are in the wrong places, finish here and then replug it once.");
	return confirm_greeting(trial, "It may be another display, or have another size. If it "
				       "shows stray characters, it is set to another baud rate: "
				       "answer yes next time, and add speed under [bus].");
}

static bool set_up_on_i2c(struct trial *trial)
{
	struct candidate candidates[CANDIDATES_MAX];
	enum verdict verdict;

	if (!check_size(trial) || !scan_locate(&trial->location))
		return false;
	do {
		const size_t count = identify_candidates(trial, candidates);

		if (!count)
			return false;
		if (trial->size_is_in_dots && !has_pixels(candidates[0].board)) {
			ask_tell("This is no pixel OLED, so give --size in letters, such as 16x2.");
			return false;
		}
		verdict = candidates[0].board->bus == BUS_I2C
				  ? try_module(trial, candidates[0])
				  : try_backpack(trial, candidates, count);
	} while (verdict == VERDICT_WRONG_PICTURE);
	return verdict == VERDICT_RIGHT;
}

static bool set_up(struct trial *trial)
{
	const enum port_choice choice = ports_choose(trial);
	enum verdict verdict;

	if (choice != PORT_CHOSEN)
		return choice == PORT_NONE && set_up_on_i2c(trial);
	trial->location.address = 0;
	do
		verdict = try_port(trial);
	while (verdict == VERDICT_WRONG_PICTURE && ports_choose_again(trial));
	return verdict == VERDICT_RIGHT;
}

/*
 * Connects to the default socket, because its file alone may be left from a glyphd that was killed.
 * Returns 0 or the errno.
 */
static int probe_daemon(void)
{
	struct sockaddr_un address = { .sun_family = AF_UNIX };
	struct settings defaults;

	if (!trial_settings(&(struct trial){ .candidate.board = board_named("ywrobot") },
			    &defaults) ||
	    !field_set_text(FIELD(address.sun_path), defaults.listen.socket_path))
		return ENOENT;

	const int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);

	if (fd < 0)
		return errno;

	const int error =
		connect(fd, (const struct sockaddr *)&address, sizeof(address)) ? errno : 0;

	close(fd);
	return error;
}

static void tell_next_command(const struct trial *trial, const char *path, bool is_running)
{
	if (bus_types[trial->candidate.bus].link == LINK_SERIAL)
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
	struct trial trial = { 0 };

	/* Wrong guesses are expected, and their errors would mislead. */
	log_configure(LEVEL_CRITICAL, false);
	if (!read_flags(flags, &trial) || (path && !output_ask_to_replace(path)))
		return false;

	const int refusal = probe_daemon();
	const bool is_running = !refusal || refusal == EAGAIN || refusal == EACCES;

	if (is_running)
		ask_tell("glyphd %s running. If it drives this display, stop it first: sudo "
			 "systemctl stop glyphd",
			 refusal == EACCES ? "may be" : "is");
	if (!set_up(&trial) || (path && !output_save(&trial, path)))
		return false;
	if (!path)
		trial_write(&trial, stdout);
	fflush(stdout);
	tell_next_command(&trial, path, is_running);
	return true;
}
